import { z } from 'zod';
import type { BoardRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';

/** The threads of a list as they were once shown, and the highest number among those of each board. */
export const orderSchema = z.object({ keys: z.array(z.string()), newest: z.record(z.string(), z.number()) });
export type Order = z.infer<typeof orderSchema>;

export interface HeldOrder<T> {
  threads: T[];
  /** The given order itself, unless a thread was let in. */
  order: Order;
  /** How many new threads are left out. */
  arrived: number;
  /** Whether the present order differs in any way. */
  isOutdated: boolean;
}

/** A thread names its board only in a list of several boards. */
export type OrderedThread = Thread & { board?: BoardRef };

// Each history entry stores an order, so keys have only the ends of ids.
const homeOf = ({ board }: OrderedThread): string => (board ? `${board.site} ${board.board.slice(-10)} ` : '');
const keyOf = (thread: OrderedThread): string => homeOf(thread) + thread.op.id.slice(-10);

export function orderOf(threads: readonly OrderedThread[]): Order {
  const newest: Order['newest'] = {};
  for (const thread of threads) newest[homeOf(thread)] = Math.max(newest[homeOf(thread)] ?? 0, thread.op.number ?? 0);
  return { keys: threads.map(keyOf), newest };
}

/** Puts the threads into an earlier order, and leaves out those that have been started since. */
export function holdOrder<T extends OrderedThread>(threads: readonly T[], earlier: Order | undefined): HeldOrder<T> {
  const places = new Map(earlier?.keys.map((key, index) => [key, index]));
  const isKnown = (thread: T): boolean => places.has(keyOf(thread));
  // A list whose threads have all gone has no place to keep, and the user expects to see a thread of their own.
  if (!earlier || !threads.some(isKnown) || threads.some((thread) => isNew(thread, earlier) && thread.op.own)) {
    const order = earlier && threads.length === 0 ? earlier : orderOf(threads);
    return { threads: [...threads], order, arrived: 0, isOutdated: false };
  }
  const lastKnown = threads.findLastIndex(isKnown);
  const placed: { thread: T; place: number }[] = [];
  // An older thread that appears, because it was unhidden or read late, follows its neighbour. So does one at the end.
  let neighbour = -1;
  let latest = -1;
  for (const [index, thread] of threads.entries()) {
    const place = places.get(keyOf(thread));
    if (place !== undefined) [neighbour, latest] = [place, Math.max(latest, place)];
    const isLetIn = !isNew(thread, earlier) || thread.op.verdict?.action === 'hide';
    if (place !== undefined) placed.push({ thread, place });
    else if (index > lastKnown) placed.push({ thread, place: latest + 0.5 });
    else if (isLetIn) placed.push({ thread, place: neighbour + 0.5 });
  }
  const shown = placed.sort((a, b) => a.place - b.place).map(({ thread }) => thread);
  return {
    threads: shown,
    order: shown.every(isKnown) ? earlier : { keys: shown.map(keyOf), newest: earlier.newest },
    arrived: threads.length - shown.length,
    isOutdated: threads.some((thread, index) => thread !== shown[index]),
  };

  function isNew(thread: T, { newest }: Order): boolean {
    return !isKnown(thread) && (thread.op.number ?? Infinity) > (newest[homeOf(thread)] ?? Infinity);
  }
}
