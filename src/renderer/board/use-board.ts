import { useEffect, useState } from 'react';
import type { BoardView } from '#shared/model/board';
import { sameBoard, type BoardRef } from '#shared/model/refs';
import { call, follow } from '../connection/core';
import { keepReading } from '../connection/keep-reading';

interface BoardState {
  /** `threads` is absent unless `withThreads` is set and the threads have arrived. */
  view?: Pick<BoardView, 'board'> & Partial<BoardView>;
  error?: string;
}

/** The stored board, kept up to date. The calling component must have the board as its React key. */
export function useBoard({ site, board }: BoardRef, withThreads: boolean): BoardState {
  const [state, setState] = useState<BoardState>({});
  // A thread's view follows only its thread, because a saved thread needs no network.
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
