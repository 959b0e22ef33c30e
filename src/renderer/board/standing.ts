import { plainBoardName } from '#shared/links/fivechan-ids';
import type { Board } from '#shared/model/board';
import type { Problem } from '#shared/model/errors';

/** How something on the network is doing: a dot's colour and the words beside it. */
export interface Standing {
  tone: 'good' | 'busy' | 'bad' | 'idle';
  label: string;
}

export function boardTitle({ details, site, board, code }: Board): string {
  return details?.title.trim() || (code ? `/${code}/` : plainBoardName({ site, board }));
}

/** Why the board cannot be read at present, if it cannot. */
export function problemOf({ hosting, reach }: Board): Problem | undefined {
  if (hosting?.state === 'failed' && hosting.problem) return hosting.problem;
  return reach?.state === 'failed' ? reach.problem : undefined;
}

/** Whether a board that this node carries has yet to show that readers on the network get to it. */
export function isUnproved({ reachability }: Board): boolean {
  return reachability !== undefined && !['yes', 'local'].includes(reachability.desktop.state);
}

export function standingOf(board: Board): Standing {
  const { hosting, reach, source, reachability } = board;
  if (source && !source.added) return { tone: 'idle', label: 'Site not added' };
  if (hosting?.state === 'failed') return { tone: 'bad', label: 'Failed to start' };
  if (hosting?.state === 'starting') return { tone: 'busy', label: 'Starting…' };
  if (hosting?.state === 'stopped') return { tone: 'idle', label: 'Stopped' };
  if (hosting?.problem) return { tone: 'bad', label: hosting.isStalled ? 'Not publishing' : 'Not taking posts' };
  if (hosting && reachability?.desktop.state === 'no') return { tone: 'bad', label: 'Not reachable' };
  if (hosting && isUnproved(board)) return { tone: 'busy', label: 'Running, not proved reachable' };
  if (hosting) return { tone: 'good', label: 'Hosted here' };
  if (!reach) return { tone: 'idle', label: 'Not open' };
  if (reach.state === 'connecting') return { tone: 'busy', label: 'Connecting…' };
  if (reach.state === 'live') return { tone: 'good', label: 'Live' };
  return { tone: 'bad', label: reach.problem.code === 'unreachable' ? 'Offline' : 'Unreadable' };
}
