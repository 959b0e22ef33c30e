import { threadTitle } from '#shared/markup/thread-title';
import type { ThreadRef } from '#shared/model/refs';
import type { Store } from '../store/store';

/** What a thread is called, or was when it was last stored. */
export function titleOf({ threads, places }: Store, ref: ThreadRef): string | undefined {
  const op = threads.byId(ref, ref.thread)?.post;
  return op ? threadTitle(op) : places.get(ref)?.title || undefined;
}
