import { threadTitle } from '#shared/markup/thread-title';
import type { ThreadRef } from '#shared/model/refs';
import type { Store } from '../store/store';

/** A thread's title from its stored opening post or, if that is gone, the title that was last recorded for it. */
export function storedThreadTitle({ threads, places }: Store, ref: ThreadRef): string | undefined {
  const op = threads.byId(ref, ref.thread)?.post;
  return op ? threadTitle(op) : places.get(ref)?.title || undefined;
}
