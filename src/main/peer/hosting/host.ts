import type { NewBoard } from '#shared/model/board';
import { FiveleafError, toProblem } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { withDeadline } from '../../process/deadlines';
import { Emitter } from '../../process/emitter';
import { describeForLog, type Log } from '../../process/log';
import type { IpfsEngine } from '../ipfs/engine';
import { boardFile, signerOf, storedBoards } from '../pkc/client';
import { LocalBoard } from '../pkc/local-board';
import { describePkcError } from '../pkc/problems';
import { toDetails } from '../pkc/records';
import { storedIpfsLinks } from '../pkc/stored-links';
import type { Pkc } from '../pkc/types';
import type { HostingEvent } from '../protocol';
import { challengeSettings } from './challenges';
import { FileKeeper } from './file-keeper';

/** Well inside the time that a peer waits for an answer. */
const CATCH_UP_MS = 4_000;

export interface HostParts {
  pkc: Pkc;
  engine: IpfsEngine;
  /** pkc-js's data folder. */
  folder: string;
  emit(event: HostingEvent): void;
  log: Log;
}

/** The boards that this node runs. */
export class Host {
  /** Fires with a board's address when it has started or stopped, or has come or gone. */
  readonly changes = new Emitter<string>();
  readonly #parts: HostParts;
  readonly #running = new Map<string, { board: LocalBoard; keeper: FileKeeper }>();
  readonly #failed = new Map<string, { keepFiles: boolean }>();

  constructor(parts: HostParts) {
    this.#parts = parts;
  }

  /** Starts every board whose key is in the data folder. One that fails does not hold up the others. */
  async resume(boardsWithoutFiles: readonly string[]): Promise<void> {
    const boards = storedBoards(this.#parts.folder);
    await Promise.allSettled(boards.map((address) => this.#resume(address, !boardsWithoutFiles.includes(address))));
  }

  /** Returns the address once the board has published its first record. `owner` is a private key. */
  async create({ title, description, challenge }: NewBoard, owner: string): Promise<string> {
    const { pkc, log } = this.#parts;
    const board = await LocalBoard.open(
      pkc,
      {
        title,
        ...(description && { description }),
        roles: { [(await signerOf(pkc, owner)).address]: { role: 'owner' } },
        // As on nearly all of 5chan: no two posts can be linked to each other, and there is no voting.
        features: { pseudonymityMode: 'per-reply', noUpvotes: true, noDownvotes: true },
        settings: { challenges: challengeSettings(challenge) },
      },
      log,
    );
    await this.#run(board, true);
    const late = (): Error =>
      new FiveleafError('internal', 'The board was made, but has not published yet. The log says why.');
    await withDeadline(LIMITS.reachSeconds, late, (signal) => board.whenFresh(signal));
    return board.community.address;
  }

  /** Whether the board's key is here, running or not. */
  has(address: string): boolean {
    return this.#running.has(address) || this.#failed.has(address);
  }

  runs(address: string): boolean {
    return this.#running.has(address);
  }

  /** The board, if it is hosted here. One that could not start gets another try, and throws if that fails too. */
  async board(address: string): Promise<LocalBoard | undefined> {
    const failed = this.#failed.get(address);
    if (failed) await this.#resume(address, failed.keepFiles);
    return this.#running.get(address)?.board;
  }

  setKeepFiles(address: string, keepFiles: boolean): void {
    if (this.#failed.has(address)) this.#failed.set(address, { keepFiles });
    const keeper = this.#running.get(address)?.keeper;
    if (!keeper) return;
    keeper.enabled = keepFiles;
    this.#reconcile(keeper);
  }

  /** A peer that has just connected may have files that are still missing. */
  retryMissingFiles(): void {
    for (const { keeper } of this.#running.values()) this.#reconcile(keeper);
  }

  async stop(): Promise<void> {
    await Promise.all(
      [...this.#running.values()].map(({ board, keeper }) => {
        keeper.stop();
        return board.stop();
      }),
    );
  }

  async #resume(address: string, keepFiles: boolean): Promise<void> {
    const { pkc, folder, log, emit } = this.#parts;
    try {
      await this.#run(await LocalBoard.open(pkc, { address }, log), keepFiles);
      this.#failed.delete(address);
    } catch (error) {
      const cause = `The board in ${boardFile(folder, address)} cannot be run: ${describePkcError(error)}.`;
      const failure = new FiveleafError(
        'internal',
        `${cause} If you have a backup of that file, put it there and try again.`,
      );
      this.#failed.set(address, { keepFiles });
      log(cause);
      emit({ type: 'hosting', board: address, state: 'failed', problem: toProblem(failure) });
      throw failure;
    }
  }

  async #run(board: LocalBoard, keepFiles: boolean): Promise<void> {
    const { engine, folder, emit, log } = this.#parts;
    const { community } = board;
    const { address } = community;
    const links = (): ReturnType<typeof storedIpfsLinks> => storedIpfsLinks(folder, address);
    const keeper = new FileKeeper(
      { engine, board: address, links, totalBytes: LIMITS.keptBytesPerBoard, log },
      keepFiles,
    );
    board.acceptances.listen(() => this.#reconcile(keeper));

    let announced = '';
    const announce = (): void => {
      const record = community.raw.communityIpfs;
      const event: HostingEvent = {
        type: 'hosting',
        board: address,
        state: 'running',
        details: record && toDetails(record),
      };
      if (JSON.stringify(event) !== announced) emit(event);
      announced = JSON.stringify(event);
    };
    board.changes.listen(announce);

    // A reader who asks just after a post was accepted should get a record that has it.
    engine.beforeAnsweringFor(address, () => board.whenFresh(AbortSignal.timeout(CATCH_UP_MS)).catch(() => undefined));

    await community.start();
    this.#running.set(address, { board, keeper });
    announce();
    this.changes.emit(address);
    this.#reconcile(keeper);
  }

  #reconcile(keeper: FileKeeper): void {
    keeper.reconcile().catch((error: unknown) => this.#parts.log(describeForLog(error)));
  }
}
