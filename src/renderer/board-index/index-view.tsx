import type { ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import { boardOf } from '#shared/model/refs';
import { THREADS_PER_PAGE, type ListedThread } from '#shared/model/thread';
import { NewOrder } from '../board/new-order';
import { useSteadyOrder } from '../board/use-steady-order';
import { Placeholder } from '../controls/placeholder';
import { counted } from '#shared/model/counted';
import { PageTools } from '../frame/page-tools';
import type { PlacedPost } from '../gallery/slides';
import { MediaTools } from '../media/media-tools';
import { hrefOf, placeOf } from '../navigation/route';
import { navigate } from '../navigation/router';
import { IndexThread } from './index-thread';
import './board-index.css';

interface IndexViewProps {
  board: Board;
  threads: ListedThread[];
  page: number;
}

export function IndexView({ board, threads: latest, page }: IndexViewProps): ReactNode {
  const order = useSteadyOrder([board], latest, 'index', page > 1);
  const { threads } = order;
  const pageCount = Math.ceil(threads.length / THREADS_PER_PAGE);
  const pageHref = (number: number): string => hrefOf({ view: 'index', page: number, ...boardOf(board) });
  if (page > pageCount) {
    return (
      <Placeholder icon="threads" title={`There is no page ${page}`}>
        <p>This board has {counted(pageCount, 'page')}.</p>
        <a className="button" href={pageHref(1)}>
          Go to the first page
        </a>
      </Placeholder>
    );
  }
  const shown = threads.slice((page - 1) * THREADS_PER_PAGE, page * THREADS_PER_PAGE);
  const posts = (): PlacedPost[] =>
    shown.flatMap(({ op, lastReplies }) =>
      [op, ...lastReplies].map((post) => ({ post, threadRef: { ...boardOf(board), thread: op.id } })),
    );
  return (
    <div className="posts">
      <PageTools>
        <MediaTools posts={posts} canExpand />
      </PageTools>
      {shown.map((thread) => (
        <IndexThread key={thread.op.id} board={board} thread={thread} />
      ))}
      {pageCount > 1 && (
        <nav className="pager" aria-label="Pages">
          {page > 1 && (
            <a className="button" href={pageHref(page - 1)}>
              Previous
            </a>
          )}
          {Array.from({ length: pageCount }, (_, index) => index + 1).map((number) => (
            <a key={number} className="button" href={pageHref(number)} aria-current={number === page && 'page'}>
              {number}
            </a>
          ))}
          {page < pageCount && (
            <a className="button" href={pageHref(page + 1)}>
              Next
            </a>
          )}
        </nav>
      )}
      <NewOrder order={page === 1 ? order : { ...order, renew: () => navigate(placeOf(boardOf(board))) }} />
    </div>
  );
}
