import { useCallback, useLayoutEffect, useMemo, useState } from 'react';
import { z } from 'zod';
import type { ViewState } from '#shared/model/watching';
import { changeViewState, useEntryState } from './router';

export const flagSchema = z.boolean();
export const textSchema = z.string();
export const countSchema = z.int().positive();

/** Stores a value with the current history entry. `undefined` removes it. */
export function setViewState(key: string, value: unknown): void {
  changeViewState((state) => without({ ...state, [key]: value }, (each) => each === key && value === undefined));
}

/** Removes the current history entry's values whose keys begin with `prefix`. */
export function forgetViewState(prefix: string): void {
  changeViewState((state) => without(state, (key) => key.startsWith(prefix)));
}

function without(state: ViewState, isDropped: (key: string) => boolean): ViewState {
  return Object.fromEntries(Object.entries(state).filter(([key]) => !isDropped(key)));
}

export function viewStateOf<T>(key: string, schema: z.ZodType<T>): T | undefined {
  return schema.safeParse(useEntryState.getState().state[key]).data;
}

/**
 * Like `useState`, for a JSON value that belongs to the history entry, so that Back, a tab and a restart keep it.
 * `schema` should be a constant. If `initial` is a function, such as one that reads the user's last choice, the entry
 * keeps its first result. With no key, the value belongs to the component.
 */
export function useViewState<T>(
  key: string | undefined,
  schema: z.ZodType<T>,
  initial: T | (() => T),
): [T, (value: T) => void] {
  const [own, setOwn] = useState<T>();
  const raw = useEntryState(({ state }) => (key === undefined ? undefined : state[key]));
  const stored = useMemo(() => (raw === undefined ? undefined : schema.safeParse(raw).data), [raw, schema]);
  const kept = key === undefined ? own : stored;
  const isComputed = initial instanceof Function;
  const value = kept !== undefined ? kept : isComputed ? initial() : initial;
  const set = useCallback((next: T): void => (key === undefined ? setOwn(next) : setViewState(key, next)), [key]);

  useLayoutEffect(() => {
    if (isComputed && key !== undefined && stored === undefined) setViewState(key, value);
  });
  return [value, set];
}
