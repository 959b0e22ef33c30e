import { useState, type ReactNode } from 'react';
import type { Place } from '#shared/links/place';
import { ALL_BOARDS, SEARCH_FIELDS, type SearchField } from '#shared/model/archive-site';
import type { Board } from '#shared/model/board';
import { LIMITS } from '#shared/model/limits';
import { BoardHeader } from '../board/board-header';
import { UnreadBoard } from '../board/reach-messages';
import { Placeholder } from '../controls/placeholder';
import { Page } from '../frame/page';
import { navigate } from '../navigation/router';
import { SearchHits } from './search-hits';
import './archive-sites.css';

type SearchPlace = Extract<Place, { view: 'search' }>;

const FIELD_NAMES: Record<SearchField, string> = {
  text: 'Text',
  subject: 'Subject',
  username: 'Name',
  tripcode: 'Tripcode',
  filename: 'File name',
  image: 'File’s MD5',
};

function SearchForm({ place }: { place: SearchPlace }): ReactNode {
  const [words, setWords] = useState(place.words);
  const [field, setField] = useState(place.field);
  const search = (board: string): void => navigate({ ...place, board, field, words: words.trim(), page: 1 });
  return (
    <form
      className="archive-offer"
      role="search"
      onSubmit={(event) => {
        event.preventDefault();
        search(place.board);
      }}
    >
      <input
        type="search"
        aria-label={`Search ${place.site}`}
        placeholder={`Search ${place.board === ALL_BOARDS ? 'all of' : `/${place.board}/ on`} ${place.site}`}
        autoFocus={!place.words}
        maxLength={LIMITS.searchCharacters}
        value={words}
        onChange={({ target }) => setWords(target.value)}
      />
      <select
        aria-label="Search in"
        value={field}
        onChange={({ target }) => setField(SEARCH_FIELDS.find((each) => each === target.value) ?? field)}
      >
        {SEARCH_FIELDS.map((each) => (
          <option key={each} value={each}>
            {FIELD_NAMES[each]}
          </option>
        ))}
      </select>
      <button className="button">Search</button>
      {place.board !== ALL_BOARDS && (
        <button type="button" className="button" onClick={() => search(ALL_BOARDS)}>
          Search all boards
        </button>
      )}
    </form>
  );
}

/** Searches one board of an archive, or all of them. A search is sent only when the user asks, not as they type. */
export function SearchScreen({ board, place }: { board: Board; place: SearchPlace }): ReactNode {
  const { view: _, ...search } = place;
  const key = JSON.stringify(search);
  return (
    <Page title={`${place.words || 'Search'} – ${place.site}`}>
      {place.board === ALL_BOARDS ? (
        <header className="board-header">
          <div className="board-name">
            <h1 className="clipped">All boards of {place.site}</h1>
          </div>
        </header>
      ) : (
        <BoardHeader board={board} place={place} save={null} />
      )}
      {board.source?.added ? (
        <div key={key} className="archive-search">
          <SearchForm place={place} />
          {place.words.trim() ? (
            <SearchHits search={search} />
          ) : (
            <Placeholder icon="search" title="Search the archive">
              <p>The words are sent to {place.site}, which searches all the posts that it has kept.</p>
            </Placeholder>
          )}
        </div>
      ) : (
        <UnreadBoard board={board} />
      )}
    </Page>
  );
}
