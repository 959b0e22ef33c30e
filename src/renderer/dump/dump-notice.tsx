import { useState, type ReactNode } from 'react';
import { counted } from '#shared/model/counted';
import type { Dump } from '#shared/model/dump';
import type { OutboxEntry } from '#shared/model/outbox';
import { DiscardText } from '../composer/discard-text';
import { updatePanel } from '../composer/panel';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import { IconButton } from '../controls/icon';
import { Notice, type NoticeLook } from '../controls/notice';
import { headlineOf } from '../outbox/describe-entry';
import { claim, useOutbox } from '../outbox/entries';
import { adoptDump, openDump, startDump } from './control-dump';
import { Countdown } from './countdown';
import { progressOf } from './describe-dump';
import './dump.css';

function lookOf({ state, reason }: Dump, entry: OutboxEntry | undefined): NoticeLook {
  if (state === 'draft') return { icon: 'picture' };
  if (state === 'paused' && reason) return { icon: 'warning', tone: 'error' };
  const isBusy = entry?.status.state === 'sending' || entry?.status.state === 'uploading';
  return { icon: isBusy ? 'busy' : 'clock' };
}

/** Says how far a dump is and what it waits for. `isInForm` means that the open form shows one of its posts. */
export function DumpNotice({ dump, isInForm }: { dump: Dump; isInForm: boolean }): ReactNode {
  const { key, target, state, reason, notBefore, posted } = dump;
  const entry = useOutbox(({ entries }) => entries.find((each) => each.key === dump.sending));
  const [discarding, setDiscarding] = useState(false);
  const status = entry?.status;
  const isWaiting = state === 'running' && notBefore !== undefined && (!status || status.state === 'unconfirmed');
  const file = dump.posts[0]?.file?.name;

  function answer(): void {
    adoptDump(key);
    if (entry) claim(entry.key);
  }

  const actions = (
    <div className="dump-actions">
      {status?.state === 'challenge' && (
        <button type="button" className="button primary" onClick={answer}>
          Answer
        </button>
      )}
      {isWaiting && <ActionButton action={() => startDump(dump, { now: true })}>Try now</ActionButton>}
      {state !== 'draft' && !isInForm && (
        <ActionButton action={() => (state === 'running' ? call('dump.pause', { key }) : startDump(dump))}>
          {state === 'running' ? 'Pause' : 'Resume'}
        </ActionButton>
      )}
      <ActionButton action={async () => (isInForm ? updatePanel(target, { dumpPost: null }) : openDump(dump))}>
        {isInForm ? 'Keep for later' : 'Edit the dump'}
      </ActionButton>
      <IconButton icon="trash" label="Discard the dump" onClick={() => setDiscarding(true)} />
    </div>
  );
  return (
    <>
      <Notice {...lookOf(dump, entry)} actions={actions}>
        <div className="outbox-verdict">
          <strong>{progressOf(dump)}.</strong>{' '}
          {isWaiting && (
            <>
              Next in <Countdown key={notBefore} until={notBefore} />.{' '}
            </>
          )}
          {entry && !reason && headlineOf(entry)}
          {reason && state === 'paused' && (
            <>
              Post {posted + 1} {file && <bdi>({file})</bdi>}:{' '}
            </>
          )}
          {reason && <bdi className={state === 'paused' ? undefined : 'hint'}>{reason}</bdi>}
        </div>
        {status?.state === 'uploading' && (
          <progress className="outbox-progress" aria-label="Uploaded" value={status.percent} max={100} />
        )}
      </Notice>
      {discarding && <DiscardDump dump={dump} onClose={() => setDiscarding(false)} />}
    </>
  );
}

export function DiscardDump({ dump: { key, posts }, onClose }: { dump: Dump; onClose: () => void }): ReactNode {
  return (
    <DiscardText
      noun="dump"
      text={posts.flatMap(({ text }) => text || []).join('\n\n')}
      note={`This drops ${counted(posts.length, 'unsent post')}. Any that were sent stay on the board.`}
      action={() => call('dump.discard', { key })}
      onClose={onClose}
    />
  );
}
