import { useEffect } from 'react';
import { create } from 'zustand';
import { targetKey, type ThreadRef } from '#shared/model/refs';
import type { UnreadCounts } from '#shared/model/watching';
import { coalesce } from '../connection/coalesce';
import { call, onEachConnection, onEvent, reportUnlessDisconnected } from '../connection/core';

/** One entry for each mounted component that shows a count. All of them are asked for in one call. */
const wanted = new Set<ThreadRef>();
const useCounts = create<{ counts: ReadonlyMap<string, UnreadCounts | null> }>(() => ({ counts: new Map() }));

const read = coalesce(async () => {
  // The other components of this render get to add their threads first.
  await Promise.resolve();
  const threads = [...wanted];
  if (threads.length === 0) return;
  const answers = await call('news.threads', { threads });
  const before = useCounts.getState().counts;
  const counts = threads.map((ref, index): [string, UnreadCounts | null] => {
    const [old, now] = [before.get(targetKey(ref)), answers[index] ?? null];
    // Counts that did not change stay the same object, which spares their component a render.
    return [targetKey(ref), old && JSON.stringify(old) === JSON.stringify(now) ? old : now];
  });
  useCounts.setState({ counts: new Map(counts) });
}, reportUnlessDisconnected);

export function startCountingUnread(): void {
  onEachConnection(read);
  onEvent(({ type }) => type === 'watch' && read());
}

/** What is unread in a thread: `null` if it is neither watched nor visited, and `undefined` until that is known. */
export function useUnread({ site, board, thread }: ThreadRef): UnreadCounts | null | undefined {
  useEffect(() => {
    const ref = { site, board, thread };
    wanted.add(ref);
    read();
    return () => void wanted.delete(ref);
  }, [site, board, thread]);
  const key = targetKey({ site, board, thread });
  return useCounts(({ counts }) => counts.get(key));
}
