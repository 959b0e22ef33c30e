import type { ApiEvent } from '#shared/api/events';
import { messageOf } from '#shared/model/errors';
import { coalesce } from './coalesce';
import { isConnected, onEachConnection, onEvent } from './core';

interface Reading<T> {
  read: () => Promise<T>;
  isStale: (event: ApiEvent) => boolean;
  show: (value: T) => void;
  /** Losing the core is not a failure here: the frame reports that, and the read is made again. */
  fail: (message: string) => void;
}

/**
 * Reads on each connection and after each event that `isStale` picks. Returns the function that ends this. An answer
 * that comes later is dropped, since it would replace the answer to whatever is being asked by then.
 */
export function keepReading<T>({ read, isStale, show, fail }: Reading<T>): () => void {
  let isWanted = true;
  const ask = coalesce(
    async () => {
      if (isWanted) await read().then((value) => isWanted && show(value));
    },
    (error) => isWanted && isConnected() && fail(messageOf(error)),
  );
  const stops = [onEachConnection(ask), onEvent((event) => isStale(event) && ask())];
  return () => {
    isWanted = false;
    for (const stop of stops) stop();
  };
}
