import { useCallback, useEffect, useRef, useState } from 'react';
import type { ApiEvent } from '#shared/api/events';
import { tokensOf } from '#shared/markup/post-tokens';
import { toProblem, type Problem } from '#shared/model/errors';
import { sameTarget, type ThreadRef } from '#shared/model/refs';
import { comparePosts } from '#shared/model/thread';
import type { ThreadOpening } from '#shared/model/watching';
import { call, follow, isConnected, onEachConnection, onEvent } from '../connection/core';
import { toastFailure } from '../controls/toasts';
import { currentEntry, useRouter } from '../navigation/router';
import { useHighlight } from '../post/highlight';
import { changeView, needsAllPosts, wantsTree, type ViewName } from './chosen-view';

const PARSED_PER_TASK = 300;

interface ThreadState {
  view?: ThreadOpening;
  problem?: Problem;
  /** Asks the board again. A failure becomes `problem`. */
  refresh: () => Promise<void>;
  choose: Choose;
}

/** Changes to one of the thread's views. With `sorts`, the tree takes in the replies that have come since it was sorted. */
export type Choose = (name: ViewName, sorts?: boolean) => void;

interface Reading {
  choose: (name: ViewName, sorts: boolean) => Promise<void>;
  stop: () => void;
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

/** Shows the posts around the reader's position, then the whole thread, then each change. */
function readThread(
  ref: ThreadRef,
  show: (view: ThreadOpening) => void,
  setProblem: (problem?: Problem) => void,
): Reading {
  let view: ThreadOpening | undefined;
  let isParsing = false;
  let isOver = false;
  let loading: Promise<unknown> | undefined;

  async function read(): Promise<void> {
    if (!view) {
      const { wanted, postId } = useHighlight.getState();
      view = await call('place.open', {
        ...ref,
        postId: wanted ? postId : undefined,
        anchor: currentEntry().anchor,
        asTree: wantsTree(),
      });
      if (!view.omitted) return show(view);
      if (!needsAllPosts()) show(view);
      await afterPaint();
    }
    if (isOver) return;
    // The posts are asked for last, so that no change comes between their answer and its use.
    const [tree, { thread, posts }] = await Promise.all([
      wantsTree() ? call('place.tree', { ...ref, anew: false }) : undefined,
      call('thread.get', ref),
    ]);
    view = { thread, posts, anchor: view.anchor, tree };
    // Backlinks need every post parsed, which in one go would make scrolling stutter.
    isParsing = true;
    for (const [index, post] of posts.entries()) {
      if (index % PARSED_PER_TASK === PARSED_PER_TASK - 1) await new Promise((resolve) => setTimeout(resolve));
      tokensOf(post);
    }
    isParsing = false;
    show(view);
  }
  function load(): void {
    loading = read().catch((error: unknown) => isConnected() && setProblem(toProblem(error)));
  }

  async function choose(name: ViewName, sorts: boolean): Promise<void> {
    const { moves } = useRouter.getState();
    await loading;
    const needsTree = name === 'tree' && (sorts || !view?.tree);
    const tree = needsTree ? await call('place.tree', { ...ref, anew: sorts }) : view?.tree;
    if (!view || moves !== useRouter.getState().moves) return;
    const next = (view = { ...view, tree });
    changeView(name, tree, () => show(next));
  }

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
      // A thread that was being fetched gets its tree together with its replies.
      if (wantsTree() && event.thread.complete && !view.thread?.complete) return load();
      view = applyChange(view, event);
      if (!isParsing) show(view);
    }),
  ];
  function stop(): void {
    isOver = true;
    stops.forEach((each) => each());
  }
  return { choose, stop };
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
  const reading = useRef<Reading>(undefined);
  const choose = useCallback<Choose>(
    (name, sorts = false) => void reading.current?.choose(name, sorts).catch(toastFailure),
    [],
  );

  useEffect(() => {
    reading.current = readThread({ site, board, thread }, setView, setProblem);
    return reading.current.stop;
  }, [site, board, thread]);

  // Refresh once the board is reachable, since only then can the core report that there is no such thread.
  useEffect(() => {
    if (boardIsLive) void refreshThread({ site, board, thread }).then(setProblem);
  }, [site, board, thread, boardIsLive]);

  return { view, problem, choose, refresh: () => refreshThread({ site, board, thread }).then(setProblem) };
}
