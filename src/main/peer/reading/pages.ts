import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import { formatBytes, LIMITS } from '#shared/model/limits';
import { describeStall, withHeadway, withSilence, type Moved, type Stall } from '#common/async/headway';
import { giveWay } from '#common/async/slices';
import { RECORD_BYTES } from '../wire/board-record';
import { cidOfComment } from '../wire/comment';
import { verifyEntry, type BadEntry, type Entry } from '../wire/entry';
import { cidSchema, whereMalformed } from '../wire/shapes';
import { whyHidden } from '../wire/why-hidden';
import type { BoardCopy, FetchedPage, PageRequest, PageSource } from './board-source';
import type { PageMemory } from './page-memory';
import { hasWholeSort, sortsOf, type Sort } from './sorts';

/** Each page may be twice as large as the one before, up to this size. */
const LARGEST_PAGE_BYTES = 32 * RECORD_BYTES;
/** How many entries are verified side by side. */
const ENTRIES_PER_BATCH = 16;

export const pageSchema = z.object({ comments: z.array(z.unknown()), nextCid: cidSchema.optional() });

export type Listed = Entry | BadEntry;

/** Whether retrying with the same record is pointless. After a timeout it is not. */
function isFinal(error: unknown): error is FiveleafError {
  return error instanceof FiveleafError && ['unsupported', 'too-large', 'refused'].includes(error.code);
}

/** One read of a board's threads, a thread's replies or the approval queue. A failure keeps the posts found so far. */
export class PageWalk {
  /** The posts by id, in the order of the pages. */
  readonly found = new Map<string, Listed>();
  /** Why some pages could not be used. */
  fault: FiveleafError | undefined;
  /** Whether `found` is in the board's bump order. */
  isBumpOrder = false;
  /** A post from before this time may be missing from `found` although the board has it. */
  unsureBefore = Infinity;
  /** Called after each page that is not the last of its sort. */
  onPage: (() => void) | undefined;
  readonly #source: PageSource;
  readonly #copy: BoardCopy;
  readonly #memory: PageMemory | undefined;
  #bytes = 0;
  #doubt = 0;
  #moved: Moved | undefined;

  constructor(source: PageSource, copy: BoardCopy, memory?: PageMemory) {
    this.#memory = memory;
    memory?.beginRead();
    this.#source = source;
    this.#copy = copy;
  }

  /**
   * The ids under which the core may have good copies of the posts that failed verification. It must not drop those.
   */
  get spared(): string[] {
    return [...this.found.values()].flatMap((entry) => (entry.fault === undefined ? [] : (entry.idOfContent ?? [])));
  }

  /** Runs one of the reads below for as long as pages keep coming. `what` names their owner in the error. */
  whileComing(
    what: string,
    signal: AbortSignal | undefined,
    read: (signal: AbortSignal) => Promise<void>,
  ): Promise<void> {
    const stalled = (stall: Stall, bytes: number): Error =>
      new FiveleafError(
        'unreachable',
        bytes === 0
          ? `The pages of ${what} did not arrive within ${stall.seconds} seconds.`
          : `The download of the pages of ${what} ${describeStall(stall, { bytes })}.`,
      );
    return withHeadway({ rules: withSilence(LIMITS.pagesSeconds), stalled, signal }, (headway) => {
      this.#moved = headway.moved;
      return read(headway.signal);
    });
  }

  async threads(signal: AbortSignal): Promise<void> {
    const sorts = sortsOf(this.#copy.record, 'posts', this.#copy.record.posts);
    this.isBumpOrder = sorts[0]?.bump !== undefined;
    await this.#readSorts(sorts, 'threads', undefined, signal);
    this.#finish();
  }

  /** Every reply in the thread, from every page and depth. */
  async replies(thread: Listed, signal: AbortSignal): Promise<void> {
    const parents = new Set<Listed>([thread]);
    for (const { id, update } of parents) {
      if (!update) this.#doubt = Infinity;
      if (update?.replies === undefined) continue;
      try {
        const sorts = sortsOf(this.#copy.record, 'replies', update.replies);
        for (const child of await this.#readSorts(sorts, { post: id }, thread.id, signal)) parents.add(child);
      } catch (error) {
        if (this.found.size > LIMITS.threadReplies) throw error;
        this.#note(error);
        this.#doubt = Infinity;
      }
    }
    // A sort that drops a removed reply drops the live ones under it too, and only the thread's count shows that.
    if (
      this.#doubt === 0 &&
      !hasWholeSort(this.#copy.record, 'replies') &&
      this.found.size < (thread.update?.replyCount ?? 0)
    ) {
      this.#note(new FiveleafError('unsupported', 'The board publishes no list that has them all.'));
      this.#doubt = Infinity;
    }
    this.#finish();
  }

  async queue(signal: AbortSignal): Promise<void> {
    const cid = this.#copy.record.modQueue?.pageCids.pendingApproval;
    if (cid === undefined) return;
    for await (const entry of this.#entriesOf({ cid }, 'queue', false, signal)) this.#add(entry);
  }

  /**
   * Reads the first sort that holds everything, or else all of them. Returns the posts whose replies are still to be
   * read.
   */
  async #readSorts(
    sorts: Sort[],
    of: PageRequest['of'],
    thread: string | undefined,
    signal: AbortSignal,
  ): Promise<Listed[]> {
    const parents: Listed[] = [];
    let [isWhole, hasFailed] = [false, false];
    for (const sort of sorts) {
      if (isWhole && !sort.isWhole) break;
      try {
        const isProved = await this.#readSort(sort, of, thread, parents, signal);
        isWhole ||= sort.isWhole;
        // A flat sort cuts the replies out of signed updates. Then a nested sort is read too, so that a saved copy can
        // be verified.
        if (isWhole && isProved) break;
      } catch (error) {
        if (this.found.size > LIMITS.threadReplies) throw error;
        this.#note(error);
        hasFailed = true;
      } finally {
        if (!isWhole && sorts.length > 1) this.isBumpOrder = false;
      }
    }
    if (!isWhole) this.#doubt = Math.max(this.#doubt, hasFailed ? Infinity : this.#startOfWindow(sorts, thread));
    return parents;
  }

  /** Returns whether each post came with its own proof. */
  async #readSort(
    sort: Sort,
    of: PageRequest['of'],
    thread: string | undefined,
    parents: Listed[],
    signal: AbortSignal,
  ): Promise<boolean> {
    let isProved = true;
    const mayBeRebuilt = sort.isFlat || !this.#copy.record.pageSorts;
    for await (const verified of this.#entriesOf(sort.first, of, mayBeRebuilt, signal)) {
      const entry = await placed(verified, thread);
      if (entry.update && whyHidden(entry.update) === 'queue') continue;
      if (!entry.update) this.#doubt = Infinity;
      if (sort.isFlat && entry.fault === undefined && !entry.isProved) isProved = false;
      if (this.#add(entry) && !sort.isFlat) parents.push(entry);
    }
    return isProved;
  }

  #finish(): void {
    this.unsureBefore = this.#doubt;
    this.#memory?.endRead();
  }

  /** On a board that publishes only recent posts, the time before which its pages say nothing. */
  #startOfWindow(sorts: Sort[], thread: string | undefined): number {
    const { record } = this.#copy;
    if (hasWholeSort(record, thread === undefined ? 'posts' : 'replies')) return 0;
    return record.updatedAt - Math.max(0, ...sorts.map(({ window }) => window ?? Infinity));
  }

  /** Returns whether the entry is new, or better than the one found earlier. */
  #add(entry: Listed): boolean {
    const earlier = this.found.get(entry.id);
    const worth = (each: Listed): number => (each.fault === undefined ? 1 + Number(each.isProved) : 0);
    if (earlier && worth(earlier) >= worth(entry)) return false;
    if (this.found.set(entry.id, entry).size <= LIMITS.threadReplies) return true;
    throw new FiveleafError('too-large', `The list has more than ${LIMITS.threadReplies.toLocaleString('en')} posts.`);
  }

  #note(error: unknown): void {
    if (!isFinal(error)) throw error;
    this.fault ??= error;
  }

  async *#entriesOf(
    first: Sort['first'],
    of: PageRequest['of'],
    mayBeRebuilt: boolean,
    signal: AbortSignal,
  ): AsyncGenerator<Listed> {
    const verify = (json: unknown): Promise<Listed> =>
      this.#memory?.entry(json, this.#copy, mayBeRebuilt) ?? verifyEntry(json, this.#copy, mayBeRebuilt);
    let maxBytes = RECORD_BYTES;
    let next: Promise<unknown> | undefined =
      'page' in first ? Promise.resolve(first.page) : this.#fetch({ cid: first.cid, maxBytes, of }, signal);
    while (next) {
      const { data: page, error } = pageSchema.safeParse(await next);
      if (error) throw new FiveleafError('unsupported', `A page is malformed (${whereMalformed(error)}).`);
      // The next page travels while this one is verified. If it fails, that is thrown when its turn comes.
      maxBytes = Math.min(2 * maxBytes, LARGEST_PAGE_BYTES);
      next = page.nextCid === undefined ? undefined : this.#fetch({ cid: page.nextCid, maxBytes, of }, signal);
      next?.catch(() => undefined);
      for (let start = 0; start < page.comments.length; start += ENTRIES_PER_BATCH) {
        await giveWay();
        signal.throwIfAborted();
        yield* await Promise.all(page.comments.slice(start, start + ENTRIES_PER_BATCH).map(verify));
      }
      if (next) this.onPage?.();
    }
  }

  async #fetch(request: PageRequest, signal: AbortSignal): Promise<unknown> {
    if (this.#bytes > LIMITS.listBytes)
      throw new FiveleafError('too-large', `The pages add up to more than ${formatBytes(LIMITS.listBytes)}.`);
    let told = 0;
    const moved: Moved = (bytes) => {
      told += bytes;
      this.#moved?.(bytes);
    };
    const fetch = (): Promise<FetchedPage> => this.#source.fetchPage(request, signal, moved);
    const page = await (this.#memory?.page(request.cid, request.maxBytes, fetch) ?? fetch()).catch((error: unknown) => {
      if (!(error instanceof FiveleafError && error.code === 'too-large')) throw error;
      throw new FiveleafError('too-large', 'A page is larger than the protocol allows.');
    });
    this.#bytes += page.bytes;
    // A PKC RPC node tells nothing of a page until it has all of it.
    this.#moved?.(page.bytes - told);
    return page.json;
  }
}

/**
 * Marks a valid post that is listed in the wrong thread as faulty. It gets another id there, so that it cannot
 * overwrite the same post in its own thread.
 */
async function placed(entry: Listed, thread: string | undefined): Promise<Listed> {
  if (entry.fault !== undefined) return entry;
  const { depth, postCid, timestamp } = entry.comment;
  if (thread === undefined ? depth === 0 : depth > 0 && postCid === thread) return entry;
  const update = { ...entry.update, number: undefined, replies: undefined };
  return { id: await cidOfComment([entry.id, thread]), fault: 'it belongs to another thread', update, timestamp };
}
