import type { Board } from '#shared/model/board';
import type { ManagedBoard } from '#shared/model/manager';
import { standingOf, type Standing } from '../board/standing';

const ON_RPC_NODE: Record<ManagedBoard['state'], Standing> = {
  starting: { tone: 'busy', label: 'Connecting to its RPC node…' },
  running: { tone: 'good', label: 'Running on an RPC node' },
  failed: { tone: 'bad', label: 'Not being managed' },
};

/** How a board is doing, as its owner sees it. */
export function paneStanding(board: Board | undefined, managed: ManagedBoard | undefined): Standing {
  if (!board?.hosting) return managed ? ON_RPC_NODE[managed.state] : { tone: 'idle', label: 'Not hosted here' };
  if (board.hosting.isStalled) return { tone: 'bad', label: 'Not publishing' };
  const standing = standingOf(board);
  return standing.tone === 'good' ? { ...standing, label: 'Running' } : standing;
}
