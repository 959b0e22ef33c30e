import { FiveleafError, toProblem } from '#shared/model/errors';
import type { IpfsEngine } from '../ipfs/engine';
import type { BoardSource } from '../pkc/board-source';
import { RemoteBoard } from '../pkc/remote-board';
import type { Pkc } from '../pkc/types';
import type { ReadingEvent } from '../protocol';
import { FollowedBoard } from './followed-board';

export interface FollowingParts {
  pkc: Pkc;
  engine: IpfsEngine;
  /** The board, if it runs here. Throws if it should and does not. */
  hosted(address: string): Promise<BoardSource | undefined>;
  emit(event: ReadingEvent): void;
}

export class FollowedBoards {
  readonly #parts: FollowingParts;
  readonly #boards = new Map<string, Promise<FollowedBoard>>();

  readonly #threads = new Map<string, string[]>();

  constructor(parts: FollowingParts) {
    this.#parts = parts;
  }

  async follow(address: string, threads: string[], revisions: Record<string, string>): Promise<void> {
    const opening = this.#boards.get(address)?.catch(() => this.#open(address)) ?? this.#open(address);
    this.#boards.set(address, opening);
    this.#threads.set(address, threads);
    (await opening).reader.follow(threads, revisions);
  }

  async get(address: string): Promise<FollowedBoard> {
    const board = await this.#boards.get(address);
    if (!board) throw new FiveleafError('internal', `The board ${address} is not being followed.`);
    return board;
  }

  async unfollow(address: string): Promise<void> {
    const opening = this.#boards.get(address);
    this.#boards.delete(address);
    this.#threads.delete(address);
    await close(await opening?.catch(() => undefined));
  }

  /** For when a board has started or stopped here: it is read from `source` now, or not from here at all. */
  renew(address: string, source: BoardSource | undefined): void {
    const renewed = this.#boards
      .get(address)
      ?.catch(() => undefined)
      .then(async (board) => {
        if (board && board.source === source) return board;
        await close(board);
        const fresh = await this.#open(address);
        fresh.reader.follow(this.#threads.get(address) ?? [], {});
        return fresh;
      });
    if (!renewed) return;
    this.#boards.set(address, renewed);
    // Opening has reported the failure as the board's reach.
    renewed.catch(() => undefined);
  }

  /** A connection has come or gone, and with it perhaps a board. */
  checkAll(): void {
    for (const opening of this.#boards.values()) opening.then((board) => board.checkSoon()).catch(() => undefined);
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#boards.keys()].map((address) => this.unfollow(address)));
  }

  async #open(address: string): Promise<FollowedBoard> {
    const { pkc, engine, emit } = this.#parts;
    try {
      const source = (await this.#parts.hosted(address)) ?? (await RemoteBoard.open(pkc, engine, address));
      return new FollowedBoard({ pkc, source, emit, hasPeers: () => engine.network().connectedCount > 0 });
    } catch (error) {
      emit({ type: 'reach', board: address, reach: { state: 'failed', problem: toProblem(error) } });
      throw error;
    }
  }
}

async function close(board: FollowedBoard | undefined): Promise<void> {
  board?.stop();
  if (board?.source instanceof RemoteBoard) await board.source.stop();
}
