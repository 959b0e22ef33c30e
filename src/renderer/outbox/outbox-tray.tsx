import type { ReactNode } from 'react';
import { sameDraft } from '#shared/model/draft';
import { isStuck, isUnderway, type OutboxEntry, type OutboxStatus } from '#shared/model/outbox';
import { sameBoard, sameTarget, type Target } from '#shared/model/refs';
import { hasContent } from '#shared/model/draft';
import { useDraft } from '../composer/drafts';
import { mustChooseFileHost } from '../composer/file-host-field';
import { updatePanel } from '../composer/panel';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import { Notice, type NoticeLook } from '../controls/notice';
import { toastFailure } from '../controls/toasts';
import { contentOf, headlineOf } from './describe-entry';
import { useOutbox } from './entries';
import { send } from './outbox';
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
  const entries = useOutbox((state) => state.entries);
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
  const { draft } = useDraft(target);
  const isInComposer = action.kind === 'post' && sameDraft(action.draft, draft);
  const content = isInComposer ? undefined : contentOf(entry);
  const reason = 'reason' in status ? status.reason : undefined;
  const retry = (): Promise<void> => send(call('outbox.retry', { key }));

  async function sendAgain(): Promise<void> {
    const needsHost = action.kind === 'post' && action.draft.file && status.state !== 'unconfirmed';
    if (needsHost && mustChooseFileHost())
      updatePanel(target, { afterFileHost: () => void retry().catch(toastFailure) });
    else await retry();
  }

  const actions = (
    <>
      {isStuck(status) && (
        <ActionButton action={sendAgain}>
          {content && hasContent(draft) ? 'Send that version' : 'Send again'}
        </ActionButton>
      )}
      <ActionButton action={() => call('outbox.cancel', { key })}>
        {isUnderway(status) ? 'Cancel' : 'Dismiss'}
      </ActionButton>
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
