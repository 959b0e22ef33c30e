import { useEffect } from 'react';
import { z } from 'zod';
import { boardOf, sameBoard, targetKey, type BoardRef, type ThreadRef } from '#shared/model/refs';
import { useCommand } from '../commands/registry';
import { call, reportUnlessDisconnected } from '../connection/core';
import { keepReading } from '../connection/keep-reading';
import { useEntryState, useRouter } from '../navigation/router';
import { setViewState, viewStateOf } from '../navigation/view-state';

// The core forgets that a thread is new as soon as its board is looked at. The marks live on in the history entry.

const idsSchema = z.array(z.string());
const keyOf = (board: BoardRef): string => `new-threads:${targetKey(boardOf(board))}`;

/** Adds to the current entry's marks, drops those of threads that are no longer listed, and returns the rest. */
function keepMarks(board: BoardRef, added: readonly string[], listed?: readonly string[]): string[] {
  const before = viewStateOf(keyOf(board), idsSchema) ?? [];
  const kept = new Set(listed ?? [...before, ...added]);
  const marks = [...new Set([...before, ...added])].filter((id) => kept.has(id));
  if (marks.join() !== before.join()) setViewState(keyOf(board), marks.length > 0 ? marks : undefined);
  return marks;
}

/** Looks at the board while the window is visible. Returns the function that stops this. */
function lookAt(board: BoardRef): () => void {
  let stop: (() => void) | undefined;
  function followVisibility(): void {
    stop?.();
    if (document.visibilityState !== 'visible') return;
    stop = keepReading({
      read: () => call('news.board', board),
      isStale: (event) => event.type === 'board' && sameBoard(event.ref, board),
      show: (news) => {
        if (!news) return;
        keepMarks(board, news.fresh, news.listed);
        call('news.noteSeen', { ...board, threads: news.listed }).catch(reportUnlessDisconnected);
      },
      fail: reportUnlessDisconnected,
    });
  }
  followVisibility();
  document.addEventListener('visibilitychange', followVisibility);
  return () => {
    stop?.();
    document.removeEventListener('visibilitychange', followVisibility);
  };
}

/** Hands the marks on to the next entry, so that they last from the index to the catalog and from page to page. */
function carryMarks(board: BoardRef): () => void {
  return useEntryState.subscribe(({ state }, { state: before }) => {
    const marks = idsSchema.safeParse(before[keyOf(board)]).data;
    if (!marks || state[keyOf(board)] !== undefined) return;
    const { moves } = useRouter.getState();
    // The router publishes the new route just after the new entry's state.
    queueMicrotask(() => {
      const { route, moves: now } = useRouter.getState();
      const isListing = (route.view === 'index' || route.view === 'catalog') && sameBoard(route, board);
      if (now !== moves && isListing) keepMarks(board, marks);
    });
  });
}

/** Counts the view as a look at the board, and marks the threads that are new since the last one. */
export function useBoardLook(ref: BoardRef | undefined): void {
  const { site, board } = ref ?? {};
  useEffect(() => {
    if (site === undefined || board === undefined) return undefined;
    const stops = [lookAt({ site, board }), carryMarks({ site, board })];
    return () => stops.forEach((stop) => stop());
  }, [site, board]);
}

export function useIsNewThread(ref: ThreadRef): boolean {
  const key = keyOf(ref);
  return useEntryState(({ state: { [key]: marks } }) => Array.isArray(marks) && marks.includes(ref.thread));
}

/** On a board's own page, Mark as read takes the marks off its new threads. */
export function useClearingOfNewMarks(board: BoardRef | undefined): void {
  useCommand('markRead', () => board && setViewState(keyOf(board), undefined), board !== undefined);
}
