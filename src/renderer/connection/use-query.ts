import { useEffect, useEffectEvent, useState } from 'react';
import type { ApiEvent } from '#shared/api/events';
import type { Method, Params, Result } from '#shared/api/methods';
import { messageOf } from '#shared/model/errors';
import { coalesce } from './coalesce';
import { call, isConnected, onEachConnection, onEvent } from './core';

export interface Query<T> {
  /** The last answer. It stays while a later call fails. */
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
  const reload = async (): Promise<void> => setState({ value: await call(method, params) });
  const load = useEffectEvent(reload);
  const concerns = useEffectEvent(isStale);
  const asked = JSON.stringify(params);

  useEffect(() => {
    const read = coalesce(
      () => load(),
      (error) => {
        if (isConnected()) setState(({ value }) => ({ value, error: messageOf(error) }));
      },
    );
    const stops = [
      onEachConnection(read),
      onEvent((event) => {
        if (concerns(event)) read();
      }),
    ];
    return () => stops.forEach((stop) => stop());
  }, [asked]);
  return { ...state, reload };
}
