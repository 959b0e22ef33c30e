import { FiveleafError, messageOf } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { Network } from '#shared/model/network';
import { withDeadline } from '../process/deadlines';
import { addressOfSeed } from '../identities/ed25519-keys';
import type { Verdict } from '../sites/publisher';
import type { QueuedRecord } from '../sites/records';
import { runExchange } from './pkc/exchange';
import { listQueue } from './pkc/pages';
import { signSubmission } from './pkc/publication';
import { toPost } from './pkc/records';
import type { PeerEvent, PeerParams } from './protocol';
import type { FollowedBoards } from './reading/followed-boards';

interface OpenExchange {
  abort: AbortController;
  answers: PromiseWithResolvers<string[]>;
}

/** The exchanges that are underway. Their challenges go to the core, and its answers come back. */
export class Publishing {
  readonly #network: Network;
  readonly #boards: FollowedBoards;
  readonly #emit: (event: PeerEvent) => void;
  readonly #open = new Map<number, OpenExchange>();

  constructor(boards: FollowedBoards, network: Network, emit: (event: PeerEvent) => void) {
    this.#network = network;
    this.#boards = boards;
    this.#emit = emit;
  }

  async publish({ exchange, board, submission, author }: PeerParams<'publish'>): Promise<Verdict> {
    const open: OpenExchange = { abort: new AbortController(), answers: Promise.withResolvers() };
    this.#open.set(exchange, open);
    try {
      const { community, pkc } = (await this.#boards.get(board)).source;
      const publication = await signSubmission(pkc, board, submission, author).catch(messageOf);
      if (typeof publication === 'string')
        return { outcome: 'refused', reason: `It could not be signed: ${publication}` };
      const poster = { network: this.#network, address: addressOfSeed(Buffer.from(author, 'base64')) };
      return await runExchange(publication, community.raw.communityIpfs, poster, {
        signal: open.abort.signal,
        ask: (challenges) => {
          this.#emit({ type: 'challenge', exchange, challenges });
          return open.answers.promise;
        },
      });
    } finally {
      this.#open.delete(exchange);
    }
  }

  answer(exchange: number, answers: string[]): void {
    this.#open.get(exchange)?.answers.resolve(answers);
  }

  abort(exchange: number): void {
    this.#open.get(exchange)?.abort.abort(new FiveleafError('conflict', 'The exchange was stopped.'));
  }

  async queue(board: string): Promise<QueuedRecord[]> {
    const { community } = (await this.#boards.get(board)).source;
    const late = (): Error => new FiveleafError('unreachable', 'The board’s approval queue could not be fetched.');
    const queue = await withDeadline(LIMITS.pagesSeconds, late, () => listQueue(community));
    return queue.map(({ comment, cid }) => ({
      post: toPost(comment, { cid }, community.raw.communityIpfs),
      thread: comment.parentCid && comment.postCid,
    }));
  }
}
