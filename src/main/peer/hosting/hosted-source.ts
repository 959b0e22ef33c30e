import type { IpfsEngine } from '../ipfs/engine';
import { sealedLine, type Line } from '../wire/line';
import type { BoardCopy, BoardSource } from '../reading/board-source';
import { IpfsPages } from '../reading/ipfs-pages';
import { parseBoardRecord } from '../wire/board-record';
import { isObject } from '../wire/well-formed';
import type { LocalBoard } from '../pkc/local-board';
import type { LocalCommunity } from '../pkc/types';

type Request = Parameters<LocalCommunity['handleChallengeRequest']>[0];
type Answer = Parameters<LocalCommunity['handleChallengeAnswer']>[0];

const sources = new WeakMap<LocalBoard, BoardSource>();

/** A board that runs in this process, as its owner reads it and posts to it. */
class HostedSource extends IpfsPages implements BoardSource {
  readonly address: string;
  readonly changes: LocalBoard['changes'];
  readonly #board: LocalBoard;
  #copy: BoardCopy | undefined;

  constructor(engine: IpfsEngine, board: LocalBoard) {
    super(engine);
    this.address = board.address;
    this.changes = board.changes;
    this.#board = board;
  }

  get copy(): BoardCopy | undefined {
    const { updateCid: cid, raw, signer } = this.#board.community;
    if (!cid || !raw.communityIpfs || cid === this.#copy?.cid) return this.#copy;
    const record = parseBoardRecord(raw.communityIpfs);
    return (this.#copy = { cid, record, key: signer.address, signer: signer.address, name: record.name });
  }

  whenFresh(signal: AbortSignal): Promise<void> {
    return this.#board.whenFresh(signal);
  }

  async whenReachable(): Promise<void> {}

  /** The messages are handed straight to the board, and never reach the network. */
  lineTo({ record }: BoardCopy): Line {
    const { community } = this.#board;
    return sealedLine(record, {
      losesMessages: false,
      async listen(hear, signal) {
        community.on('challenge', hear).on('challengeverification', hear);
        signal.addEventListener('abort', () => community.off('challenge', hear).off('challengeverification', hear));
      },
      async send(message) {
        const isRequest = isObject(message) && message.type === 'CHALLENGEREQUEST';
        const handling = isRequest
          ? community.handleChallengeRequest(message as Request, true)
          : community.handleChallengeAnswer(message as Answer);
        // pkc-js gives its verdict on a bad request first, and throws afterwards.
        handling.catch(() => undefined);
      },
    });
  }
}

/** The same board always gets the same source. */
export function hostedSource(engine: IpfsEngine, board: LocalBoard): BoardSource {
  const source = sources.get(board) ?? new HostedSource(engine, board);
  sources.set(board, source);
  return source;
}
