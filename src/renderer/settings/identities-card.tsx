import { useState, type ReactNode } from 'react';
import { IDENTITY_PATH } from '#shared/api/routes';
import { counted } from '#shared/model/counted';
import type { IdentityView, ImportedIdentity } from '#shared/model/directory';
import { call } from '../connection/core';
import { startDownload, transfer } from '../connection/transfer';
import { useQuery } from '../connection/use-query';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { FileButton } from '../controls/file-button';
import { LineForm } from '../controls/line-form';
import { showToast, toastFailure } from '../controls/toasts';
import { hrefOf } from '../navigation/route';

export function useIdentities(): IdentityView[] {
  return useQuery('identities.list', {}, ({ type }) => type === 'boards').value ?? [];
}

/** Names the current identity if there are several, since it is then easy to post as the wrong one. */
export function PostingAs(): ReactNode {
  const identities = useIdentities();
  if (identities.length < 2) return null;
  return (
    <a className="clipped" href={hrefOf({ view: 'settings' })}>
      Posting as {identities.find(({ current }) => current)?.name}
    </a>
  );
}

async function importBackup(file: File): Promise<void> {
  const { name, subscriptions, ownPosts } = (await (
    await transfer(IDENTITY_PATH, { method: 'POST', body: file })
  ).json()) as ImportedIdentity;
  showToast(
    `You now post as “${name}”, which came with ${counted(subscriptions, 'subscription')} and ${counted(ownPosts, 'post')}.`,
  );
}

export function IdentitiesCard(): ReactNode {
  const identities = useIdentities();
  const [opened, setOpened] = useState<{ identity: IdentityView; to: 'rename' | 'export' }>();
  const close = (): void => setOpened(undefined);
  return (
    <section className="card">
      <h2>Identities</h2>
      <p>Each is a key. Readers never see its name. Most boards hide the key too, but their owners know it.</p>
      <ul className="peers" aria-label="Identities">
        {identities.map((identity) => (
          <li key={identity.id}>
            <div>
              <label className="explained-choice">
                <input
                  type="radio"
                  name="identity"
                  checked={identity.current}
                  onChange={() => void call('identities.use', { id: identity.id }).catch(toastFailure)}
                />
                <strong>{identity.name}</strong> <span className="hint code">{identity.address}</span>
              </label>
            </div>
            <button type="button" className="button" onClick={() => setOpened({ identity, to: 'rename' })}>
              Rename…
            </button>
            <button type="button" className="button" onClick={() => setOpened({ identity, to: 'export' })}>
              Export…
            </button>
          </li>
        ))}
      </ul>
      <LineForm
        label="A new identity’s name"
        button="Create"
        onSubmit={(name) => call('identities.create', { name })}
      />
      <FileButton label="Import an account backup…" busyLabel="Importing…" accept=".json" action={importBackup} />
      {opened?.to === 'rename' && <RenameDialog identity={opened.identity} onClose={close} />}
      {opened?.to === 'export' && <ExportDialog identity={opened.identity} onClose={close} />}
    </section>
  );
}

interface IdentityDialogProps {
  identity: IdentityView;
  onClose: () => void;
}

function RenameDialog({ identity, onClose }: IdentityDialogProps): ReactNode {
  const [name, setName] = useState(identity.name);
  return (
    <ConfirmDialog
      title="Rename this identity"
      confirm="Rename"
      action={() => call('identities.rename', { id: identity.id, name })}
      onClose={onClose}
    >
      <input aria-label="Name" value={name} onChange={({ target }) => setName(target.value)} />
    </ConfirmDialog>
  );
}

function ExportDialog({ identity: { id }, onClose }: IdentityDialogProps): ReactNode {
  const download = (): Promise<void> =>
    call('identities.offerExport', { id }).then(({ href, name }) => startDownload(href, name));
  return (
    <ConfirmDialog title="Export this identity" confirm="Export" action={download} onClose={onClose}>
      <p>
        The file holds its <strong>private key, unencrypted</strong>, with your subscriptions and the list of its posts.
        Whoever has it can post as you. It is in the form of the official client’s account backup.
      </p>
    </ConfirmDialog>
  );
}
