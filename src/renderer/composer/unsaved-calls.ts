import type { z } from 'zod';
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { FiveleafError } from '#shared/model/errors';
import { isConnected, onEachConnection, reportUnlessDisconnected } from '../connection/core';

interface UnsavedCalls<T> {
  /** The latest value under each id that the core has not confirmed. Show it in place of the core's. */
  useUnsaved: UseBoundStore<StoreApi<Record<string, T>>>;
  put(id: string, value: T): void;
  /** Returns once the core has everything. */
  flush(): Promise<void>;
  start(): void;
}

/** Saves what is typed into a field at once, and keeps it in the browser's storage while the core is away. */
export function unsavedCalls<T>(
  prefix: string,
  schema: z.ZodType<T>,
  save: (value: T) => Promise<unknown>,
): UnsavedCalls<T> {
  const useUnsaved = create<Record<string, T>>(() => ({}));

  function forget(id: string, value: T): void {
    const { [id]: latest, ...others } = useUnsaved.getState();
    if (latest !== value) return;
    useUnsaved.setState(others, true);
    localStorage.removeItem(prefix + id);
  }

  async function send(id: string, value: T): Promise<void> {
    try {
      await save(value);
      forget(id, value);
    } catch (error) {
      const isMoot = error instanceof FiveleafError && ['not-found', 'conflict', 'bad-input'].includes(error.code);
      if (isMoot && isConnected()) forget(id, value);
      throw error;
    }
  }

  async function flush(): Promise<void> {
    await Promise.all(Object.entries(useUnsaved.getState()).map(([id, value]) => send(id, value)));
  }

  function put(id: string, value: T): void {
    useUnsaved.setState({ [id]: value });
    try {
      localStorage.setItem(prefix + id, JSON.stringify(value));
    } catch {
      // The browser's storage is full. An older copy left there would later overwrite a newer one in the core.
      localStorage.removeItem(prefix + id);
    }
    flush().catch(reportUnlessDisconnected);
  }

  function start(): void {
    for (const key of Object.keys(localStorage).filter((each) => each.startsWith(prefix))) {
      const { data } = schema.safeParse(JSON.parse(localStorage.getItem(key) ?? 'null'));
      if (data) useUnsaved.setState({ [key.slice(prefix.length)]: data });
    }
    onEachConnection(() => void flush().catch(reportUnlessDisconnected));
  }

  return { useUnsaved, put, flush, start };
}
