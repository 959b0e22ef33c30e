import { z } from 'zod';
import { LIMITS } from '#shared/model/limits';
import type { Challenge } from '#shared/model/outbox';
import { orAbort } from '#common/async/deadlines';
import type { Verdict } from '#common/submission';
import { toChallenge, type Poster } from './challenge-kinds';
import type { BoardCopy } from '../reading/board-source';
import { toPost } from '../reading/records';
import { verifyComment } from '../wire/comment';
import { verifyEntry } from '../wire/entry';
import { Attempts, type Try } from './attempts';
import type { Answers, BoardVerdict, Line, News } from '../wire/line';
import type { Publication } from '../wire/publication';
import { isForgotten, refusalOf } from './refusals';

const SILENCE = `The board did not answer within ${LIMITS.confirmSeconds} seconds.`;
const EXPIRY = `The challenge was not answered within ${LIMITS.answerSeconds / 60} minutes.`;
/** While the board is silent, a request or an answer is resent this often. */
const NUDGE_MS = 3_000;
/** A board that keeps forgetting its challenge must not keep the user answering. */
const MOST_ASKS = 3;
/** How often the timeout may start again because the board has judged blank answers. */
const MOST_RELEASES = 2;
const MOST_CHALLENGES = 100;

const challengeSchema = z.object({ type: z.string(), challenge: z.string() });
const challengesSchema = z.union([z.array(challengeSchema), z.record(z.string(), challengeSchema)]);

export interface ExchangeParts {
  /** Gets one answer for each challenge. */
  ask(challenges: Challenge[]): Promise<string[]>;
  signal: AbortSignal;
  line: Line;
  board: BoardCopy;
  poster: Poster;
}

/** Sends a publication and sees it through, whichever messages get lost. */
export async function runExchange(publication: Publication, parts: ExchangeParts): Promise<Verdict> {
  const { line, board, poster, ask, signal } = parts;
  const { promise: verdict, resolve, reject } = Promise.withResolvers<Verdict>();
  const over = new AbortController();
  const challengeCount = Math.min(board.record.challenges.length, MOST_CHALLENGES);
  const attempts = new Attempts({ line, publication, challengeCount, hear, signal: over.signal });
  let timers: NodeJS.Timeout[] = [];
  let silence = SILENCE;
  /** The exchange whose challenge the user is being shown, or has answered. */
  let asking: Try | undefined;
  let asks = 0;
  let releases = 0;
  /** The user's last answers, which are reused if another exchange has the same challenge. */
  let last: { challenges: string; typed: string[] } | undefined;
  /** True once an answer got no verdict: the board may then have the publication, even if it refuses later. */
  let isInDoubt = false;
  /** An acceptance takes a moment to verify, in which the exchanges that waited behind it are refused as duplicates. */
  let isAccepted = false;

  function giveUpIn(seconds: number, outcome: () => Verdict): void {
    timers.forEach(clearTimeout);
    if (!over.signal.aborted) timers = [setTimeout(() => resolve(outcome()), seconds * 1000)];
  }

  function awaitBoard(): void {
    giveUpIn(LIMITS.confirmSeconds, () => ({ outcome: 'silent', reason: silence }));
    let step = 0;
    if (line.losesMessages && !over.signal.aborted)
      timers.push(setInterval(() => attempts.nudge(++step, asking), NUDGE_MS));
  }

  async function answer(from: Try): Promise<void> {
    const posed = challengesSchema.safeParse(from.challenges).data ?? [];
    const shown = Object.values(posed).map((each) => toChallenge(each, poster));
    const fault =
      shown.length > 0 && shown.length <= MOST_CHALLENGES ? undefined : 'The board’s challenge is malformed.';
    const reason = fault ?? shown.find((each) => typeof each === 'string');
    if (reason) return resolve({ outcome: 'refused', reason });
    [asking, isInDoubt] = [from, false];
    asks++;
    giveUpIn(LIMITS.answerSeconds, () => ({ outcome: 'refused', reason: EXPIRY }));
    const challenges = JSON.stringify(posed);
    const typed =
      last?.challenges === challenges ? last.typed : await ask(shown.filter((each) => typeof each !== 'string'));
    if (asking !== from) return;
    last = { challenges, typed };
    const keyed = (): Answers => Object.fromEntries(Object.keys(posed).map((key, index) => [key, typed[index] ?? '']));
    awaitBoard();
    attempts.answer(from, Array.isArray(posed) ? typed : keyed());
  }

  /** Carries on after an exchange has ended with no verdict on the publication itself. */
  function goOnAfter(ended: Try, { reason, challengeErrors }: BoardVerdict): void {
    const wasAsking = ended === asking;
    asking = undefined;
    isInDoubt ||= isForgotten(reason) && ended.answers !== undefined;
    // A board that has judged the blank answers did send a challenge, so it is not silent.
    if (wasAsking || (challengeErrors && ++releases <= MOST_RELEASES)) awaitBoard();
    // A challenge that came meanwhile may be from before the host restarted.
    if (wasAsking && !ended.isReleased) return attempts.startOver();
    const next = attempts.carryOn();
    if (next) answer(next).catch(reject);
  }

  function takeRefusal(from: Try, refused: BoardVerdict): void {
    const { reason, challengeErrors } = refused;
    const refusal = refusalOf(reason, challengeErrors);
    if (refusal.cause === 'duplicate') return resolve(refusal);
    const isAboutBlanks = from.isReleased || (from.mayShareBlanks && challengeErrors && from !== asking);
    if (asking && from !== asking) return;
    if ((isAboutBlanks || isForgotten(reason)) && (!asking || asks < MOST_ASKS)) return goOnAfter(from, refused);
    if (isInDoubt)
      return resolve({
        outcome: 'silent',
        reason: `The board’s verdict was lost. Asked again, it says: ${refusal.reason}`,
      });
    resolve({ ...refusal, ...(attempts.count > 1 && !asking && { isRepeat: true }) });
  }

  function hear(from: Try, news: News): void {
    if (isAccepted) return;
    if ('trouble' in news) silence = news.trouble;
    else if ('failure' in news) resolve({ outcome: 'silent', reason: news.failure });
    else if ('challenges' in news) {
      from.challenges ??= news.challenges;
      if (!asking && !from.isOver) answer(from).catch(reject);
    } else if (news.verdict.challengeSuccess) {
      isAccepted = true;
      timers.forEach(clearTimeout);
      acceptanceOf(news.verdict, publication, board).then(resolve, reject);
    } else if (!from.isOver) takeRefusal(Object.assign(from, { isOver: true }), news.verdict);
  }

  try {
    awaitBoard();
    attempts.start();
    return await orAbort(verdict, signal);
  } finally {
    timers.forEach(clearTimeout);
    over.abort();
  }
}

async function acceptanceOf({ stored }: BoardVerdict, { signed }: Publication, board: BoardCopy): Promise<Verdict> {
  const entry = await verifyEntry(stored, board);
  const { id, update } = entry;
  if (!update) return { outcome: 'accepted', pending: false };
  // For a repeated request, pkc-js 0.0.23 returns the post with other fields than it stored, so use the post as sent.
  const sent =
    entry.fault === undefined ? undefined : verifyComment({ ...signed, depth: Number('parentCid' in signed) });
  const post = toPost(typeof sent === 'object' ? { ...sent, id, update } : entry, board.record);
  const { pendingApproval: pending = false, reason } = update;
  return { outcome: 'accepted', post, pending, ...(pending && reason && { reason: reason.slice(0, 1000) }) };
}
