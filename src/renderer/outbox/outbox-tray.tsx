import { useState, type ReactNode } from 'react';
import { isStuck, isUnderway, type OutboxEntry, type OutboxStatus } from '#shared/model/outbox';
import { sameBoard, sameTarget, type Target } from '#shared/model/refs';
import { mustChooseFileHost } from '../composer/file-host-field';
import { useFormContent } from '../composer/form-content';
import { updatePanel } from '../composer/panel';
import { postDraft } from '../composer/post-draft';
import { editAgain, isInForm } from '../composer/return-to-form';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import { Notice, type NoticeLook } from '../controls/notice';
import { toastFailure } from '../controls/toasts';
import { DiscardText } from '../composer/discard-text';
import { contentOf, headlineOf } from './describe-entry';
import { useOwnEntries } from './entries';
import { cancel, send } from './outbox';
import './outbox.css';

const LOOKS: Record<OutboxStatus['state'], NoticeLook> = {
  sending: { icon: 'busy' },
  uploading: { icon: 'busy' },
  challenge: { icon: 'clock' },
  pending: { icon: 'clock' },
  accepted: { icon: 'check' },
  refused: { icon: 'warning', tone: 'error' },
  unsent: { icon: 'offline', tone: 'error' },
  unconfirmed: { icon: 'warning', tone: 'warning' },
};

/**
 * Lists the unfinished outbox entries for this board or thread. Deletions and moderations are listed on all of a
 * board's pages, since they can be started from any.
 */
export function OutboxTray({ target }: { target: Target }): ReactNode {
  const entries = useOwnEntries();
  const here = entries.filter((entry) => (entry.action.kind === 'post' ? sameTarget : sameBoard)(entry.target, target));
  if (here.length === 0) return null;
  return (
    <div className="outbox-tray">
      {here.toReversed().map((entry) => (
        <EntryNotice key={entry.key} entry={entry} />
      ))}
    </div>
  );
}

function EntryNotice({ entry }: { entry: OutboxEntry }): ReactNode {
  const { key, target, action, status } = entry;
  const { draft, editing } = useFormContent(target);
  const [discarding, setDiscarding] = useState(false);
  const isInComposer = !editing && isStuck(status) && isInForm(entry, draft);
  const isOnlyCopy = action.kind === 'post' && isStuck(status) && !isInComposer && draft.returnedFrom !== key;
  const content = isInComposer ? undefined : contentOf(entry);
  const reason = 'reason' in status ? status.reason : undefined;
  const retry = (): Promise<void> => send(call('outbox.retry', { key }));
  const dismiss = (): Promise<null> => call('outbox.cancel', { key });

  async function sendAgain(): Promise<void> {
    // It goes out under the name and the identity that the form shows, unless the board may have it already.
    if (isInComposer && status.state !== 'unconfirmed') return postDraft(target);
    const needsHost = action.kind === 'post' && action.draft.file && status.state !== 'unconfirmed';
    if (needsHost && mustChooseFileHost())
      updatePanel(target, { afterFileHost: () => void retry().catch(toastFailure) });
    else await retry();
  }

  const actions = (
    <>
      {isStuck(status) && (
        <ActionButton action={sendAgain}>
          {content && draft.returnedFrom === key ? 'Send that version' : 'Send again'}
        </ActionButton>
      )}
      {isOnlyCopy && <ActionButton action={() => editAgain(entry)}>Edit</ActionButton>}
      <ActionButton
        action={async () => (isOnlyCopy ? setDiscarding(true) : isUnderway(status) ? cancel(key) : dismiss())}
      >
        {isUnderway(status) ? 'Cancel' : isOnlyCopy ? 'Discard' : 'Dismiss'}
      </ActionButton>
      {discarding && action.kind === 'post' && (
        <DiscardText noun="post" text={action.draft.text} action={dismiss} onClose={() => setDiscarding(false)} />
      )}
    </>
  );
  return (
    <Notice {...LOOKS[status.state]} actions={actions}>
      <div className="outbox-verdict">
        <strong>{headlineOf(entry)}</strong> {status.state === 'pending' && reason && 'The board says: '}
        <bdi>{reason}</bdi>
      </div>
      {status.state === 'uploading' && (
        <progress className="outbox-progress" aria-label="Uploaded" value={status.percent} max={100} />
      )}
      {content && <bdi className="clipped hint">“{content}”</bdi>}
    </Notice>
  );
}
