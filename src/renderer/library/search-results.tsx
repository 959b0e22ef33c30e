import type { ReactNode } from 'react';
import type { Params } from '#shared/api/methods';
import type { SavedBoard, SearchHit } from '#shared/model/saved';
import { ErrorText } from '../controls/notice';
import { Placeholder } from '../controls/placeholder';
import { formatMinute } from '../controls/wording';
import { hrefOfPost } from '../navigation/route';
import { flagSchema, useViewState } from '../navigation/view-state';
import { useLibrary } from '../saving/use-library';
import { boardName } from './board-name';
import { secondsAt, useFilters } from './filters';
import { SavedRows } from './saved-rows';

const HITS_PER_PAGE = 50;
const MOST_THREADS = 3;

type Search = Params<'archive.search'>;

export function SearchResults({ boards }: { boards: SavedBoard[] }): ReactNode {
  const [{ words, board, since, until }] = useFilters();
  const search = {
    words,
    board,
    since: secondsAt(since, '00:00:00'),
    until: secondsAt(until, '23:59:59'),
    limit: HITS_PER_PAGE,
  };
  const titled = useLibrary('archive.list', { words, board, limit: MOST_THREADS }).value?.threads ?? [];
  const { value: first, error } = useLibrary('archive.search', search);
  const hasThreads = titled.length > 0 && !since && !until;
  return (
    <>
      <ErrorText>{error}</ErrorText>
      {hasThreads && <SavedRows threads={titled} boards={boards} />}
      {first?.hits.length === 0 && !hasThreads && (
        <Placeholder icon="search" title="No saved post matches">
          <p>Every word has to be in the post. End one with * to find longer words that start with it.</p>
        </Placeholder>
      )}
      {first && first.hits.length > 0 && (
        <ul className="library-list" aria-label="Matching posts">
          <Hits
            key={JSON.stringify(search)}
            hits={first.hits}
            older={first.next === undefined ? undefined : { ...search, before: first.next }}
            boards={boards}
          />
        </ul>
      )}
    </>
  );
}

function Hits({ hits, older, boards }: { hits: SearchHit[]; older?: Search; boards: SavedBoard[] }): ReactNode {
  const [wantsOlder, setWantsOlder] = useViewState(`older hits ${JSON.stringify(older)}`, flagSchema, false);
  return (
    <>
      {hits.map((hit) => (
        <Hit key={hit.post.id} hit={hit} board={boardName(boards, hit.thread)} />
      ))}
      {older && wantsOlder && <OlderHits search={older} boards={boards} />}
      {older && !wantsOlder && (
        <li className="library-more">
          <button type="button" className="button" onClick={() => setWantsOlder(true)}>
            Show older posts
          </button>
        </li>
      )}
    </>
  );
}

function OlderHits({ search, boards }: { search: Search; boards: SavedBoard[] }): ReactNode {
  const page = useLibrary('archive.search', search).value;
  return (
    page && (
      <Hits
        hits={page.hits}
        older={page.next === undefined ? undefined : { ...search, before: page.next }}
        boards={boards}
      />
    )
  );
}

function Hit({ hit: { thread, threadTitle, post, snippet }, board }: { hit: SearchHit; board: string }): ReactNode {
  return (
    <li className="search-hit">
      <a href={hrefOfPost(thread, post.id)}>
        <span className="hint">
          <bdi className="clipped library-title">{threadTitle}</bdi> ·{' '}
          <bdi className="clipped library-board">{board}</bdi> · No.{post.number ?? '?'} ·{' '}
          {formatMinute(post.timestamp)}
        </span>
        <span className="search-snippet" dir="auto">
          {snippet.map(({ text, matched }, index) => (matched ? <mark key={index}>{text}</mark> : text))}
          {snippet.length === 0 && post.files[0]?.name}
        </span>
      </a>
    </li>
  );
}
