import type { Reach } from '#shared/model/board';
import { toProblem, type Problem } from '#shared/model/errors';
import type { Target } from '#shared/model/refs';
import type { BoardReader } from './web-board-reader';
import type { Pace } from './site-client';

/** Stands for the board itself among its threads. */
const BOARD = '';
/** After so many failures in a row, the wait stops doubling. */
const MOST_DOUBLINGS = 5;

/** How often a 404 that the board's list does not bear out is doubted. */
const DOUBTED_TIMES = 3;

export interface BoardWorld {
  reader: BoardReader;
  pace: Pace;
  /** The stored threads that are not gone. */
  standings(): { id: string; archived: number; following: number }[];
  onReach(): void;
  onProblem(thread: string, problem: Problem): void;
}

interface Progress {
  /** What the list said when it was last read, if it was on it. */
  stamp?: number;
  endedAt?: number;
  failures: number;
  problem?: Problem;
  underway?: Promise<void>;
  isAwaited?: boolean;
}

/** Decides what of a board to read when: its list in rounds, and a thread when the list shows that it has changed. */
export class FollowedBoard {
  readonly #world: BoardWorld;
  readonly #followers = new Set<Target>();
  readonly #progress = new Map<string, Progress>();
  #reach: Reach = { state: 'connecting' };
  #timer: NodeJS.Timeout | undefined;
  #hasCatalog = false;
  #isStopped = false;

  constructor(world: BoardWorld) {
    this.#world = world;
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
    // That may be a read of the short list, which is not the catalog.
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
    const { reader, pace, standings } = this.#world;
    const stored = new Map(standings().map((each) => [each.id, each]));
    const saved = this.#wantsCatalog()
      ? [...stored.values()].flatMap(({ id, following }) => (following ? id : []))
      : [];
    const now = performance.now();
    const waited = ({ endedAt = -Infinity, failures }: Progress, usualMs: number): boolean =>
      now - endedAt >= usualMs * 2 ** Math.min(failures, MOST_DOUBLINGS);

    const due = [...new Set([...this.#followedThreads(), ...saved])].filter((thread) => {
      const progress = this.#progressOf(thread);
      if (progress.endedAt === undefined) return true;
      // While the whole site is down, its list is enough to ask for.
      if (progress.problem) return this.#reach.state === 'live' && waited(progress, pace.list);
      if (!stored.has(thread) || stored.get(thread)?.archived) return false;
      const hasChanged = !reader.stamps || reader.stamps.get(thread) !== progress.stamp;
      return waited(progress, hasChanged ? pace.sameDocument : pace.recheck);
    });
    const isListDue = waited(this.#progressOf(BOARD), pace.list) || (this.#wantsCatalog() && !this.#hasCatalog);
    // One thread is read before its list, which is of no use yet. With more, the list saves reading each a second time.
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
    const { reader } = this.#world;
    const isFirst = progress.endedAt === undefined;
    let stamp = reader.stamps?.get(thread);
    // Asked until the moment that the request leaves, so the stamp is the last one known before it.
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
      else await reader.readList();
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
    if (problem && thread !== BOARD) this.#world.onProblem(thread, problem);
    if (JSON.stringify([this.#reach, progress.problem]) !== before) this.#world.onReach();
  }
}
