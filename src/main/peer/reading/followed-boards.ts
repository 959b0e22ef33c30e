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

  constructor(parts: FollowingParts) {
    this.#parts = parts;
  }

  async follow(address: string, threads: string[], revisions: Record<string, string>): Promise<void> {
    const opening = this.#boards.get(address)?.catch(() => this.#open(address)) ?? this.#open(address);
    this.#boards.set(address, opening);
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
    const board = await opening?.catch(() => undefined);
    board?.stop();
    if (board?.source instanceof RemoteBoard) await board.source.stop();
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
