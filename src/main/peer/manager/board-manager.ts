import { existsSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { backoffMs } from '#shared/backoff';
import { FiveleafError, messageOf } from '#shared/model/errors';
import type { Lifecycle } from '#shared/model/lifecycle';
import type { BoardOverview, ManagedBoard, ManagerLogLine, ManagerPreview } from '#shared/model/manager';
import { boardFiles, type BoardFiles } from '#common/manager-files/locations';
import { lockBoard } from '#common/manager-files/lock';
import { nowInSeconds } from '#common/async/deadlines';
import { Emitter } from '#common/async/emitter';
import type { BoardPort, Boards, NodeChoice } from './board-port';
import { BoardState, checkCanRename, renameBoard } from './board-state';
import { ClockWatch } from './clock-watch';
import { Enforcer } from './enforcer';
import { Reporter } from './reporter';

const RECONNECTS = { firstMs: 1_000, longestMs: 15_000 };
const LONGEST_IDLE_MS = 60_000;
/** A pause lets a burst of posts share one step. A slower step gets a longer pause. */
const SETTLE = { leastMs: 100, mostMs: 2_000, timesTheLook: 10 };

export interface BoardManagerParts {
  folder: string;
  address: string;
  node: NodeChoice;
  boards: Boards;
  /** See `ConfigFolderOptions`. */
  sweepSeconds(): number | undefined;
  log(line: ManagerLogLine): void;
  onChange(): void;
}

/** Keeps one board under its rules: it takes the lock and connects, and does both again after any failure. */
export class BoardManager {
  /** Resolves when the first attempt has worked or failed. */
  readonly tried: Promise<void>;
  readonly node: NodeChoice;
  readonly #parts: BoardManagerParts;
  readonly #files: BoardFiles;
  readonly #reporter: Reporter;
  readonly #clock = new ClockWatch();
  readonly #stopping = new AbortController();
  readonly #nudges = new Emitter<void>();
  readonly #attempted = Promise.withResolvers<void>();
  readonly #finished: Promise<void>;
  #settings: Lifecycle;
  #status: Pick<ManagedBoard, 'state' | 'problem'> = { state: 'starting' };
  #updatedAt = nowInSeconds();
  #enforcer: Enforcer | undefined;
  #failures = 0;
  #nudged = false;
  /** True once the manager has stopped, which it does by itself if its config is removed. */
  isFinished = false;

  constructor(parts: BoardManagerParts, settings: Lifecycle) {
    this.#parts = parts;
    this.#settings = settings;
    this.node = parts.node;
    this.#files = boardFiles(parts.folder, parts.address);
    this.#reporter = new Reporter(parts.address, this.#files.journal, parts.log);
    this.tried = this.#attempted.promise;
    this.#finished = this.#keepRunning().finally(() => {
      this.isFinished = true;
      this.#attempted.resolve();
    });
  }

  status(): ManagedBoard {
    const { address, boards } = this.#parts;
    return { board: address, ...this.#status, hostedHere: boards.isHostedHere(address), updatedAt: this.#updatedAt };
  }

  /** Returns whether the settings have changed. */
  setSettings(settings: Lifecycle): boolean {
    if (JSON.stringify(settings) === JSON.stringify(this.#settings)) return false;
    this.#settings = settings;
    this.nudge();
    return true;
  }

  /** Makes the manager read the board, or try to reach it, now. */
  nudge(): void {
    this.#nudged = true;
    this.#nudges.emit();
  }

  overview(): BoardOverview | undefined {
    return this.#enforcer?.overview();
  }

  async preview(settings: Lifecycle): Promise<Omit<ManagerPreview, 'board'>> {
    await this.tried;
    if (!this.#enforcer) throw new FiveleafError('unreachable', this.#status.problem ?? 'The board is not running.');
    return this.#enforcer.preview(settings);
  }

  /** Resolves once the batch that is underway has ended and the lock is free. */
  stop(): Promise<void> {
    this.#stopping.abort();
    return this.#finished;
  }

  async #keepRunning(): Promise<void> {
    const { folder, address } = this.#parts;
    while (this.#isWanted()) {
      try {
        const renamedTo = await this.#runOnce();
        if (renamedTo === undefined) continue;
        renameBoard(folder, address, renamedTo);
        return this.#reporter.log('info', `board ${address} is now ${renamedTo}`);
      } catch (error) {
        if (!this.#isWanted()) return;
        if (messageOf(error) !== this.#status.problem) this.#reporter.notice(messageOf(error));
        this.#setStatus({ state: 'failed', problem: messageOf(error) });
        await this.#rest(backoffMs(++this.#failures, RECONNECTS), this.#stopping.signal);
      }
    }
  }

  /** Returns the board's new address, if a change of address ended the run. */
  async #runOnce(): Promise<string | undefined> {
    const { address, node, boards } = this.#parts;
    const unlock = lockBoard(this.#files);
    let port: BoardPort | undefined;
    try {
      const state = new BoardState(this.#files, address, (notice) => this.#reporter.notice(notice));
      port = await boards.open(address, { ...node, boardKey: state.boardKey });
      if (port.boardKey) state.setBoardKey(port.boardKey);
      port.changes.listen(() => {
        this.#updatedAt = nowInSeconds();
        this.nudge();
      });
      return await this.#enforce(
        port,
        new Enforcer({
          port,
          state,
          library: boards.library,
          clock: this.#clock,
          reporter: this.#reporter,
          settings: () => this.#settings,
        }),
      );
    } finally {
      this.#enforcer = undefined;
      await port?.close().catch(() => undefined);
      unlock();
    }
  }

  async #enforce(port: BoardPort, enforcer: Enforcer): Promise<string | undefined> {
    const { folder, address } = this.#parts;
    const ended = AbortSignal.any([this.#stopping.signal, port.lost]);
    let refusedName: string | undefined;
    let hasNews = true;
    await enforcer.ensureRole();
    this.#enforcer = enforcer;
    this.#updatedAt = nowInSeconds();
    this.#reporter.log('info', `board manager running for ${address}`);
    this.#setStatus({ state: 'running' });

    while (this.#isWanted()) {
      port.lost.throwIfAborted();
      if (port.address !== address && port.address !== refusedName) {
        try {
          checkCanRename(folder, port.address);
          return port.address;
        } catch (error) {
          // The manager stays in its old folder, and never writes into the folder of the new name.
          refusedName = port.address;
          this.#reporter.notice(messageOf(error));
        }
      }
      this.#nudged = false;
      const began = performance.now();
      const sweepSeconds = this.#parts.sweepSeconds();
      const restMs = await enforcer.step(ended, hasNews || sweepSeconds !== 0);
      const settleMs = Math.min(SETTLE.leastMs + (performance.now() - began) * SETTLE.timesTheLook, SETTLE.mostMs);
      this.#failures = 0;
      this.#parts.onChange();
      if (restMs <= 0) continue;
      hasNews = await this.#rest(Math.min(restMs, LONGEST_IDLE_MS, (sweepSeconds || Infinity) * 1000), ended);
      await delay(settleMs, undefined, { signal: ended }).catch(() => undefined);
      hasNews ||= this.#nudged;
    }
    return undefined;
  }

  /** Checks the config file itself, so that the manager does not act before `ConfigFolder` notices its removal. */
  #isWanted(): boolean {
    return !this.#stopping.signal.aborted && existsSync(this.#files.config);
  }

  /** Returns whether a nudge ended the rest. */
  async #rest(milliseconds: number, signal: AbortSignal): Promise<boolean> {
    const timeUp = new AbortController();
    const timer = setTimeout(() => timeUp.abort(), milliseconds);
    if (!this.#nudged) await this.#nudges.next(AbortSignal.any([signal, timeUp.signal])).catch(() => undefined);
    clearTimeout(timer);
    const wasNudged = this.#nudged;
    this.#nudged = false;
    return wasNudged;
  }

  #setStatus(status: Pick<ManagedBoard, 'state' | 'problem'>): void {
    this.#status = status;
    this.#attempted.resolve();
    this.#parts.onChange();
  }
}
