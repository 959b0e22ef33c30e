import { useEffect, useState } from 'react';
import type { Board } from '#shared/model/board';
import { sameBoard } from '#shared/model/refs';
import { onEvent, useConnection } from '../connection/core';

/** Reports and the log change without the board's record changing. */
const POLL_MS = 30_000;
/** A flood changes the board many times a second. */
const GATHER_MS = 500;

/** A value that changes whenever what staff see of the board may have, and a function that changes it. */
export function useRevision({ site, board, hosting, reach }: Board): [string, () => void] {
  const [count, setCount] = useState(0);
  const connection = useConnection(({ state }) => state);
  useEffect(() => {
    let gathering: number | undefined;
    function revise(): void {
      gathering = undefined;
      setCount((last) => last + 1);
    }
    const poll = setInterval(revise, POLL_MS);
    const stop = onEvent((event) => {
      if (event.type === 'board' && sameBoard(event.ref, { site, board })) gathering ??= setTimeout(revise, GATHER_MS);
    });
    return () => {
      stop();
      clearInterval(poll);
      clearTimeout(gathering);
    };
  }, [site, board]);
  const parts = [count, connection, reach?.state, hosting?.state, hosting?.queued, hosting?.reported];
  return [parts.join(), () => setCount((last) => last + 1)];
}
