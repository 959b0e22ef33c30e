import { LIMITS } from '#shared/model/limits';
import { orAbort } from '../../process/deadlines';
import type { Exchange, Verdict } from '../../sites/publisher';
import { toChallenge, type Poster } from './challenge-kinds';
import { isRecordFault, refusalOf } from './problems';
import type { Publication } from './publication';
import { toPost } from './records';
import { repeatRequest } from './repeater';
import type { BoardRecord } from './types';

const SILENCE = `The board did not answer within ${LIMITS.confirmSeconds} seconds.`;
const FORGERY = 'The only answer that came had a bad signature.';
const EXPIRY = `The challenge was not answered within ${LIMITS.answerSeconds / 60} minutes.`;
/** How far into a silence the request is sent again. */
const REPEAT_SECONDS = [3, 8, 16];

/** Sends a publication and sees it through. For pkc-js, `publish()` resolving means only that it has left. */
export async function runExchange(
  publication: Publication,
  board: BoardRecord | undefined,
  poster: Poster,
  { ask, signal }: Exchange,
): Promise<Verdict> {
  const { promise: verdict, resolve, reject } = Promise.withResolvers<Verdict>();
  let timers: NodeJS.Timeout[] = [];
  let requestId: Uint8Array | undefined;
  let silence = SILENCE;
  let asked = false;

  function giveUpIn(seconds: number, outcome: () => Verdict): void {
    timers.forEach(clearTimeout);
    timers = [setTimeout(() => resolve(outcome()), seconds * 1000)];
  }

  function awaitBoard(): void {
    giveUpIn(LIMITS.confirmSeconds, () => ({ outcome: 'silent', reason: silence }));
    for (const seconds of REPEAT_SECONDS)
      timers.push(setTimeout(() => requestId && repeatRequest(requestId), seconds * 1000));
  }

  async function answer(given: { type: string; challenge: string }[]): Promise<void> {
    const shown = given.map((each) => toChallenge(each, poster));
    const reason = shown.find((each) => typeof each === 'string');
    if (reason) return resolve({ outcome: 'refused', reason });
    const challenges = shown.filter((each) => typeof each !== 'string');
    giveUpIn(LIMITS.answerSeconds, () => ({ outcome: 'refused', reason: EXPIRY }));
    const answers = await ask(challenges);
    awaitBoard();
    await publication.publishChallengeAnswers(answers);
  }

  publication.on('challengerequest', ({ challengeRequestId }) => (requestId = challengeRequestId));
  publication.on('challenge', ({ challenges }) => {
    // pkc-js may report one challenge twice.
    if (!asked) answer(challenges).catch(reject);
    asked = true;
  });
  publication.on('challengeverification', ({ challengeSuccess, reason, challengeErrors, comment, commentUpdate }) => {
    if (!challengeSuccess) return resolve(refusalOf(reason, challengeErrors));
    const post = comment && commentUpdate && toPost(comment, commentUpdate, board);
    resolve({ outcome: 'accepted', post, pending: commentUpdate?.pendingApproval === true });
  });
  // Anyone can write to the topic, so a bad message is no reason to stop waiting for the board's own.
  publication.on('error', (error) => {
    if (isRecordFault(error)) silence = FORGERY;
  });

  try {
    awaitBoard();
    publication.publish().catch(reject);
    return await orAbort(verdict, signal);
  } finally {
    timers.forEach(clearTimeout);
    await publication.stop();
  }
}
