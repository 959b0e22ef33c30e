import { useRef, useState, type ReactNode } from 'react';
import { boardOf, type BoardRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import { useCommand } from '../commands/registry';
import { Placeholder } from '../controls/placeholder';
import { counted } from '#shared/model/counted';
import { PageTools } from '../frame/page-tools';
import { MediaTools } from '../media/media-tools';
import { arrange, parseSort, SORTS } from './arrange';
import { CatalogCard } from './catalog-card';
import './catalog.css';

const SORT_KEY = 'catalog-sort';

interface CatalogViewProps {
  board: BoardRef;
  threads: Thread[];
  /** The filter field's first value. */
  search?: string;
}

export function CatalogView({ board, threads, search = '' }: CatalogViewProps): ReactNode {
  const [sort, setSort] = useState(() => parseSort(localStorage.getItem(SORT_KEY)));
  const [filter, setFilter] = useState(search);
  const shown = arrange(threads, sort, filter);

  const field = useRef<HTMLInputElement>(null);
  useCommand('find', () => field.current?.focus());

  function chooseSort(id: string): void {
    localStorage.setItem(SORT_KEY, id);
    setSort(parseSort(id));
  }

  return (
    <div className="catalog">
      <PageTools>
        <MediaTools
          posts={() => shown.map(({ op }) => ({ post: op, threadRef: { ...boardOf(board), thread: op.id } }))}
        />
      </PageTools>
      <div className="catalog-tools">
        <input
          ref={field}
          type="search"
          aria-label="Filter threads"
          placeholder="Filter threads"
          value={filter}
          onChange={(event) => setFilter(event.target.value)}
        />
        <span className="hint" role="status">
          {shown.length < threads.length && `${shown.length} of `}
          {counted(threads.length, 'thread')}
        </span>
        <label className="choice">
          Sort by
          <select value={sort} onChange={(event) => chooseSort(event.target.value)}>
            {SORTS.map(({ id, label }) => (
              <option key={id} value={id}>
                {label}
              </option>
            ))}
          </select>
        </label>
      </div>
      {shown.length === 0 ? (
        <Placeholder icon="search" title="No thread matches">
          <p>The filter looks at each opening post’s subject, text, number and file name.</p>
          <button type="button" className="button" onClick={() => setFilter('')}>
            Clear the filter
          </button>
        </Placeholder>
      ) : (
        <ul className="catalog-grid" aria-label="Threads">
          {shown.map((thread, index) => (
            <CatalogCard key={thread.op.id} board={board} thread={thread} index={index} />
          ))}
        </ul>
      )}
    </div>
  );
}
