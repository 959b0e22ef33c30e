import type { ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import { counted } from '#shared/model/counted';
import { boardOf } from '#shared/model/refs';
import { describeSeeding } from '#shared/model/seeding';
import { boardTitle } from '../board/standing';
import { useQuery } from '../connection/use-query';
import { hrefOf, placeOf } from '../navigation/route';
import { useNode } from '../node/node-state';
import { Verdict } from './verdict';

export function CarriedBoards(): ReactNode {
  const boards = useNode((state) => state.boards)?.filter(({ reachability }) => reachability) ?? [];
  if (boards.length === 0) return null;
  return (
    <section className="card" aria-label="Hosted and seeded boards">
      <h2>Can others reach your boards?</h2>
      {boards.map((board) => (
        <CarriedBoard key={board.board} board={board} />
      ))}
    </section>
  );
}

function CarriedBoard({ board }: { board: Board }): ReactNode {
  const followers = useQuery(
    'board.followers',
    boardOf(board),
    (event) => event.type === 'node' && event.status.peer === 'running',
  ).value;
  return (
    <div className="carried-board">
      <p>
        <a href={hrefOf(placeOf(boardOf(board)))}>
          <strong>
            <bdi>{boardTitle(board)}</bdi>
          </strong>
        </a>{' '}
        <span className="hint">
          {board.seeding && `Seeded. ${describeSeeding(board.seeding)} `}
          {followers ? `${counted(followers, 'peer is', 'peers are')} following it.` : ''}
        </span>
      </p>
      {board.reachability && <Verdict verdict={board.reachability} isOnNetworkPage />}
    </div>
  );
}
