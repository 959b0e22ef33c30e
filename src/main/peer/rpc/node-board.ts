import { FiveleafError } from '#shared/model/errors';
import { Emitter } from '#common/async/emitter';
import type { Line } from '../wire/line';
import { topicOf } from '../wire/pubsub-line';
import type { BoardCopy, BoardSource, FetchedPage, PageRequest } from '../reading/board-source';
import { NodeConnection } from './connection';
import { nodeLine } from './node-line';
import { SubscribedBoard } from './subscribed-board';

/** A board that is read and posted to through a PKC RPC node. After a dropped connection it connects anew. */
export class NodeBoard implements BoardSource {
  readonly changes = new Emitter<void>();
  readonly isThroughNode = true;
  readonly address: string;
  readonly #rpcUrl: string;
  #board: SubscribedBoard;
  #relinking: Promise<void> | undefined;

  static async open(rpcUrl: string, address: string): Promise<NodeBoard> {
    if (rpcUrl === '')
      throw new FiveleafError(
        'refused',
        'Give the PKC RPC URL on the Network page. In local mode it has to be on this computer.',
      );
    return new NodeBoard(rpcUrl, address, await NodeConnection.open({ rpcUrl }));
  }

  private constructor(rpcUrl: string, address: string, node: NodeConnection) {
    this.#rpcUrl = rpcUrl;
    this.address = address;
    this.#board = this.#subscribeOn(node);
  }

  get copy(): BoardCopy | undefined {
    return this.#board.copy;
  }

  /** The node pushes each record, so the one at hand is its newest. */
  async whenFresh(signal: AbortSignal): Promise<void> {
    await this.#whenConnected();
    while (!this.#board.fault && !this.copy) {
      this.#board.node.lost.signal.throwIfAborted();
      await this.changes.next(signal);
    }
    if (this.#board.fault) throw this.#board.fault;
  }

  async whenReachable(signal: AbortSignal): Promise<void> {
    await this.whenFresh(signal);
    if (this.copy) topicOf(this.copy.record);
  }

  lineTo(): Line {
    return nodeLine(this.#board.node);
  }

  fetchPage(request: PageRequest, signal: AbortSignal): Promise<FetchedPage> {
    return this.#board.fetchPage(request, signal);
  }

  findThread(cid: string, signal: AbortSignal): Promise<unknown>[] {
    return this.#board.findThread(cid, signal);
  }

  async close(): Promise<void> {
    await this.#relinking?.catch(() => undefined);
    this.#board.node.close();
  }

  async #whenConnected(): Promise<void> {
    if (!this.#board.node.lost.signal.aborted) return;
    await (this.#relinking ??= this.#relink().finally(() => (this.#relinking = undefined)));
  }

  async #relink(): Promise<void> {
    this.#board.node.close();
    this.#board = this.#subscribeOn(await NodeConnection.open({ rpcUrl: this.#rpcUrl }));
  }

  #subscribeOn(node: NodeConnection): SubscribedBoard {
    const board = new SubscribedBoard(node, this.address);
    board.changes.listen(() => this.changes.emit());
    node.lost.signal.addEventListener('abort', () => this.changes.emit());
    board.subscribe().catch((error: unknown) => node.lost.abort(error));
    return board;
  }
}
