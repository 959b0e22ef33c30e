import { LIMITS } from '#shared/model/limits';
import { nowInSeconds } from '#common/async/deadlines';
import { publicationOf, type BoardRequest } from '../../wire/request';
import { addressOfPublicKey } from '../../wire/signature';
import { historyOf } from '../database/posters';
import type { HostInternals, Outcome } from '../internals';
import { forgetKeyed } from '../patched/keyed-challenges';
import { senderOf } from '../repeater';
import { OpenExchanges } from './open-exchanges';

/** An answer that comes after this is told that the board has no such exchange. */
export function forgetExchange(host: HostInternals, id: string): void {
  host._ongoingChallengeExchanges.delete(id);
  host._challengeAnswerPromises.delete(id);
  host._challengeAnswerResolveReject.delete(id);
  delete host._challengeExchangesFromLocalPublishers[id];
  forgetKeyed(id);
}

/**
 * pkc-js keeps its last 1,000 exchanges, so a flood makes it forget an honest one. Call this before the board starts:
 * pkc-js then keeps all that `OpenExchanges` does.
 */
export function trackExchanges(host: HostInternals, lifeMs: number): OpenExchanges<BoardRequest, Outcome> {
  host._ongoingChallengeExchanges = new Map();
  host._challengeAnswerPromises = new Map();
  host._challengeAnswerResolveReject = new Map();
  return new OpenExchanges({
    lifeMs,
    mostBytes: LIMITS.openChallengeBytes,
    onDropped: (id) => forgetExchange(host, id),
    describe(request) {
      const author = addressOfPublicKey(publicationOf(request).signature.publicKey);
      return {
        author,
        sender: request.challengeRequestId && senderOf(request.challengeRequestId),
        bytes: (request as { encrypted?: { ciphertext: Uint8Array } }).encrypted?.ciphertext.length ?? 0,
        hasPosted: () => historyOf(host._dbHandler, author, nowInSeconds()).hasPosted,
      };
    },
  });
}
