import type { ApiEvent } from '#shared/api/events';
import { messageOf } from '#shared/model/errors';
import { coalesce } from './coalesce';
import { isConnected, onEachConnection, onEvent } from './core';

interface Reading<T> {
  read: () => Promise<T>;
  isStale: (event: ApiEvent) => boolean;
  show: (value: T) => void;
  /** Not called for a lost connection: the frame reports that, and the read is repeated on reconnecting. */
  fail: (message: string) => void;
}

/**
 * Reads on each connection and after each event that `isStale` picks. Returns the function that stops reading. A result
 * that arrives after the stop is dropped, so that it cannot replace the result of a newer query.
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
