import type { IpfsEngine } from '../ipfs/engine';
import type { HostedBoard } from '../pkc';
import type { BoardCopy, BoardSource } from '../reading/board-source';
import { IpfsPages } from '../reading/ipfs-pages';
import { sealedLine, type Line } from '../wire/line';

const sources = new WeakMap<HostedBoard, BoardSource>();

/** A board that runs in this process, as its owner reads it and posts to it. */
class HostedSource extends IpfsPages implements BoardSource {
  readonly address: string;
  readonly changes: HostedBoard['changes'];
  readonly #board: HostedBoard;
  #copy: BoardCopy | undefined;

  constructor(engine: IpfsEngine, board: HostedBoard) {
    super(engine);
    this.address = board.address;
    this.changes = board.changes;
    this.#board = board;
  }

  get copy(): BoardCopy | undefined {
    const { recordCid: cid, key } = this.#board;
    if (!cid || cid === this.#copy?.cid) return this.#copy;
    const { record } = this.#board;
    if (record) this.#copy = { cid, record, key, signer: key, name: record.name };
    return this.#copy;
  }

  /** Asks the database, since a thread that was rejected from the queue never got into IPFS. */
  override findThread(cid: string): Promise<unknown>[] {
    const find = async (): Promise<unknown> => {
      const entry = this.#board.database.signedEntry(cid);
      return entry && { comment: JSON.parse(entry.comment), commentUpdate: JSON.parse(entry.commentUpdate) };
    };
    return [find()];
  }

  whenFresh(signal: AbortSignal): Promise<void> {
    return this.#board.whenFresh(signal);
  }

  async whenReachable(signal: AbortSignal): Promise<void> {
    if (!this.copy) await this.whenFresh(signal);
  }

  lineTo({ record }: BoardCopy): Line {
    return sealedLine(record, this.#board.carrier);
  }
}

/** The same board always gets the same source. */
export function hostedSource(engine: IpfsEngine, board: HostedBoard): BoardSource {
  const source = sources.get(board) ?? new HostedSource(engine, board);
  sources.set(board, source);
  return source;
}
