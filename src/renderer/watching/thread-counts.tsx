import { useEffect, useEffectEvent, type ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import { isFile } from '#shared/model/post';
import { sameBoard, type ThreadRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import type { ThreadOpening } from '#shared/model/watching';
import { reportUnlessDisconnected } from '../connection/core';
import { useQuery } from '../connection/use-query';
import { PageStatus } from '../frame/page-tools';
import { countOpenedThread } from './tab-news';
import './watching.css';

/** A web site's list can move a thread down without any event, so the page is also asked for this often. */
const PAGE_CHECK_MS = 15_000;

interface ThreadCountsProps {
  board: Board;
  threadRef: ThreadRef;
  thread: Thread;
  view: ThreadOpening;
}

/** A thread's replies, files and page of the index, in the status line. */
export function ThreadCounts({ board, threadRef, thread, view }: ThreadCountsProps): ReactNode {
  const { value: at, reload } = useQuery(
    'news.page',
    threadRef,
    (event) =>
      event.type === 'boards' || event.type === 'filters' || (event.type === 'board' && sameBoard(event.ref, board)),
  );
  const check = useEffectEvent(() => void reload().catch(reportUnlessDisconnected));
  useEffect(() => {
    const timer = setInterval(() => check(), PAGE_CHECK_MS);
    return () => clearInterval(timer);
  }, []);

  const isPart = view.omitted !== undefined;
  useEffect(() => {
    if (!isPart) countOpenedThread();
  }, [isPart]);

  // Once the whole thread is here, its own posts are counted, as they are at its end.
  const isWhole = thread.complete && !isPart;
  const replies = isWhole ? view.posts.length - 1 : thread.replyCount;
  const files =
    (isWhole ? view.posts : [thread.op]).flatMap((post) => post.files).filter(isFile).length +
    (isWhole ? 0 : thread.fileCount);
  const { bumpLimit = Infinity } = board.details ?? {};
  const ended = thread.gone ? 'Gone' : thread.archived ? 'Archived' : undefined;
  return (
    <PageStatus>
      <span className="thread-counts" role="group" aria-label="This thread">
        <Count name="Replies" value={replies.toLocaleString('en')} />
        <Count name="Files" value={files.toLocaleString('en')} />
        {!ended && at && <Count name="Page" value={`${at.page}/${at.pages}`} />}
        {ended && <strong>{ended}</strong>}
        {!ended && !thread.pinned && thread.replyCount >= bumpLimit && (
          <strong title={`After ${bumpLimit} replies, a new one no longer raises the thread.`}>Bump limit</strong>
        )}
      </span>
    </PageStatus>
  );
}

/** A narrow window shows only the name's first letter. */
function Count({ name, value }: { name: string; value: string }): ReactNode {
  return (
    <span title={`${name}: ${value}`}>
      {name[0]}
      <span className="count-name">{name.slice(1)}</span> <b>{value}</b>
    </span>
  );
}
