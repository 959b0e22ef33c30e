import { FiveleafError } from '#shared/model/errors';
import type { Network } from '#shared/model/network';
import { NO_STAFF_ALIAS } from '#shared/posting/staff-aliases';
import { addressOfPrivateKey } from '#common/fivechan/keys';
import type { Verdict } from '#common/submission';
import type { QueuedRecord } from '#common/records';
import type { PeerEvent, PeerParams } from '#common/peer-protocol';
import type { BoardCopy, BoardSource } from '../reading/board-source';
import type { FollowedBoards } from '../reading/followed-boards';
import { PageWalk } from '../reading/pages';
import { toPost } from '../reading/records';
import { findMalformation } from '../wire/well-formed';
import { runExchange } from './exchange';
import { callHost } from './host-caller';
import { signSubmission } from '../wire/publication';

interface OpenExchange {
  abort: AbortController;
  answer?(answers: string[]): void;
}

/**
 * The challenge exchanges that this node has begun as a poster. Their challenges go to the core, and its answers come
 * back.
 */
export class Exchanges {
  readonly #network: Network;
  readonly #boards: FollowedBoards;
  readonly #emit: (event: PeerEvent) => void;
  readonly #open = new Map<number, OpenExchange>();

  constructor(boards: FollowedBoards, network: Network, emit: (event: PeerEvent) => void) {
    this.#network = network;
    this.#boards = boards;
    this.#emit = emit;
  }

  async send({ exchange, board, submission, author }: PeerParams<'send'>): Promise<Verdict> {
    const open: OpenExchange = { abort: new AbortController() };
    this.#open.set(exchange, open);
    try {
      const malformation = findMalformation(submission);
      if (malformation) return { outcome: 'refused', reason: `It cannot be signed, since ${malformation}.` };
      const { source, copy } = await this.#opened(board);
      const publication = signSubmission(copy.key, submission, author);
      // Any other host or line would ignore the wish for an alias, and publish the post under the staff key.
      if (publication.beside && (source.isThroughNode || !copy.record.fiveleaf))
        return { outcome: 'refused', reason: NO_STAFF_ALIAS };
      return await runExchange(publication, {
        line: source.lineTo(copy),
        board: copy,
        poster: { network: this.#network, address: addressOfPrivateKey(author) },
        signal: open.abort.signal,
        ask: (challenges) =>
          new Promise((resolve) => {
            open.answer = resolve;
            this.#emit({ type: 'challenge', exchange, challenges });
          }),
      });
    } finally {
      this.#open.delete(exchange);
    }
  }

  answer(exchange: number, answers: string[]): void {
    this.#open.get(exchange)?.answer?.(answers);
  }

  abort(exchange: number): void {
    this.#open.get(exchange)?.abort.abort(new FiveleafError('conflict', 'The exchange was stopped.'));
  }

  async queue(board: string): Promise<QueuedRecord[]> {
    const { source, copy } = await this.#opened(board);
    const walk = new PageWalk(source, copy);
    await walk.whileComing('the approval queue', undefined, (signal) => walk.queue(signal));
    return [...walk.found.values()].map((entry) => ({
      post: toPost(entry, copy.record),
      thread: entry.fault === undefined ? entry.comment.parentCid && entry.comment.postCid : undefined,
      ...(entry.update?.reason && { reason: entry.update.reason.slice(0, 1000) }),
    }));
  }

  async callHost({ board, author, method, params }: PeerParams<'callHost'>): Promise<unknown> {
    const { source, copy } = await this.#opened(board);
    return callHost({ line: source.lineTo(copy), board: copy, author }, method, params);
  }

  async #opened(board: string): Promise<{ source: BoardSource; copy: BoardCopy }> {
    const followed = await this.#boards.get(board);
    const { source } = followed;
    if (!source.copy) await followed.refresh();
    if (!source.copy) throw new FiveleafError('unreachable', 'The board has not published a record yet.');
    return { source, copy: source.copy };
  }
}
