import { useEffect, useEffectEvent, useLayoutEffect, useMemo, useState } from 'react';
import { z } from 'zod';
import type { Board } from '#shared/model/board';
import { pageElement } from '../frame/page';
import { markJump } from '../navigation/router';
import { flagSchema, setViewState, useViewState } from '../navigation/view-state';
import { holdOrder, orderOf, orderSchema, type HeldOrder, type OrderedThread } from './hold-order';

const keptSchema = orderSchema.extend({ basis: z.string() }).optional();

const FILLING = 'filling';

/** Lets the current entry's list follow its board until the reader begins to read, as the sample board fills itself. */
export function expectThreads(): void {
  setViewState(FILLING, true);
}

export interface SteadyOrder<T> extends HeldOrder<T> {
  /** Shows the threads in their present order, from the top. Back returns to the old order. */
  renew: () => void;
}

/**
 * Keeps the threads of some boards in the order in which the history entry first showed them. A new `basis`, such as another
 * sort, starts again. With `continues`, a new entry takes over the last one's order, as a further page of a list must.
 */
export function useSteadyOrder<T extends OrderedThread>(
  boards: readonly Board[],
  threads: readonly T[],
  basis: string,
  continues = false,
): SteadyOrder<T> {
  const [stored, store] = useViewState('order', keptSchema, undefined);
  const kept = stored?.basis === basis ? stored : undefined;
  const [last, setLast] = useState(kept);
  if (kept && kept !== last) setLast(kept);
  const order = kept ?? (continues ? last : undefined);
  const held = useMemo(() => holdOrder(threads, order), [threads, order]);
  const keep = useEffectEvent((): void => store({ ...held.order, basis }));
  const [isFilling] = useViewState(FILLING, flagSchema, false);
  // The stored list may be days old, so the board's first answer replaces it unless the reader has begun to read.
  const isConnecting = boards.some(({ reach }) => !reach || reach.state === 'connecting');
  const isAwaited = !order && (threads.length === 0 || isConnecting || isFilling);

  useLayoutEffect(() => {
    if (!isAwaited && held.order !== kept) keep();
  }, [held, kept, isAwaited]);

  useEffect(() => {
    if (!isAwaited) return undefined;
    const listening = new AbortController();
    for (const type of ['scroll', 'pointerdown', 'keydown'])
      pageElement()?.addEventListener(type, () => keep(), { passive: true, signal: listening.signal });
    return () => listening.abort();
  }, [isAwaited]);

  function renew(): void {
    markJump();
    store({ ...orderOf(threads), basis });
    pageElement()?.scrollTo(0, 0);
  }
  return { ...held, renew };
}
