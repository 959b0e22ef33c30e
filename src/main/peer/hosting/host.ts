import type { NewBoard } from '#shared/model/board';
import { DEFAULT_BRAKES } from '#shared/model/brakes';
import { FiveleafError, toProblem } from '#shared/model/errors';
import { Emitter } from '#common/async/emitter';
import { Turns } from '#common/async/turns';
import { addressOfPrivateKey } from '#common/fivechan/keys';
import type { PeerConfig } from '#common/peer-protocol';
import {
  boardFile,
  describePkcError,
  explainBoardFileError,
  removeBoardFile,
  storedBoards,
  type HostedBoard,
} from '../pkc';
import { checkSettings } from '../wire/checks/settings-faults';
import { challengeSettings } from './challenges';
import { holderPrefix } from './file-keeper';
import { runBoard, type HostParts, type RunningBoard } from './running-board';

interface Hosted {
  keepFiles: boolean;
  /** Whether the owner has stopped the board. A board that is neither stopped nor running has failed. */
  stopped: boolean;
  running?: RunningBoard;
}

/** The boards whose keys this node has. */
export class Host {
  /** Fires with a board's address when it has started or stopped, or has come or gone. */
  readonly changes = new Emitter<string>();
  readonly #parts: HostParts;
  readonly #boards = new Map<string, Hosted>();
  /** Starting, stopping and deleting one board never overlap. */
  readonly #turns = new Turns();

  constructor(parts: HostParts) {
    this.#parts = parts;
  }

  /** Starts every board whose key is in the data folder. A board that fails does not hold up the others. */
  async resume({ boardsWithoutFiles, stoppedBoards }: PeerConfig): Promise<void> {
    await Promise.allSettled(
      storedBoards(this.#parts.folder).map((address) => {
        this.#boards.set(address, { keepFiles: !boardsWithoutFiles.includes(address), stopped: false });
        return this.setRunning(address, !stoppedBoards.includes(address));
      }),
    );
  }

  /** Returns the address once the board has published its first record. `owner` is a private key. */
  async create({ title, description, challenge, brakes }: NewBoard, owner: string): Promise<string> {
    const { runner, folder } = this.#parts;
    checkSettings({}, { title, description });
    const board = await runner.create({
      title,
      ...(description && { description }),
      roles: { [addressOfPrivateKey(owner)]: { role: 'owner' } },
      // As on nearly all of 5chan: no two posts can be linked to each other, and there is no voting.
      features: { pseudonymityMode: 'per-reply', noUpvotes: true, noDownvotes: true },
      settings: { challenges: challengeSettings(challenge) },
    });
    const { address } = board;
    let running: RunningBoard;
    try {
      running = await runBoard(this.#parts, board, true);
      if (brakes) running.brakes.set(DEFAULT_BRAKES);
    } catch (error) {
      // A board that never ran would otherwise come back at the next start.
      removeBoardFile(folder, address);
      throw error;
    }
    this.#boards.set(address, { keepFiles: true, stopped: false, running });
    this.changes.emit(address);
    await running.board.whenPublished();
    return address;
  }

  /** Starts a board whose database has just been put into the folder. The core hears of it only if it runs. */
  async adopt(address: string, keepFiles: boolean): Promise<HostedBoard> {
    const hosted: Hosted = { keepFiles, stopped: false };
    this.#boards.set(address, hosted);
    await this.#turns.take(address, async () => {
      const board = await this.#parts.runner.open(address);
      hosted.running = await runBoard(this.#parts, board, hosted.keepFiles);
      this.changes.emit(address);
    });
    return this.ownBoard(address);
  }

  /** Whether the board's key is here, running or not. */
  has(address: string): boolean {
    return this.#boards.has(address);
  }

  running(address: string): HostedBoard | undefined {
    return this.#boards.get(address)?.running?.board;
  }

  /** The board, if it is hosted here. Throws if it is stopped. A board that could not start gets another try first. */
  async board(address: string): Promise<HostedBoard | undefined> {
    const hosted = this.#boards.get(address);
    if (hosted && !hosted.running) await this.#turns.take(address, () => this.#start(address, hosted));
    if (hosted?.stopped) throw new FiveleafError('unreachable', 'The board is stopped.');
    return hosted?.running?.board;
  }

  async ownBoard(address: string): Promise<HostedBoard> {
    return (await this.ownRunning(address)).board;
  }

  async ownRunning(address: string): Promise<RunningBoard> {
    await this.board(address);
    const running = this.#boards.get(address)?.running;
    if (!running) throw notHosted();
    return running;
  }

  async setRunning(address: string, running: boolean): Promise<void> {
    await this.#turns.take(address, async () => {
      const hosted = this.#boards.get(address);
      if (!hosted) throw notHosted();
      hosted.stopped = !running;
      if (running) return this.#start(address, hosted);
      await this.#stop(hosted);
      this.#parts.emit({ type: 'hosting', board: address, state: 'stopped' });
      this.changes.emit(address);
    });
  }

  async delete(address: string): Promise<void> {
    const { engine, runner } = this.#parts;
    await this.#turns.take(address, async () => {
      const hosted = this.#boards.get(address);
      if (!hosted) throw notHosted();
      hosted.stopped = true;
      await this.#stop(hosted);
      await runner.delete(address);
      await Promise.all(engine.holds(holderPrefix(address)).map(({ holder }) => engine.release(holder)));
      this.#boards.delete(address);
      this.changes.emit(address);
    });
  }

  setKeepFiles(address: string, keepFiles: boolean): void {
    const hosted = this.#boards.get(address);
    if (!hosted) return;
    hosted.keepFiles = keepFiles;
    hosted.running?.keepFiles(keepFiles);
  }

  /** A peer that has just connected may have files that are still missing. */
  retryMissingFiles(): void {
    for (const { running } of this.#boards.values()) running?.keepFiles();
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#boards.values()].map((hosted) => this.#stop(Object.assign(hosted, { stopped: true }))));
  }

  async #stop(hosted: Hosted): Promise<void> {
    const { running } = hosted;
    hosted.running = undefined;
    await running?.stop();
  }

  async #start(address: string, hosted: Hosted): Promise<void> {
    const { runner, folder, log, emit } = this.#parts;
    if (hosted.running || hosted.stopped) return;
    try {
      hosted.running = await runBoard(this.#parts, await runner.open(address), hosted.keepFiles);
    } catch (error) {
      const cause = `The board in ${boardFile(folder, address)} cannot be run: ${describePkcError(error)}.`;
      const explained = explainBoardFileError(error, folder, address);
      const failure =
        explained instanceof FiveleafError
          ? explained
          : new FiveleafError('internal', `${cause} If you have a backup of that file, put it there and try again.`);
      log(failure.message);
      emit({ type: 'hosting', board: address, state: 'failed', problem: toProblem(failure) });
      throw failure;
    }
    this.changes.emit(address);
  }
}

function notHosted(): FiveleafError {
  return new FiveleafError('not-found', 'That board is not hosted here.');
}
