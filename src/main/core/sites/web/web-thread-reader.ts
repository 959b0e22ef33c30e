import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import type { ThreadRef } from '#shared/model/refs';
import type { RawThread } from './answers';
import { judgeMissingReplies, type Judgement } from './missing-replies';
import type { ReaderParts } from './reader-parts';
import { siteBoardDetails } from './records';
import { validatorsSchema, type Rank, type Validators } from './site-client';

/** What is stored with a thread about the copy that it came from. */
const revisionSchema = validatorsSchema.extend({
  replies: z.number().optional(),
  writtenAt: z.number().optional(),
  newest: z.number().optional(),
  isDoubted: z.boolean().optional(),
});

/** What the site has answered for a thread. */
export interface ThreadAnswer {
  /** How many replies the site's copy has. */
  replies?: number;
  /** The copy was partial or may be an old one, so the thread should be read again. */
  isDoubted?: boolean;
}

export interface ThreadRequest {
  rank(): Rank;
  /** A site in trouble may answer 404 to everything, so this decides whether the thread is gone. */
  believesMissing(): boolean;
  onAnswer(): void;
}

/** Reads the threads of one board, and stores what can be believed of each. */
export class WebThreadReader {
  readonly #parts: ReaderParts;

  constructor(parts: ReaderParts) {
    this.#parts = parts;
  }

  /** Gives `undefined` if the thread has only just been read, and so is not asked for. */
  async read(thread: string, { rank, believesMissing, onAnswer }: ThreadRequest): Promise<ThreadAnswer | undefined> {
    const { kind, encoded, client, store, posts } = this.#parts;
    const path = kind.threadPath(encoded, thread);
    const ref = { ...this.#parts.ref, thread };
    if (client.isFresh(path) && store.threads.thread(ref)?.complete !== false) return undefined;
    const last = revisionSchema.parse(JSON.parse(store.threads.revisions(ref)[thread] || '{}'));
    const answer = await client.document(path, last, rank);
    onAnswer();
    const read = answer.outcome === 'read' ? kind.format.thread(answer.document) : undefined;
    let result: ThreadAnswer = { replies: last.replies };
    if (read && answer.outcome === 'read') {
      const writtenAt = Date.parse(answer.document.answer.headers['last-modified'] ?? '') / 1000 || undefined;
      const judgement = judgeMissingReplies(read, writtenAt, last, store.siteThreads.replies(ref));
      this.#store(ref, read, judgement, answer.validators);
      const isModerated = judgement.copy.newest === last.newest;
      if (await posts.settleDoubts([read], rank, isModerated))
        this.#store(ref, read, { ...judgement, judgesBelow: 0 }, answer.validators);
      result = { replies: read.replies.length, isDoubted: !read.isWhole || judgement.copy.isDoubted };
    } else if (answer.outcome !== 'unchanged') {
      this.#storeMissing(ref, believesMissing);
      result = {};
    }
    store.saved.noteChecked(ref);
    client.noteStored(path);
    return result;
  }

  #storeMissing(ref: ThreadRef, believesMissing: () => boolean): void {
    const { store, ingest } = this.#parts;
    if (store.threads.thread(ref)?.gone !== false) return;
    if (!believesMissing())
      throw new FiveleafError(
        'unreachable',
        `${ref.site} answers that there is no such thread. It will be asked again.`,
      );
    ingest.storeGone(ref);
  }

  #store(ref: ThreadRef, { op, replies, isWhole }: RawThread, judgement: Judgement, validators: Validators): void {
    const { ref: board, kind, store, ingest, posts } = this.#parts;
    const { thread } = ref;
    if (String(op.no) !== thread)
      throw new FiveleafError('unsupported', `Asked for thread ${thread}, the site sent thread ${op.no}.`);
    if (posts.isImpostor(op)) return ingest.storeGone(ref);
    const stored = store.threads.thread(ref);
    const isSaved = stored?.saved ?? false;
    const newest = replies.reduce((best, reply) => (reply.no > best.no ? reply : best), op);
    const replyCount = Math.max(op.replies ?? 0, replies.length);
    const flags = kind.flagsOnlyInCatalog && {
      sticky: op.sticky || (stored?.pinned ? 1 : undefined),
      closed: op.closed || (stored?.locked ? 1 : undefined),
    };
    const record = posts.thread({ ...op, ...flags }, isSaved, replyCount, stored?.bumpedAt ?? newest.time);
    if (!store.boards.get(board)?.details) ingest.storeDetails(board, siteBoardDetails(board.board));
    const { copy, ...missing } = judgement;
    // A partial or doubted copy gets no validators, or the site would confirm it as unchanged for ever.
    const revision = { ...(!copy.isDoubted && validators), ...copy, replies: replies.length };
    ingest.storeThread(board, record, {
      thread,
      revision: isWhole ? JSON.stringify(revision) : '',
      replies: posts.replies(replies, isSaved),
      ...missing,
    });
  }
}
