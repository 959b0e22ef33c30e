import { bumpLimitOf, type Lifecycle } from '#shared/model/lifecycle';
import type { BoardOverview, ManagerAction, ManagerPreview } from '#shared/model/manager';
import { addressOfPrivateKey } from '#common/fivechan/keys';
import { nowInSeconds } from '#common/async/deadlines';
import type { BoardPort } from './board-port';
import type { BoardState } from './board-state';
import type { ClockWatch } from './clock-watch';
import { Executor } from './executor';
import { hasLostPosts, type ThreadFacts } from './facts';
import { followClock } from './follow-clock';
import type { LibraryLink } from './library-link';
import { overviewOf, plan, previewOf, purgeTime, roomOf, ruleBehind, updateTimers } from './planner';
import type { Reporter } from './reporter';

export interface EnforcerParts {
  port: BoardPort;
  state: BoardState;
  library: LibraryLink;
  clock: ClockWatch;
  reporter: Reporter;
  settings(): Lifecycle;
}

/**
 * Placeholder facts for a thread with a purge countdown that a remote board no longer shows. It may have been purged by
 * hand, or be hidden since the board changed its address. The countdown goes on, since purging twice is harmless.
 */
function outOfSight(id: string): ThreadFacts {
  return {
    id,
    timestamp: 0,
    title: () => '',
    pinned: false,
    archived: true,
    unlisted: true,
    replyCount: 0,
    storedReplies: 0,
    bump: [0, 0],
    purgeable: [],
  };
}

/** Applies the rules to one board, for as long as one port to it lasts. */
export class Enforcer {
  readonly #parts: EnforcerParts;
  readonly #executor: Executor;
  #moderator = '';
  #threads: ThreadFacts[] = [];
  /** Posts have been taken down, and threads that those pushed off may still have to come back. */
  #isRecovering = false;
  /** The settings whose bump limit has been written into the board's sorts. */
  #written: Lifecycle | undefined;

  constructor(parts: EnforcerParts) {
    this.#parts = parts;
    this.#executor = new Executor({
      send: (action) => this.#carryOut(action),
      record: (action, failure) => parts.reporter.action(action, failure),
      now: () => performance.now(),
    });
  }

  /** Someone may take the manager's moderator role away at any time, so it is checked before every batch. */
  async ensureRole(): Promise<void> {
    const { port, state, reporter } = this.#parts;
    this.#moderator ||= addressOfPrivateKey(state.privateKey);
    if (await port.ensureModerator(this.#moderator))
      reporter.log('info', `adding moderator role for ${this.#moderator} on ${port.address}`);
  }

  /**
   * Looks at the board and carries out one batch. Returns how many milliseconds may pass until the next step. Without
   * `mayExpire`, it purges no thread whose retention is over.
   */
  async step(signal: AbortSignal, mayExpire: boolean): Promise<number> {
    const { port, state, clock, reporter } = this.#parts;
    await this.ensureRole();
    const settings = this.#parts.settings();
    await this.#writeBumpLimit(settings);
    const { isOrderPending } = port;
    port.setRoom?.(roomOf(settings, port.noArchive));
    const takedowns = port.takedowns?.();
    const earlier = this.#threads;
    this.#threads = await this.#look();
    this.#isRecovering = takedowns?.areUnsettled ?? (this.#isRecovering || hasLostPosts(earlier, this.#threads));
    if (signal.aborted || settings !== this.#parts.settings()) return 0;
    // The time is read once, and nothing is awaited before `plan`, so that no clock jump can come in between.
    const now = nowInSeconds();
    const notice = followClock(state, now, clock.takeJump());
    if (notice) reporter.notice(notice);
    state.setTimers(updateTimers(this.#threads, state.timers, now));
    if (port.isRemote) state.setKnownThreads(this.#threads.map(({ id }) => id));

    const actions = plan(this.#withReturning(settings), state.timers, settings, now, port.noArchive).filter(
      ({ rule }) => !(rule === 'capacity' && isOrderPending) && (rule !== 'retention' || mayExpire),
    );
    if (!isOrderPending && !actions.some(({ kind }) => kind === 'unarchive')) {
      this.#isRecovering = false;
      takedowns?.settle();
    }
    if ((await this.#executor.run(actions)) > 0) return 0;
    const purges = [...state.timers.values()].map((at) => purgeTime(at, settings)).filter((at) => at > now);
    return purges.reduce((soonest, at) => Math.min(soonest, at * 1000 - Date.now()), this.#executor.nextRetryMs());
  }

  async preview(settings: Lifecycle): Promise<Omit<ManagerPreview, 'board'>> {
    const { port, state } = this.#parts;
    const limit = bumpLimitOf(settings);
    const threads = await this.#look(limit === bumpLimitOf(this.#parts.settings()) ? undefined : { limit });
    return previewOf(threads, state.timers, settings, nowInSeconds(), port.noArchive);
  }

  overview(): BoardOverview {
    return {
      ...overviewOf(this.#threads, this.#parts.state.timers, this.#parts.settings(), this.#parts.port.noArchive),
      moderator: this.#moderator,
    };
  }

  /** A remote board does not say who archived a thread, so there the reason has to tell. */
  #withReturning(settings: Lifecycle): ThreadFacts[] {
    if (!this.#isRecovering) return this.#threads;
    const isOurs = (thread: ThreadFacts): boolean =>
      thread.archivedBy === undefined
        ? Boolean(thread.reason && ruleBehind(thread, settings))
        : thread.archivedBy === this.#moderator;
    return this.#threads.map((thread) => ({ ...thread, mayReturn: thread.archived && isOurs(thread) }));
  }

  async #carryOut(action: ManagerAction): Promise<void> {
    const { port, state, library, settings } = this.#parts;
    const board = port.boardKey ?? port.address;
    if (action.kind === 'purge' && settings().saveBeforePurge) {
      const thread = this.#threads.find(({ id, purgeable }) =>
        [id, ...purgeable.map((post) => post.id)].includes(action.postId),
      );
      // Only a thread that is `outOfSight` has no date.
      await library.save(board, thread?.id ?? action.postId, thread?.timestamp === 0);
      // Saving takes a while, in which someone may have pinned, bumped or unarchived the thread.
      const isDue = (await this.preview(settings())).actions.some(
        ({ kind, postId }) => kind === 'purge' && postId === action.postId,
      );
      if (!isDue) throw new Error('It was no longer due once it had been saved.');
    }
    await port.moderate(action, state.privateKey);
    if (action.kind === 'purge') library.notePurged(board, action.postId);
  }

  /** Writes the limit once for each change of settings, or two managers of one board would undo each other for ever. */
  async #writeBumpLimit(settings: Lifecycle): Promise<void> {
    if (settings === this.#written) return;
    const { port, reporter } = this.#parts;
    const hasLimit = await port.setBumpLimit(bumpLimitOf(settings));
    this.#written = settings;
    if (!hasLimit && settings.enabled.bumpLimit && (settings.atBumpLimit === 'sink' || port.noArchive))
      reporter.notice(
        `No thread sinks at ${settings.bumpLimit} replies: the manager cannot set that limit in this board’s sorts.`,
      );
  }

  async #look(previewed?: { limit: number | undefined }): Promise<ThreadFacts[]> {
    const { port, state } = this.#parts;
    const threads = await port.threads([...new Set([...state.knownThreads, ...state.timers.keys()])], previewed);
    if (!port.isRemote) return threads;
    const found = new Set(threads.map(({ id }) => id));
    return this.#executor.catchUp([
      ...threads,
      ...[...state.timers.keys()].filter((id) => !found.has(id)).map(outOfSight),
    ]);
  }
}
