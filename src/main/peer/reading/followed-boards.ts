import { FiveleafError, toProblem } from '#shared/model/errors';
import type { IpfsEngine, NetworkState } from '../ipfs/engine';
import type { Following, ReadingEvent } from '#common/peer-protocol';
import type { BoardSource } from './board-source';
import { FollowedBoard } from './followed-board';

export interface FollowingParts {
  engine: IpfsEngine;
  /** Whether other people's boards are read through a PKC RPC node. */
  isThroughNode: boolean;
  open(address: string): Promise<BoardSource>;
  emit(event: ReadingEvent): void;
}

export class FollowedBoards {
  readonly #parts: FollowingParts;
  readonly #boards = new Map<string, Promise<FollowedBoard>>();

  readonly #following = new Map<string, Following>();

  constructor(parts: FollowingParts) {
    this.#parts = parts;
  }

  async follow(address: string, following: Following): Promise<void> {
    const opening = this.#boards.get(address)?.catch(() => this.#open(address)) ?? this.#open(address);
    this.#boards.set(address, opening);
    this.#following.set(address, following);
    (await opening).reader.follow(following);
  }

  async get(address: string): Promise<FollowedBoard> {
    const board = await this.#boards.get(address);
    if (!board) throw new FiveleafError('internal', `The board ${address} is not being followed.`);
    return board;
  }

  async unfollow(address: string): Promise<void> {
    const opening = this.#boards.get(address);
    this.#boards.delete(address);
    this.#following.delete(address);
    await close(await opening?.catch(() => undefined));
  }

  /** Reopens a followed board that has started or stopped on this node. `source` is the running board, if it runs. */
  renew(address: string, source: BoardSource | undefined): void {
    const renewed = this.#boards
      .get(address)
      ?.catch(() => undefined)
      .then(async (board) => {
        if (board && board.source === source) return board;
        await close(board);
        const fresh = await this.#open(address);
        fresh.reader.follow({ threads: this.#following.get(address)?.threads ?? [], revisions: {} });
        return fresh;
      });
    if (!renewed) return;
    this.#boards.set(address, renewed);
    // `#open` has already reported the failure to the core.
    renewed.catch(() => undefined);
  }

  /** Checks every board, since a new or lost connection may change which can be reached. */
  checkAll(): void {
    for (const opening of this.#boards.values()) opening.then((board) => board.checkSoon()).catch(() => undefined);
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#boards.keys()].map((address) => this.unfollow(address)));
  }

  async #open(address: string): Promise<FollowedBoard> {
    const { engine, isThroughNode, emit } = this.#parts;
    try {
      const source = await this.#parts.open(address);
      return new FollowedBoard({
        source,
        emit,
        explainSilence: () => explainSilence(engine.network(), isThroughNode),
      });
    } catch (error) {
      emit({ type: 'reach', board: address, reach: { state: 'failed', problem: toProblem(error) } });
      throw error;
    }
  }
}

async function close(board: FollowedBoard | undefined): Promise<void> {
  board?.stop();
  await board?.source.close?.();
}

function explainSilence({ connectedCount, endpoints }: NetworkState, isThroughNode: boolean): string {
  const failures = endpoints.filter(({ kind, state }) => kind !== 'pubsubProviders' && state === 'failed');
  const helpers =
    failures.length > 0
      ? ` ${failures
          .slice(0, 2)
          .map(({ problem }) => problem)
          .join(' ')}`
      : '';
  if (connectedCount > 0 || isThroughNode || endpoints.length > 0)
    return `Its host may be offline, or the address mistyped.${helpers}`;
  return 'No peer is connected: its host is offline, or has not been added as a peer.';
}
