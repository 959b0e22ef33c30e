import { FiveleafError, messageOf } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { nowInSeconds, withDeadline } from '#common/async/deadlines';
import type { HostCallParams, HostCallResult, HostCalls } from '#common/host-calls';
import type { BoardCopy } from '../reading/board-source';
import { toPost } from '../reading/records';
import { verifyComment } from '../wire/comment';
import { answerSchema, HOST_CALLS, type HostMethod, type HostResult } from '../wire/host-calls';
import type { Line, News } from '../wire/line';
import { signSubmission } from '../wire/publication';
import { signRecord } from '../wire/signature';
import { refusalOf } from './refusals';

/** While the host is silent, the request is sent again this often. The host works on it only once. */
const RESEND_MS = 3_000;
const MOST_MESSAGE_CHARACTERS = 1_000;

export interface Caller {
  line: Line;
  board: BoardCopy;
  /** A private key. */
  author: string;
}

function unreadable(): FiveleafError {
  return new FiveleafError('unsupported', 'The board’s host gave an answer that Fiveleaf cannot read.');
}

async function exchange({ line, board, author }: Caller, method: string, params: object): Promise<unknown> {
  const fields = { method, params: JSON.stringify(params), communityPublicKey: board.key, timestamp: nowInSeconds() };
  const signed = signRecord(fields, Buffer.from(author, 'base64'));
  const { promise, resolve, reject } = Promise.withResolvers<unknown>();
  const fail = (message: string): void => reject(new FiveleafError('unreachable', message));
  function hear(news: News): void {
    if ('failure' in news) fail(news.failure);
    if (!('verdict' in news)) return;
    const { challengeSuccess, stored, reason, challengeErrors } = news.verdict;
    if (challengeSuccess) resolve(stored);
    else reject(new FiveleafError('refused', refusalOf(reason, challengeErrors).reason));
  }
  const over = new AbortController();
  const late = (): Error =>
    new FiveleafError('unreachable', `The board’s host did not answer within ${LIMITS.confirmSeconds} seconds.`);
  try {
    return await withDeadline(LIMITS.confirmSeconds, late, async () => {
      const attempt = await line.open({ type: 'fiveleafCall', signed }, hear, over.signal);
      const send = (): void =>
        void attempt.request().catch((error: unknown) => line.losesMessages || fail(messageOf(error)));
      const resending = line.losesMessages && !over.signal.aborted ? setInterval(send, RESEND_MS) : undefined;
      over.signal.addEventListener('abort', () => clearInterval(resending));
      send();
      return promise;
    });
  } finally {
    over.abort();
  }
}

async function ask<M extends HostMethod>(caller: Caller, method: M, params: object): Promise<HostResult<M>> {
  const answer = answerSchema.safeParse(await exchange(caller, method, params)).data;
  if (answer && 'error' in answer)
    throw new FiveleafError(answer.error.code, answer.error.message.slice(0, MOST_MESSAGE_CHARACTERS));
  const result = HOST_CALLS[method].result.safeParse(answer?.result);
  if (!result.success) throw unreadable();
  return result.data as HostResult<M>;
}

async function listPosts(caller: Caller, params: HostCallParams<'posts'>): Promise<HostCallResult<'posts'>> {
  const { items, next } = await ask(caller, 'posts', params);
  const posts = items.map(({ id, number, comment, text, ...facts }) => {
    const verified = verifyComment(comment);
    const read = typeof verified === 'string' ? { id, fault: verified, timestamp: 0 } : { ...verified, id };
    return {
      ...facts,
      post: { ...toPost(read, caller.board.record), number, ...(text !== undefined && { text, trip: undefined }) },
    };
  });
  return { items: posts, next };
}

async function moderate(
  caller: Caller,
  { submissions }: HostCallParams<'moderate'>,
): Promise<HostCallResult<'moderate'>> {
  const moderations = submissions.map((each) => signSubmission(caller.board.key, each, caller.author).signed);
  const reasons = await ask(caller, 'moderate', { moderations });
  if (reasons.length !== moderations.length) throw unreadable();
  return reasons.map((reason) =>
    reason === null ? { outcome: 'accepted', pending: false } : refusalOf(reason, undefined),
  );
}

/** Calls the host of a board that a Fiveleaf runs, here or elsewhere, and checks its answer. */
export function callHost(caller: Caller, method: keyof HostCalls, params: object): Promise<unknown> {
  if (method === 'posts') return listPosts(caller, params as HostCallParams<'posts'>);
  if (method === 'moderate') return moderate(caller, params as HostCallParams<'moderate'>);
  return ask(caller, method, params);
}
