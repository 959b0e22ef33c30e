import { useMemo, useRef, type ReactNode } from 'react';
import { z } from 'zod';
import type { Board } from '#shared/model/board';
import { counted } from '#shared/model/counted';
import { boardOf } from '#shared/model/refs';
import type { ListedThread } from '#shared/model/thread';
import { NewOrder } from '../board/new-order';
import { useSteadyOrder } from '../board/use-steady-order';
import { useCommand } from '../commands/registry';
import { Placeholder } from '../controls/placeholder';
import { HiddenSwitch, isHiddenThread, useShowsHidden } from '../filters/hidden-threads';
import { PageTools } from '../frame/page-tools';
import { MediaTools } from '../media/media-tools';
import { markJump } from '../navigation/router';
import { useViewState } from '../navigation/view-state';
import { isInSight } from '../post/step-through';
import { useLibrary } from '../saving/use-library';
import { matching, sorted } from './arrange';
import { CardGrid } from './card-grid';
import { ChoiceMenu } from './choice-menu';
import { SIZE, SORT, useChoice } from './choices';
import './catalog.css';

const filterSchema = z.string();

interface CatalogViewProps {
  board: Board;
  /** In bump order, with the hidden ones. */
  threads: ListedThread[];
  /** The filter field's first value. */
  search?: string;
}

export function CatalogView({ board, threads, search = '' }: CatalogViewProps): ReactNode {
  const [sort, setSort] = useChoice(SORT);
  const [size, setSize] = useChoice(SIZE);
  const [filter, setFilter] = useViewState('catalog-filter', filterSchema, search);
  const [showsHidden, setShowsHidden] = useShowsHidden();
  const savedBoard = useLibrary('archive.board', boardOf(board)).value;

  const latest = useMemo(() => sorted(threads, sort), [threads, sort]);
  const order = useSteadyOrder([board], latest, sort);
  const hidden = order.threads.filter(isHiddenThread);
  const unhidden = order.threads.filter((thread) => !isHiddenThread(thread));
  // A hidden thread that moves is no reason to offer a new order.
  const isOutdated = latest.filter((thread) => !isHiddenThread(thread)).some((thread, at) => thread !== unhidden[at]);
  // Hidden threads come first, or the reader would have to look for them among all the others.
  const listed = [...(showsHidden ? hidden : []), ...unhidden];
  const shown = matching(listed, filter);

  const field = useRef<HTMLInputElement>(null);
  useCommand('find', () => {
    // The field is at the top of the page, so going there from further down is a jump.
    if (field.current && !isInSight(field.current)) markJump();
    field.current?.focus();
  });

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
          {shown.length < listed.length && `${shown.length} of `}
          {counted(listed.length, 'thread')}
        </span>
        <HiddenSwitch count={hidden.length} isOn={showsHidden} onChange={setShowsHidden} />
        <span className="catalog-menus">
          <ChoiceMenu label="Sort by" choice={SORT} value={sort} onChange={setSort} />
          <ChoiceMenu label="Show as" choice={SIZE} value={size} onChange={setSize} />
        </span>
      </div>
      {listed.length === 0 && <Placeholder icon="hidden" title="Every thread is hidden" />}
      {listed.length > 0 && shown.length === 0 && (
        <Placeholder icon="search" title="No thread matches">
          <p>The filter looks at each opening post’s subject, text, number and file name, but not at spoilers.</p>
          <button type="button" className="button" onClick={() => setFilter('')}>
            Clear the filter
          </button>
        </Placeholder>
      )}
      {shown.length > 0 && (
        <CardGrid
          size={size}
          cards={shown.map((thread) => ({
            board,
            thread,
            isBoardSaved: !savedBoard || savedBoard.media !== undefined,
          }))}
        />
      )}
      <NewOrder order={{ ...order, isOutdated }} />
    </div>
  );
}
