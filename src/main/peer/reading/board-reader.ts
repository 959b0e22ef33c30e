import { FiveleafError, messageOf, toProblem } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { nowInSeconds } from '#common/async/deadlines';
import { giveWay } from '#common/async/slices';
import { Turns } from '#common/async/turns';
import type { Doubts, RepliesRecord, WholeThread } from '#common/records';
import { toDetails } from './board-details';
import type { Following, ReadingEvent } from '#common/peer-protocol';
import { roomOf } from './board-room';
import type { BoardCopy, BoardSource } from './board-source';
import { embeddedReplies } from './embedded-replies';
import { PageMemory } from './page-memory';
import { PageWalk, type Listed } from './pages';
import { whenNothingPrecedes, withPrecedence } from './precedence';
import { proofOf, toKept, toPost } from './records';
import { bumpRulesOf } from './sorts';
import { inPublishedOrder, revisionOf, toThread } from './threads';
import { fetchUnlistedThread } from './unlisted-thread';

const WITHDRAWN_WAIT_MS = 3_000;
/** A thread that is about to be purged is looked for longer, since this is its last chance. */
const LAST_LOOK_MS = 15_000;
/** After this long, the pages that have arrived are shown while the rest is waited for. */
const SHOW_PART_MS = 3_000;
const CLOCK_SLACK_SECONDS = 300;
/** On a board this small, the replies that come inside the thread list are read with it. */
const MOST_REPLIES_WITH_LISTING = 200;
const LISTING = 'listing';

/** A read that waits for its turn, and the failure that it has waited behind. */
interface Waiter {
  key: string;
  failure?: { copy: BoardCopy | undefined; error: unknown };
}

/** Turns a board's records into events: its thread list first, then the replies of each thread that has changed. */
export class BoardReader {
  readonly #source: BoardSource;
  readonly #emit: (event: ReadingEvent) => void;
  readonly #stopping = new AbortController();
  /** Reads of the thread list, and of each thread, are queued so that a slow read never overwrites a newer one. */
  readonly #turns = new Turns();
  readonly #waiting = new Set<Waiter>();
  /** The last record whose thread list was read, and that list. */
  #listing: { copy: BoardCopy; threads: Map<string, Listed>; isForgotten?: true } | undefined;
  #followed: readonly string[] = [];
  /** The revision of each thread that the core has. */
  #revisions = new Map<string, string>();
  readonly #askedAbout = new Set<string>();
  #sweeps = 0;
  /** For the thread list, and for each followed thread. */
  readonly #memories = new Map([[LISTING, new PageMemory()]]);
  /** When the board published the record that the core has. */
  #storedAt = 0;

  constructor(source: BoardSource, emit: (event: ReadingEvent) => void) {
    this.#source = source;
    this.#emit = (event) => {
      if (!this.#stopping.signal.aborted) emit(event);
    };
  }

  get #board(): string {
    return this.#source.address;
  }

  follow({ threads, revisions, publishedAt = 0 }: Following): void {
    this.#followed = threads;
    for (const key of this.#memories.keys()) if (key !== LISTING && !threads.includes(key)) this.#memories.delete(key);
    this.#storedAt = publishedAt;
    this.#revisions = new Map(Object.entries(revisions));
    if (this.#listing) void this.#sweep();
  }

  /** Has the next reads send the thread list and these threads again, although the record is the same. */
  forget(threads: readonly string[]): void {
    if (this.#listing) this.#listing.isForgotten = true;
    for (const thread of threads) {
      this.#revisions.delete(thread);
      this.#askedAbout.delete(thread);
    }
  }

  /** Reads the thread list of the record at hand, and sets off the reading of the threads. */
  async readListing(): Promise<void> {
    const reading = this.#inTurn(
      LISTING,
      () => this.#source.copy,
      async () => {
        const { copy } = this.#source;
        if (!copy || (copy.cid === this.#listing?.copy.cid && !this.#listing.isForgotten)) return;
        // A peer that replays an old record could otherwise make newer threads seem purged.
        if (copy.record.updatedAt < Math.min(this.#storedAt, nowInSeconds()) - CLOCK_SLACK_SECONDS) {
          throw new FiveleafError(
            'unreachable',
            'Only a record older than your stored copy is to be had. Its host may be offline.',
          );
        }
        const walk = new PageWalk(this.#source, copy, this.#memories.get(LISTING));
        // A catalog that is opened is painted from the first page, while the rest is fetched.
        if (!this.#listing)
          walk.onPage = (): void => {
            walk.onPage = undefined;
            this.#sendListing(copy, walk);
          };
        await this.#walk(
          'the board',
          walk,
          (signal) => walk.threads(signal),
          () => this.#sendListing(copy, walk),
        );
        const listed = this.#sendListing(copy, walk);
        this.#listing = { copy, threads: new Map(listed.map(({ entry }) => [entry.id, entry])) };
        const embedded = listed.reduce((sum, { embedded = 0 }) => sum + embedded, 0);
        if (this.#followed.length > 0 || embedded > MOST_REPLIES_WITH_LISTING) return;
        for (const { entry, embedded } of listed) if (embedded !== undefined) await this.#readOrReport(entry.id);
      },
    );
    await withPrecedence(reading);
    void this.#sweep();
  }

  /** Reads a thread that somebody is waiting for. */
  readThread(thread: string): Promise<void> {
    return withPrecedence(this.#readThread(thread));
  }

  /** Reads a thread with its deleted and removed posts, listed or not. Throws unless it gets every reply. */
  readWhole(thread: string): Promise<WholeThread | null> {
    const read = async (): Promise<WholeThread | null> => {
      if (!this.#listing) throw new FiveleafError('unreachable', 'The board has not published a record yet.');
      const { copy, threads } = this.#listing;
      const entry =
        threads.get(thread) ??
        (await fetchUnlistedThread(this.#source, copy, thread, AbortSignal.timeout(LAST_LOOK_MS)));
      if (!entry) return null;
      const walk = new PageWalk(this.#source, copy);
      await this.#walk('the thread', walk, (signal) => walk.replies(entry, signal));
      const shortfall = shortfallOf(entry, walk);
      if (shortfall) throw shortfall;
      return {
        thread: toThread(entry, copy.record),
        replies: repliesOf(entry, walk, copy, true),
        kept: [entry, ...walk.found.values()].flatMap((each) => {
          const kept = toKept(each, copy.record);
          return kept ? { ...kept, proof: proofOf(each, copy) } : [];
        }),
      };
    };
    return withPrecedence(this.#turns.take(thread, read));
  }

  stop(): void {
    this.#stopping.abort();
  }

  async #readThread(thread: string): Promise<void> {
    await this.#inTurn(
      thread,
      () => this.#listing?.copy,
      async () => {
        if (!this.#listing) return;
        const { copy, threads } = this.#listing;
        const entry = threads.get(thread);
        if (!entry) return this.#askAboutUnlisted(thread, copy);
        this.#askedAbout.delete(thread);
        await this.#readReplies(entry, copy);
      },
    );
  }

  /** A read that has waited behind a failed read of the same record fails with it, or their time limits would add up. */
  #inTurn(key: string, copyOf: () => BoardCopy | undefined, read: () => Promise<void>): Promise<void> {
    const waiter: Waiter = { key };
    this.#waiting.add(waiter);
    return this.#turns.take(key, async () => {
      const copy = copyOf();
      this.#waiting.delete(waiter);
      if (waiter.failure && waiter.failure.copy === copy) throw waiter.failure.error;
      await read().catch((error: unknown) => {
        for (const other of this.#waiting) if (other.key === key) other.failure = { copy, error };
        throw error;
      });
    });
  }

  /**
   * Returns the threads that were sent, each with the number of its replies if they all came inside it. Deleted threads
   * are left out, even if a board's custom sort lists them.
   */
  #sendListing(copy: BoardCopy, walk: PageWalk): { entry: Listed; embedded?: number }[] {
    const { record, key, signer } = copy;
    const listed = [...walk.found.values()]
      .map((entry) => {
        const replies = entry.update && embeddedReplies(record, entry.update.replies);
        return { entry, thread: toThread(entry, record, replies), embedded: replies?.length };
      })
      .filter(({ thread }) => !thread.op.removal);
    const [entries, threads] = [listed.map(({ entry }) => entry), listed.map(({ thread }) => thread)];
    const bumpLimit = bumpRulesOf(record)?.limit;
    const isShort = walk.fault && walk.unsureBefore === Infinity;
    this.#emit({
      type: 'listing',
      board: this.#board,
      details: {
        ...toDetails(record),
        room: roomOf(entries, bumpLimit),
        bumpLimit,
        ...(this.#source.isThroughNode && { hostCalls: undefined }),
        ...(key !== signer && { delegation: { anchor: key, minter: signer } }),
        ...(isShort && { leftOut: `Some threads could not be read. ${walk.fault?.message}` }),
      },
      threads: walk.isBumpOrder ? inPublishedOrder(threads) : threads,
      publishedAt: record.updatedAt,
      doubts: doubtsOf(walk),
    });
    return listed;
  }

  async #readReplies(entry: Listed, copy: BoardCopy): Promise<void> {
    const revision = revisionOf(entry);
    if (this.#revisions.get(entry.id) === revision) return;
    if (this.#followed.includes(entry.id) && !this.#memories.has(entry.id))
      this.#memories.set(entry.id, new PageMemory());
    const walk = new PageWalk(this.#source, copy, this.#memories.get(entry.id));
    const send = (isWhole: boolean): void =>
      this.#emit({ type: 'replies', board: this.#board, ...repliesOf(entry, walk, copy, isWhole) });
    await this.#walk(
      'the thread',
      walk,
      (signal) => walk.replies(entry, signal),
      () => send(false),
    );
    const shortfall = shortfallOf(entry, walk);
    send(!shortfall);
    if (shortfall) throw shortfall;
    this.#revisions.set(entry.id, revision);
  }

  async #readOrReport(thread: string): Promise<void> {
    await this.#readThread(thread).catch((error: unknown) =>
      this.#emit({ type: 'thread-problem', board: this.#board, thread, problem: toProblem(error) }),
    );
    // Threads that come inside the record need no I/O, so thousands in a row would block the process.
    await giveWay();
  }

  /** Reads the followed threads, then the others for the index, until a newer sweep takes over. */
  async #sweep(): Promise<void> {
    const sweep = ++this.#sweeps;
    await withPrecedence(Promise.all(this.#followed.map((thread) => this.#readOrReport(thread))));
    for (const [thread, entry] of this.#listing?.threads ?? []) {
      if (!entry.update || this.#revisions.get(thread) === revisionOf(entry)) continue;
      await whenNothingPrecedes();
      if (sweep !== this.#sweeps || this.#stopping.signal.aborted) return;
      await this.#readOrReport(thread);
    }
  }

  async #askAboutUnlisted(thread: string, copy: BoardCopy): Promise<void> {
    this.#revisions.delete(thread);
    if (this.#askedAbout.has(thread)) return;
    this.#askedAbout.add(thread);
    const entry = await fetchUnlistedThread(this.#source, copy, thread, AbortSignal.timeout(WITHDRAWN_WAIT_MS));
    const op = entry && { ...toPost(entry, copy.record), proof: proofOf(entry, copy) };
    if (op?.removal && !this.#listing?.threads.has(thread)) this.#emit({ type: 'withdrawn', board: this.#board, op });
  }

  /** Runs a walk while its pages keep coming. If that is slow or fails, `sendPart` passes on what has been found. */
  async #walk(
    what: string,
    walk: PageWalk,
    work: (signal: AbortSignal) => Promise<void>,
    sendPart?: () => void,
  ): Promise<void> {
    const sendAny = (): void =>
      walk.found.size > 0 && walk.found.size <= LIMITS.threadReplies ? sendPart?.() : undefined;
    const slow = setTimeout(sendAny, SHOW_PART_MS);
    try {
      await walk.whileComing(what, this.#stopping.signal, work);
    } catch (error) {
      sendAny();
      if (error instanceof FiveleafError) throw error;
      throw new FiveleafError('unreachable', `Part of ${what} could not be fetched: ${messageOf(error).slice(0, 200)}`);
    } finally {
      clearTimeout(slow);
    }
  }
}

function repliesOf(entry: Listed, walk: PageWalk, copy: BoardCopy, isWhole: boolean): RepliesRecord {
  return {
    thread: entry.id,
    revision: isWhole ? revisionOf(entry) : undefined,
    replies: [...walk.found.values()].map((reply) => ({ ...toPost(reply, copy.record), proof: proofOf(reply, copy) })),
    proof: proofOf(entry, copy),
    doubts: doubtsOf(walk),
  };
}

/** Why a walk lacks some of a thread's replies. Two sorts that each failed partway may together still have them all. */
function shortfallOf({ update }: Listed, { fault, unsureBefore, found }: PageWalk): FiveleafError | undefined {
  const isShort = unsureBefore === Infinity && found.size < (update?.replyCount ?? 0);
  return fault && isShort
    ? new FiveleafError(fault.code, `Some replies could not be read. ${fault.message}`)
    : undefined;
}

function doubtsOf({ spared, unsureBefore }: PageWalk): Doubts {
  return { spared, before: Math.min(unsureBefore, Number.MAX_SAFE_INTEGER) };
}
