import { useEffect, useState } from 'react';
import type { BoardView } from '#shared/model/board';
import { sameBoard, type BoardRef } from '#shared/model/refs';
import { call, follow } from '../connection/core';
import { keepReading } from '../connection/keep-reading';

interface BoardState {
  /** `threads` is absent unless they were asked for and have arrived. */
  view?: Pick<BoardView, 'board'> & Partial<BoardView>;
  error?: string;
}

/** What is stored of a board, kept fresh. The caller is keyed by the board, so the state is never another board's. */
export function useBoard({ site, board }: BoardRef, withThreads: boolean): BoardState {
  const [state, setState] = useState<BoardState>({});
  // A thread's view follows just its thread, which needs no network if it is saved.
  useEffect(() => (withThreads ? follow({ site, board }) : undefined), [site, board, withThreads]);

  useEffect(() => {
    const ref = { site, board };
    return keepReading<BoardState['view']>({
      read: async () => (withThreads ? call('board.get', ref) : { board: await call('board.describe', ref) }),
      isStale: (event) =>
        event.type === 'boards' || event.type === 'filters' || (event.type === 'board' && sameBoard(event.ref, ref)),
      show: (view) => setState({ view }),
      fail: (error) => setState(({ view }) => ({ view, error })),
    });
  }, [site, board, withThreads]);
  return state;
}
