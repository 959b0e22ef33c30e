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

export function standingOf({ hosting, reach, source }: Board): Standing {
  if (source && !source.added) return { tone: 'idle', label: 'Site not added' };
  if (hosting?.state === 'failed') return { tone: 'bad', label: 'Failed to start' };
  if (hosting?.state === 'starting') return { tone: 'busy', label: 'Starting…' };
  if (hosting?.state === 'stopped') return { tone: 'idle', label: 'Stopped' };
  if (hosting?.problem) return { tone: 'bad', label: hosting.isStalled ? 'Not publishing' : 'Not taking posts' };
  if (hosting) return { tone: 'good', label: 'Hosted here' };
  if (!reach) return { tone: 'idle', label: 'Not open' };
  if (reach.state === 'connecting') return { tone: 'busy', label: 'Connecting…' };
  if (reach.state === 'live') return { tone: 'good', label: 'Live' };
  return { tone: 'bad', label: reach.problem.code === 'unreachable' ? 'Offline' : 'Unreadable' };
}
