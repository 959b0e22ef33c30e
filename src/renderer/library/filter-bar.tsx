import type { ReactNode } from 'react';
import { LIMITS } from '#shared/model/limits';
import { boardOf, targetKey } from '#shared/model/refs';
import { LIBRARY_SORTS, type LibrarySort, type SavedBoard } from '#shared/model/saved';
import { THREAD_STATES } from '#shared/model/thread';
import { boardName } from './board-name';
import { STATE_WORDING, useFilters } from './filters';

const SORT_WORDING: Record<LibrarySort, string> = {
  saved: 'Last saved',
  bumped: 'Last reply',
  size: 'Largest',
  posts: 'Most posts',
};

export function FilterBar({ boards }: { boards: SavedBoard[] }): ReactNode {
  const [{ words, board, state, sort, since, until }, set] = useFilters();
  return (
    <div className="library-filters" role="search">
      <input
        type="search"
        aria-label="Search saved posts"
        placeholder="Search words, a “phrase” or a post number"
        maxLength={LIMITS.searchCharacters}
        value={words}
        onChange={({ target }) => set({ words: target.value })}
      />
      <select
        aria-label="Board"
        value={board ? targetKey(board) : ''}
        onChange={({ target }) => set({ board: boards.map(boardOf).find((each) => targetKey(each) === target.value) })}
      >
        <option value="">All boards</option>
        {boards.map((each) => (
          <option key={targetKey(each)} value={targetKey(each)}>
            {boardName(boards, each)}
          </option>
        ))}
      </select>
      {words.trim() ? (
        <>
          <label className="choice">
            From <input type="date" value={since} onChange={({ target }) => set({ since: target.value })} />
          </label>
          <label className="choice">
            To <input type="date" value={until} onChange={({ target }) => set({ until: target.value })} />
          </label>
        </>
      ) : (
        <>
          <select
            aria-label="State"
            value={state ?? ''}
            onChange={({ target }) => set({ state: THREAD_STATES.find((each) => each === target.value) })}
          >
            <option value="">Any state</option>
            {THREAD_STATES.map((each) => (
              <option key={each} value={each}>
                {STATE_WORDING[each]}
              </option>
            ))}
          </select>
          <select
            aria-label="Sort by"
            value={sort}
            onChange={({ target }) => set({ sort: target.value as LibrarySort })}
          >
            {LIBRARY_SORTS.map((each) => (
              <option key={each} value={each}>
                {SORT_WORDING[each]}
              </option>
            ))}
          </select>
        </>
      )}
    </div>
  );
}
