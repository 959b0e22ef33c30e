import { useEffect, useState } from 'react';
import type { ApiEvent } from '#shared/api/events';
import { tokensOf } from '#shared/markup/post-tokens';
import { toProblem, type Problem } from '#shared/model/errors';
import { sameTarget, type ThreadRef } from '#shared/model/refs';
import { comparePosts } from '#shared/model/thread';
import type { ThreadOpening } from '#shared/model/watching';
import { call, follow, isConnected, onEachConnection, onEvent } from '../connection/core';
import { currentEntry } from '../navigation/router';
import { useHighlight } from '../post/highlight';

const PARSED_PER_TASK = 300;

interface ThreadState {
  view?: ThreadOpening;
  problem?: Problem;
  /** Asks the board again. A failure becomes `problem`. */
  refresh: () => Promise<void>;
}

/** Posts that did not change stay the same objects, which is what spares them a render. */
function applyChange(
  view: ThreadOpening,
  { thread, changed, removed }: Extract<ApiEvent, { type: 'thread' }>,
): ThreadOpening {
  const replies = new Map([...view.posts, ...changed].map((post) => [post.id, post]));
  const op = replies.get(thread.op.id) ?? thread.op;
  for (const id of [op.id, ...removed]) replies.delete(id);
  return { ...view, thread, posts: [op, ...[...replies.values()].toSorted(comparePosts)] };
}

const afterPaint = (): Promise<void> => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

/**
 * Shows the posts around the reader's position, then the whole thread, then each change. Returns a function that stops
 * this.
 */
function readThread(
  ref: ThreadRef,
  show: (view: ThreadOpening) => void,
  setProblem: (problem?: Problem) => void,
): () => void {
  let view: ThreadOpening | undefined;
  let isParsing = false;
  let isOver = false;

  async function read(): Promise<void> {
    if (!view) {
      const { wanted, postId } = useHighlight.getState();
      show(
        (view = await call('place.open', {
          ...ref,
          postId: wanted ? postId : undefined,
          anchor: currentEntry().anchor,
        })),
      );
      if (!view.omitted) return;
      await afterPaint();
    }
    if (isOver) return;
    const { thread, posts } = await call('thread.get', ref);
    view = { thread, posts, anchor: view.anchor };
    // Backlinks need every post parsed, which in one go would make scrolling stutter.
    isParsing = true;
    for (const [index, post] of posts.entries()) {
      if (index % PARSED_PER_TASK === PARSED_PER_TASK - 1) await new Promise((resolve) => setTimeout(resolve));
      tokensOf(post);
    }
    isParsing = false;
    show(view);
  }
  const load = (): void => void read().catch((error: unknown) => isConnected() && setProblem(toProblem(error)));

  const stops = [
    follow(ref),
    onEachConnection(load),
    onEvent((event) => {
      if (event.type === 'filters') load();
      if (event.type === 'thread-problem' && sameTarget(event.ref, ref)) setProblem(event.problem);
      if (event.type !== 'thread' || !sameTarget(event.ref, ref)) return;
      setProblem(undefined);
      // A change that arrives before the whole thread can be skipped: the socket keeps order, so the thread will
      // include it.
      if (!view || view.omitted) return;
      view = applyChange(view, event);
      if (!isParsing) show(view);
    }),
  ];
  return () => {
    isOver = true;
    stops.forEach((stop) => stop());
  };
}

async function refreshThread(ref: ThreadRef): Promise<Problem | undefined> {
  try {
    await call('thread.refresh', ref);
    return undefined;
  } catch (error) {
    return isConnected() ? toProblem(error) : undefined;
  }
}

/** The stored thread, kept up to date. The calling component must have the thread as its React key. */
export function useThread({ site, board, thread }: ThreadRef, boardIsLive: boolean): ThreadState {
  const [view, setView] = useState<ThreadOpening>();
  const [problem, setProblem] = useState<Problem>();

  useEffect(() => readThread({ site, board, thread }, setView, setProblem), [site, board, thread]);

  // Refresh once the board is reachable, since only then can the core report that there is no such thread.
  useEffect(() => {
    if (boardIsLive) void refreshThread({ site, board, thread }).then(setProblem);
  }, [site, board, thread, boardIsLive]);

  return { view, problem, refresh: () => refreshThread({ site, board, thread }).then(setProblem) };
}
