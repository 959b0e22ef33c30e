import { backoffMs } from '#shared/backoff';
import type { Reach } from '#shared/model/board';
import { toProblem, type Problem } from '#shared/model/errors';
import type { Target } from '#shared/model/refs';
import type { WebBoardReader } from './web-board-reader';
import type { Pace } from './site-client';

/** The key of the board's own list in the maps that are keyed by thread. */
const BOARD = '';
/** Each failure in a row doubles the usual wait between reads, up to this multiple. */
const MOST_SLOWDOWN = 32;

/** After this many failures, a thread's 404 is believed even if the board still lists the thread. */
const DOUBTED_TIMES = 3;

export interface PolledBoardParts {
  reader: WebBoardReader;
  pace: Pace;
  /** The stored threads that are not gone. */
  standings(): { id: string; archived: number; following: number }[];
  onReach(): void;
  onProblem(thread: string, problem: Problem): void;
}

interface Progress {
  /** The thread's change time in the board's list when the thread was last read, if it was listed. */
  stamp?: number;
  endedAt?: number;
  failures: number;
  problem?: Problem;
  underway?: Promise<void>;
  isAwaited?: boolean;
}

/** Schedules a board's reads: its thread list at intervals, and a thread when the list shows that it has changed. */
export class PolledBoard {
  readonly #parts: PolledBoardParts;
  readonly #followers = new Set<Target>();
  readonly #progress = new Map<string, Progress>();
  #reach: Reach = { state: 'connecting' };
  #timer: NodeJS.Timeout | undefined;
  #hasCatalog = false;
  #isStopped = false;

  constructor(parts: PolledBoardParts) {
    this.#parts = parts;
  }

  follow(target: Target): () => void {
    const follower = { ...target };
    this.#followers.add(follower);
    this.#planRound(0);
    return () => void this.#followers.delete(follower);
  }

  reach(thread?: string): Reach | undefined {
    if (!this.isFollowed) return undefined;
    const problem = thread === undefined ? undefined : this.#progress.get(thread)?.problem;
    return problem ? { state: 'failed', problem } : this.#reach;
  }

  get isFollowed(): boolean {
    return this.#followers.size > 0;
  }

  async refresh(thread: string = BOARD): Promise<void> {
    const progress = this.#progressOf(thread);
    progress.isAwaited = true;
    // A read that is underway may be of the short list, so wait for it and then read the catalog.
    if (thread === BOARD && !this.#wantsCatalog()) await progress.underway?.catch(() => undefined);
    await this.#read(thread, true).finally(() => (progress.isAwaited = false));
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
  }

  #wantsCatalog(): boolean {
    return [...this.#followers].some(({ thread }) => thread === undefined);
  }

  #followedThreads(): string[] {
    return [...this.#followers].flatMap(({ thread }) => thread ?? []);
  }

  #progressOf(thread: string): Progress {
    const progress = this.#progress.get(thread) ?? { failures: 0 };
    this.#progress.set(thread, progress);
    return progress;
  }

  #planRound(afterMs: number): void {
    clearTimeout(this.#timer);
    if (!this.#isStopped) this.#timer = setTimeout(() => this.#round(), afterMs).unref();
  }

  /** Starts whatever is due and not underway. */
  #round(): void {
    if (!this.isFollowed) return;
    const { reader, pace, standings } = this.#parts;
    const stored = new Map(standings().map((each) => [each.id, each]));
    const saved = this.#wantsCatalog()
      ? [...stored.values()].flatMap(({ id, following }) => (following ? id : []))
      : [];
    const now = performance.now();
    const waited = ({ endedAt = -Infinity, failures }: Progress, usualMs: number): boolean =>
      now - endedAt >= backoffMs(failures + 1, { firstMs: usualMs, longestMs: usualMs * MOST_SLOWDOWN });

    const due = [...new Set([...this.#followedThreads(), ...saved])].filter((thread) => {
      const progress = this.#progressOf(thread);
      if (progress.endedAt === undefined) return true;
      // While the whole site is down, only its list is retried.
      if (progress.problem) return this.#reach.state === 'live' && waited(progress, pace.list);
      if (!stored.has(thread) || stored.get(thread)?.archived) return false;
      const hasChanged = !reader.stamps || reader.stamps.get(thread) !== progress.stamp;
      return waited(progress, hasChanged ? pace.sameDocument : pace.recheck);
    });
    const isListDue = waited(this.#progressOf(BOARD), pace.list) || (this.#wantsCatalog() && !this.#hasCatalog);
    // A single due thread is read before the list. With more, reading the list first saves reading each twice.
    const order = due.length === 1 ? [...due, BOARD] : [BOARD, ...due];
    for (const each of order)
      if (each !== BOARD || isListDue) this.#read(each, this.#wantsCatalog()).catch(() => undefined);
    this.#planRound(pace.request);
  }

  #read(thread: string, withCatalog: boolean): Promise<void> {
    const progress = this.#progressOf(thread);
    return (progress.underway ??= this.#attempt(thread, progress, withCatalog).finally(() => {
      progress.underway = undefined;
      progress.endedAt = performance.now();
    }));
  }

  async #attempt(thread: string, progress: Progress, withCatalog: boolean): Promise<void> {
    const { reader } = this.#parts;
    const isFirst = progress.endedAt === undefined;
    let stamp = reader.stamps?.get(thread);
    // The pacer calls this until the request leaves, so `stamp` ends as the last one known before the request.
    const isAwaited = (): boolean => {
      stamp = reader.stamps?.get(thread);
      return progress.isAwaited === true || (isFirst && thread === BOARD);
    };
    const believesMissing = (): boolean =>
      progress.isAwaited === true || reader.stamps?.has(thread) === false || progress.failures >= DOUBTED_TIMES;
    try {
      if (thread !== BOARD) await reader.readThread(thread, isAwaited, believesMissing);
      else if (withCatalog)
        await reader.readCatalog(() => this.#followedThreads(), isAwaited).finally(() => (this.#hasCatalog = true));
      else await reader.readList(() => this.#followedThreads());
      Object.assign(progress, { stamp, failures: 0 });
      this.#note(thread, progress, undefined);
    } catch (error) {
      progress.failures++;
      this.#note(thread, progress, toProblem(error));
      throw error;
    }
  }

  #note(thread: string, progress: Progress, problem: Problem | undefined): void {
    if (this.#isStopped) return;
    const before = JSON.stringify([this.#reach, progress.problem]);
    progress.problem = problem;
    if (!problem) this.#reach = { state: 'live' };
    else if (thread === BOARD || this.#reach.state === 'connecting') this.#reach = { state: 'failed', problem };
    if (problem && thread !== BOARD) this.#parts.onProblem(thread, problem);
    if (JSON.stringify([this.#reach, progress.problem]) !== before) this.#parts.onReach();
  }
}
