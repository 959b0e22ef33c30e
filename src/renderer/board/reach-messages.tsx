import type { ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import type { Problem } from '#shared/model/errors';
import { boardOf } from '#shared/model/refs';
import { firstReadSeconds } from '#shared/model/site';
import { call, useConnection } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import { Notice } from '../controls/notice';
import { Placeholder } from '../controls/placeholder';
import { formatTime } from '../controls/wording';
import { hrefOf } from '../navigation/route';
import { useNode } from '../node/node-state';
import { NotAdded } from '../sites/not-added';
import { problemOf } from './standing';

function headline(board: Board, problem: Problem): string {
  if (board.hosting?.state === 'failed') return 'Your board did not start';
  return problem.code === 'unreachable' ? 'This board is offline' : 'This board cannot be read';
}

function RetryButton({ board }: { board: Board }): ReactNode {
  // A failed refresh shows up in `board.reach`, which is already displayed beside this button.
  const refresh = (): Promise<unknown> => call('board.refresh', boardOf(board)).catch(() => null);
  return <ActionButton action={refresh}>Try again</ActionButton>;
}

/** The placeholder for a board or a thread of which nothing is stored yet. */
export function UnreadBoard({ board }: { board: Board }): ReactNode {
  const alone = useNode(
    ({ status }) =>
      status?.peer === 'running' &&
      status.connectedCount === 0 &&
      status.endpoints.length === 0 &&
      status.engine !== 'pkc-rpc',
  );
  const pace = useNode(({ sites }) => sites?.find(({ id }) => id === board.site)?.pace);
  const problem = problemOf(board);
  if (board.source && !board.source.added) return <NotAdded board={board} />;
  const noPeers = alone && !board.hosting && !board.source && (
    <p>
      {!problem && 'No peers are connected, so there is no one to ask. '}Paste an invite from the board’s owner, or{' '}
      <a href={hrefOf({ view: 'network' })}>add a peer</a>.
    </p>
  );
  if (!problem) {
    return (
      <Placeholder icon="busy" title={board.hosting ? 'Starting your board…' : 'Looking for the board…'}>
        {noPeers || <p>This can take up to {firstReadSeconds(pace)} seconds.</p>}
      </Placeholder>
    );
  }
  return (
    <Placeholder icon={problem.code === 'unreachable' ? 'offline' : 'warning'} title={headline(board, problem)}>
      <p>{problem.message}</p>
      {noPeers}
      <RetryButton board={board} />
    </Placeholder>
  );
}

/** Shown with the stored content while the board cannot be read. */
export function OfflineNotice({ board }: { board: Board }): ReactNode {
  const problem = problemOf(board);
  const lost = useConnection(({ state }) => state === 'lost');
  if (!problem || lost) return null;
  return (
    <Notice
      icon={problem.code === 'unreachable' ? 'offline' : 'warning'}
      tone="warning"
      actions={<RetryButton board={board} />}
    >
      <strong>{headline(board, problem)}.</strong> {problem.message}{' '}
      {board.readAt !== undefined && `You are reading the copy from ${formatTime(board.readAt)}.`}
    </Notice>
  );
}
