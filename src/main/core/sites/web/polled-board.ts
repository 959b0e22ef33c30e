import { backoffMs } from '#shared/backoff';
import type { Reach } from '#shared/model/board';
import { toProblem, type Problem } from '#shared/model/errors';
import type { Target } from '#shared/model/refs';
import type { Standing } from '../../store/thread-reader';
import type { Interest } from '../site';
import { ListReader, type Listing } from './list-reader';
import type { ReaderParts } from './reader-parts';
import type { Pace, Rank } from './site-client';
import { WebThreadReader, type ThreadAnswer } from './web-thread-reader';

/** The keys of the board's own lists in the maps that are keyed by thread. */
const BOARD = '';
const ARCHIVE = 'archive';
/** Each failure in a row doubles the usual wait between reads, up to this multiple. */
const MOST_SLOWDOWN = 32;
/** A thread with no sign of a change is still read after this many times the usual wait. */
const QUIET_SLOWDOWN = 12;
/** A thread's 404, or a copy that seems old, is believed once it has come this many times. */
const DOUBTED_TIMES = 3;
/** A catalog is large, so for a board's tab in the background it is read after this many times the usual wait. */
const TAB_SLOWDOWN = 4;

export interface PolledBoardParts extends ReaderParts {
  pace: Pace;
  onReach(): void;
  onProblem(thread: string, problem: Problem): void;
}

interface Follower extends Target {
  interest: Interest;
}

interface Progress {
  endedAt?: number;
  failures: number;
  /** How many copies in a row have seemed older than the list. */
  doubts: number;
  problem?: Problem;
  underway?: Promise<void>;
  /** How many callers wait for the read. */
  awaited: number;
  /** Nothing says that the thread has changed. */
  isRecheck?: boolean;
}

/** Schedules a board's reads: its thread list at intervals, and a thread when the list shows that it has changed. */
export class PolledBoard {
  readonly #parts: PolledBoardParts;
  readonly #lists: ListReader;
  readonly #threads: WebThreadReader;
  readonly #followers = new Set<Follower>();
  readonly #progress = new Map<string, Progress>();
  readonly #beganAt = performance.now();
  /** The threads that a saved board lacks, although its archive has them. */
  #missed: string[] = [];
  #reach: Reach = { state: 'connecting' };
  #timer: NodeJS.Timeout | undefined;
  /** When the catalog was last asked for, by the monotonic clock. */
  #catalogAt: number | undefined;
  #isStopped = false;

  constructor(parts: PolledBoardParts) {
    this.#parts = parts;
    this.#lists = new ListReader(parts);
    this.#threads = new WebThreadReader(parts);
  }

  follow(target: Target, interest: Interest): () => void {
    const follower = { ...target, interest };
    this.#followers.add(follower);
    this.#planRound(0);
    return () => void this.#followers.delete(follower);
  }

  reach(thread?: string): Reach | undefined {
    if (!this.isFollowed) return undefined;
    const problem = thread === undefined ? undefined : this.#progress.get(thread)?.problem;
    return problem ? { state: 'failed', problem } : this.#reach;
  }

  get listOrder(): string[] | undefined {
    return this.#lists.listings && [...this.#lists.listings.keys()];
  }

  get isFollowed(): boolean {
    return this.#active().length > 0;
  }

  async refresh(thread: string = BOARD): Promise<void> {
    const progress = this.#progressOf(thread);
    progress.awaited++;
    try {
      // A read that is underway may be of the short list, so wait for it and then read the catalog.
      if (thread === BOARD && !this.#wantsCatalog()) await progress.underway?.catch(() => undefined);
      await this.#read(thread, true);
    } finally {
      progress.awaited--;
    }
  }

  /** Reads those of the threads that the list shows to have changed, and what a saved board missed, at no one's cost. */
  async refreshChanged(threads: readonly string[]): Promise<void> {
    await this.#read(ARCHIVE, true).catch(() => undefined);
    const stored = this.#standings();
    const changed = threads.filter((thread) => this.#hasChanged(thread, stored.get(thread)));
    for (const thread of [...changed, ...this.#missed]) await this.#read(thread, true);
  }

  /** The board's archived threads, newest first. */
  async archive(): Promise<string[]> {
    await this.refresh(ARCHIVE);
    return this.#lists.archive ?? [];
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
  }

  #active(): Follower[] {
    return [...this.#followers].filter(({ interest }) => interest !== 'passive');
  }

  #wantsCatalog(): boolean {
    const isStale = performance.now() - (this.#catalogAt ?? -Infinity) >= this.#parts.pace.list * TAB_SLOWDOWN;
    return this.#active().some(({ thread, interest }) => thread === undefined && (interest !== 'tab' || isStale));
  }

  #followedThreads(): string[] {
    return this.#active().flatMap(({ thread }) => thread ?? []);
  }

  #isViewed(key: string): boolean {
    return [...this.#followers].some(
      ({ thread = BOARD, interest }) => thread === key && (interest === 'viewed' || interest === 'passive'),
    );
  }

  #standings(): Map<string, Standing> {
    const { store, ref } = this.#parts;
    return new Map(store.threads.standings(ref).map((each) => [each.id, each]));
  }

  #progressOf(thread: string): Progress {
    const progress = this.#progress.get(thread) ?? { failures: 0, doubts: 0, awaited: 0 };
    this.#progress.set(thread, progress);
    return progress;
  }

  #rankOf(key: string, { awaited, isRecheck }: Progress): Rank {
    if (awaited > 0 || this.#isViewed(key)) return 'viewed';
    if (key === BOARD || key === ARCHIVE) return 'list';
    if (isRecheck) return 'recheck';
    return [...this.#followers].some(({ thread }) => thread === key) ? 'followed' : 'savedBoard';
  }

  #hasChanged(thread: string, standing: Standing | undefined): boolean {
    const { listings } = this.#lists;
    return !listings || (listings.get(thread)?.stamp ?? '') !== standing?.listedAs;
  }

  #planRound(afterMs: number): void {
    clearTimeout(this.#timer);
    if (!this.#isStopped) this.#timer = setTimeout(() => this.#round(), afterMs).unref();
  }

  /** Starts whatever is due and not underway. */
  #round(): void {
    if (!this.isFollowed) return;
    const { pace, store, ref } = this.#parts;
    const stored = this.#standings();
    const saved = this.#wantsCatalog()
      ? [...stored.values()].flatMap(({ id, following }) => (following ? id : []))
      : [];
    const wanted = new Set([...this.#followedThreads(), ...saved, ...this.#missed]);
    const due = [...wanted].filter((thread) => this.#isDue(thread, stored.get(thread)));
    const needsList = this.#wantsCatalog() || this.#followedThreads().length > 0;
    const isListDue =
      (needsList && this.#hasWaited(BOARD, pace.list)) || (this.#wantsCatalog() && this.#catalogAt === undefined);
    const isArchiveDue =
      this.#lists.listings && this.#hasWaited(ARCHIVE, pace.recheck) && store.savedBoards.levelOf(ref) !== undefined;
    for (const each of [...(isListDue ? [BOARD] : []), ...(isArchiveDue ? [ARCHIVE] : []), ...due])
      this.#read(each, this.#wantsCatalog()).catch(() => undefined);
    for (const [key, { underway, awaited }] of this.#progress)
      if (key !== BOARD && key !== ARCHIVE && !wanted.has(key) && !underway && !awaited) this.#progress.delete(key);
    this.#planRound(pace.request);
  }

  #hasWaited(key: string, usualMs: number, since: number = -Infinity): boolean {
    const { endedAt = since, failures } = this.#progressOf(key);
    const wait = backoffMs(failures + 1, { firstMs: usualMs, longestMs: usualMs * MOST_SLOWDOWN });
    return performance.now() - endedAt >= wait;
  }

  #isDue(thread: string, standing: Standing | undefined): boolean {
    const { pace, kind } = this.#parts;
    const progress = this.#progressOf(thread);
    const [isFirst, isViewed] = [progress.endedAt === undefined, this.#isViewed(thread)];
    // While the whole site is down, only its list is retried.
    if (progress.problem) return this.#reach.state === 'live' && this.#hasWaited(thread, pace.list);
    if (isFirst && isViewed) return true;
    // The list goes first, since it may show that the thread need not be read.
    if (this.#progressOf(BOARD).endedAt === undefined && !this.#lists.listings) return false;
    if (!standing || standing.archived) return isFirst && !standing?.listedAs;
    const hasChanged = this.#hasChanged(thread, standing);
    progress.isRecheck = !hasChanged;
    if (hasChanged) return this.#hasWaited(thread, pace.sameDocument);
    // A catalog does not show a deleted file or an edit, although the site writes it anew. A short list shows both.
    const { listings, rewrittenAt } = this.#lists;
    if (isViewed && !kind.listPath) return this.#hasWaited(thread, pace.list);
    const isQuiet = listings?.has(thread) && (kind.listPath || rewrittenAt <= (progress.endedAt ?? -Infinity));
    return this.#hasWaited(thread, pace.recheck * (isQuiet ? QUIET_SLOWDOWN : 1), this.#beganAt);
  }

  #read(key: string, withCatalog: boolean): Promise<void> {
    const progress = this.#progressOf(key);
    return (progress.underway ??= this.#attempt(key, progress, withCatalog).finally(() => {
      progress.underway = undefined;
      progress.endedAt = performance.now();
    }));
  }

  async #attempt(key: string, progress: Progress, withCatalog: boolean): Promise<void> {
    const rank = (): Rank => this.#rankOf(key, progress);
    const followed = (): string[] => this.#followedThreads();
    try {
      if (key === ARCHIVE) await this.#readArchive(rank);
      else if (key !== BOARD) await this.#readThread(key, progress);
      else if (withCatalog)
        await this.#lists.readCatalog(followed, rank).finally(() => (this.#catalogAt = performance.now()));
      else await this.#lists.readList(followed, rank);
      progress.failures = 0;
      this.#note(key, progress, undefined);
    } catch (error) {
      progress.failures++;
      this.#note(key, progress, toProblem(error));
      throw error;
    }
  }

  async #readArchive(rank: () => Rank): Promise<void> {
    const { store, ref } = this.#parts;
    await this.#lists.readArchive(rank);
    const { archive = [], listings } = this.#lists;
    if (!listings) return;
    const newest = [...archive, ...listings.keys()].reduce((best, thread) => Math.max(best, Number(thread)), 0);
    this.#missed = store.siteThreads.missedInArchive(ref, archive, newest);
  }

  async #readThread(thread: string, progress: Progress): Promise<void> {
    const { store, ref } = this.#parts;
    let listings = this.#lists.listings;
    // The pacer calls this until the request leaves, so `listings` ends as the last known before the request.
    let hasLeft = false;
    const rank = (): Rank => {
      if (!hasLeft) listings = this.#lists.listings;
      return this.#rankOf(thread, progress);
    };
    const believesMissing = (): boolean =>
      progress.awaited > 0 || this.#lists.listings?.has(thread) === false || progress.failures >= DOUBTED_TIMES;
    const answer = await this.#threads.read(thread, { rank, believesMissing, onAnswer: () => (hasLeft = true) });
    if (!answer) return;
    const listing = listings?.get(thread);
    progress.doubts = seemsOld(answer, listing) ? progress.doubts + 1 : 0;
    const isSettled = progress.doubts % DOUBTED_TIMES === 0;
    store.siteThreads.noteListedAs({ ...ref, thread }, isSettled && listings ? (listing?.stamp ?? '') : null);
  }

  #note(key: string, progress: Progress, problem: Problem | undefined): void {
    if (this.#isStopped || key === ARCHIVE) return;
    const before = JSON.stringify([this.#reach, progress.problem]);
    progress.problem = problem;
    if (!problem) this.#reach = { state: 'live' };
    else if (key === BOARD || this.#reach.state === 'connecting') this.#reach = { state: 'failed', problem };
    if (problem && key !== BOARD) this.#parts.onProblem(key, problem);
    if (JSON.stringify([this.#reach, progress.problem]) !== before) this.#parts.onReach();
  }
}

/** A site's cache may hold a thread's document for longer than its list. */
function seemsOld({ replies, isDoubted }: ThreadAnswer, listing: Listing | undefined): boolean {
  return isDoubted === true || (replies !== undefined && replies !== (listing?.replies ?? replies));
}
