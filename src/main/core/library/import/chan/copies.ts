import { targetKey, type ThreadRef } from '#shared/model/refs';
import type { ImportTally } from '../tally';
import type { FoundThread } from './document';

/** The threads that one import has stored. A mirror has several copies of each, which are counted as one. */
export class ThreadCopies {
  /** The media ids of the files that no copy so far has had in full. */
  readonly absentFiles = new Set<string>();
  readonly #threads = new Map<string, { ref: ThreadRef; posts: Set<number>; isShort: boolean }>();
  /** By the number and the time of the opening post. */
  readonly #latest = new Map<string, ThreadRef>();

  note(ref: ThreadRef, { op, replies, isWhole, unreadable }: FoundThread): void {
    const thread = this.#threads.get(targetKey(ref)) ?? { ref, posts: new Set(), isShort: true };
    for (const { no } of [op, ...replies]) thread.posts.add(no);
    // Unreadable posts are reported by themselves.
    thread.isShort &&= !isWhole && unreadable === 0;
    this.#threads.set(targetKey(ref), thread);
    this.#latest.set(`${op.no} ${op.time}`, ref);
  }

  /** Where a thread with this number and time went. */
  placeOf({ op }: FoundThread): ThreadRef | undefined {
    return this.#latest.get(`${op.no} ${op.time}`);
  }

  countIn(tally: ImportTally): void {
    tally.counts.absent += this.absentFiles.size;
    for (const { ref, posts, isShort } of this.#threads.values()) {
      tally.add(ref, posts.size, false);
      if (isShort) tally.counts.incomplete++;
    }
  }
}
