import { useEffect, useEffectEvent, useRef, useState } from 'react';
import type { ApiEvent } from '#shared/api/events';
import type { Method, Params, Result } from '#shared/api/methods';
import { call } from './core';
import { keepReading } from './keep-reading';

export interface Query<T> {
  /** The last successful result. A later call that fails does not clear it. */
  value?: T;
  error?: string;
  /** Asks again, and returns once `value` is the new answer. */
  reload: () => Promise<void>;
}

/** A call's answer, asked for again when the `params` change and after each event that `isStale` picks. */
export function useQuery<M extends Method>(
  method: M,
  params: Params<M>,
  isStale: (event: ApiEvent) => boolean,
): Query<Result<M>> {
  const [state, setState] = useState<{ value?: Result<M>; error?: string }>({});
  const read = useEffectEvent(() => call(method, params));
  const concerns = useEffectEvent(isStale);
  const asked = JSON.stringify(params);
  const lastAsked = useRef(asked);

  useEffect(() => {
    lastAsked.current = asked;
    return keepReading({
      read: () => read(),
      isStale: (event) => concerns(event),
      show: (value) => setState({ value }),
      fail: (error) => setState(({ value }) => ({ value, error })),
    });
  }, [asked]);

  async function reload(): Promise<void> {
    const value = await call(method, params);
    if (lastAsked.current === asked) setState({ value });
  }
  return { ...state, reload };
}
