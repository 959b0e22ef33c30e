import type { ReactNode } from 'react';
import { sayWhatIsSetAside } from '#shared/model/set-aside';
import { useQuery } from '../connection/use-query';
import { ErrorText, Notice } from '../controls/notice';
import { hrefOf } from '../navigation/route';
import { useNode } from '../node/node-state';
import { paneStanding } from './pane-standing';
import { useTitleOf } from './use-title-of';

export function BoardList(): ReactNode {
  const boards = useNode((state) => state.boards);
  const titleOf = useTitleOf();
  const { value: managed, error } = useQuery('manager.list', {}, ({ type }) => type === 'manager' || type === 'boards');
  if (!boards || !(managed ?? error)) return <Notice icon="busy">Looking for your boards…</Notice>;
  const hosted = boards.filter(({ hosting }) => hosting);
  const addresses = [...new Set([...hosted, ...(managed ?? [])].map(({ board }) => board))];

  return (
    <section className="card" aria-label="Boards that you run">
      <div className="card-head">
        <h2>Boards that you run</h2>
        <a className="button" href={hrefOf({ view: 'new-board' })}>
          Create a board
        </a>
      </div>
      {addresses.length === 0 && <p>None yet. Create a board, or restore one from its backup.</p>}
      <ul className="rows">
        {addresses.map((address) => {
          const board = hosted.find((each) => each.board === address);
          const status = managed?.find((each) => each.board === address);
          const { tone, label } = paneStanding(board, status);
          const problem = board?.hosting?.problem?.message ?? status?.problem;
          const setAside = board?.hosting?.setAside ?? 0;
          return (
            <li key={address}>
              <span className={`dot dot-${tone}`} />
              <div>
                <a href={hrefOf({ view: 'pane', address, tab: 'glance' })}>
                  <bdi className="clipped">{titleOf(address)}</bdi>
                </a>
                {problem && <p className="error-text">{problem}</p>}
                {setAside > 0 && <p className="error-text">{sayWhatIsSetAside(setAside)}</p>}
              </div>
              <span className="hint row-end">
                {label}
                {managed && !status && ', not under the manager'}
              </span>
            </li>
          );
        })}
      </ul>
      <ErrorText>{error}</ErrorText>
    </section>
  );
}
