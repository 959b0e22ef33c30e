import { useEffect, useState } from 'react';
import type { ApiEvent } from '#shared/api/events';
import { toProblem, type Problem } from '#shared/model/errors';
import { sameTarget, type ThreadRef } from '#shared/model/refs';
import { comparePosts, type ThreadView } from '#shared/model/thread';
import { call, follow, isConnected, onEachConnection, onEvent } from '../connection/core';

interface ThreadState {
  view?: ThreadView;
  problem?: Problem;
  /** Asks the board again. A failure becomes `problem`. */
  refresh: () => Promise<void>;
}

/** Posts that did not change stay the same objects, which is what spares them a render. */
function applyChange(
  view: ThreadView,
  { thread, changed, removed }: Extract<ApiEvent, { type: 'thread' }>,
): ThreadView {
  const replies = new Map([...view.posts, ...changed].map((post) => [post.id, post]));
  for (const id of [thread.op.id, ...removed]) replies.delete(id);
  return { thread, posts: [thread.op, ...[...replies.values()].toSorted(comparePosts)] };
}

async function refreshThread(ref: ThreadRef): Promise<Problem | undefined> {
  try {
    await call('thread.refresh', ref);
    return undefined;
  } catch (error) {
    return isConnected() ? toProblem(error) : undefined;
  }
}

/** What is stored of a thread, kept fresh. The caller is keyed by the thread. */
export function useThread({ site, board, thread }: ThreadRef, boardIsLive: boolean): ThreadState {
  const [view, setView] = useState<ThreadView>();
  const [problem, setProblem] = useState<Problem>();

  useEffect(() => {
    const ref = { site, board, thread };
    const stops = [
      follow(ref),
      onEachConnection(() => {
        call('thread.get', ref).then(setView, (error: unknown) => {
          if (isConnected()) setProblem(toProblem(error));
        });
      }),
      onEvent((event) => {
        if (event.type === 'thread-problem' && sameTarget(event.ref, ref)) setProblem(event.problem);
        if (event.type !== 'thread' || !sameTarget(event.ref, ref)) return;
        // The socket keeps order, so a change that comes before the first answer is in that answer.
        setView((current) => current && applyChange(current, event));
        setProblem(undefined);
      }),
    ];
    return () => stops.forEach((stop) => stop());
  }, [site, board, thread]);

  // Only a board that answers can say that there is no such thread.
  useEffect(() => {
    if (boardIsLive) void refreshThread({ site, board, thread }).then(setProblem);
  }, [site, board, thread, boardIsLive]);

  return { view, problem, refresh: () => refreshThread({ site, board, thread }).then(setProblem) };
}
