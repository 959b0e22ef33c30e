import type { ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import { counted } from '#shared/model/counted';
import type { NodeStatus } from '#shared/model/node';
import { judgeReachability, type Reachability } from '#shared/model/reachability';
import { boardOf } from '#shared/model/refs';
import { boardTitle } from '../board/standing';
import { useQuery } from '../connection/use-query';
import { useNode } from '../node/node-state';

export function HostedReach({ status, gatewayOnly }: { status: NodeStatus; gatewayOnly: boolean }): ReactNode {
  const boards = useNode((state) => state.boards) ?? [];
  if (status.hosted.length === 0) return null;
  return (
    <section className="card">
      <h2>Can others reach your boards?</h2>
      <ul className="peers" aria-label="Hosted boards">
        {boards.map(
          (board) =>
            board.hosting && (
              <HostedBoard
                key={board.board}
                board={board}
                reach={judgeReachability(board.hosting, { ...status, gatewayOnly })}
              />
            ),
        )}
      </ul>
    </section>
  );
}

function HostedBoard({ board, reach: { tone, verdict, advice } }: { board: Board; reach: Reachability }): ReactNode {
  const followers = useQuery(
    'board.followers',
    boardOf(board),
    (event) => event.type === 'node' && event.status.peer === 'running',
  ).value;
  return (
    <li>
      <span className={`dot dot-${tone}`} />
      <div>
        <bdi className="clipped">
          <strong>{boardTitle(board)}</strong>
        </bdi>
        <div>
          {verdict} {followers ? `${counted(followers, 'peer is', 'peers are')} following it.` : ''}
        </div>
        {advice && <div className="hint">{advice}</div>}
      </div>
    </li>
  );
}
