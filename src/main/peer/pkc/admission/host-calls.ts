import { encrypt, sharedSecret } from '../../wire/encryption';
import type { BoardRequest } from '../../wire/request';
import { parseObject } from '../../wire/well-formed';
import { internalsOf, wrapMethod } from '../internals';
import type { LocalCommunity } from '../types';

/** Whether a verdict is the answer to a call, and so no sign that the board has taken anything. */
export function answersCall(verdict: object): boolean {
  return 'isAnswer' in verdict;
}

/**
 * Answers the requests that carry a `fiveleafCall` in place of a publication. The answer goes out as a verdict, whose
 * encrypted part only the caller can read. Install this after all that wraps storing, and before all that wraps verdicts.
 */
export function takeHostCalls(community: LocalCommunity, answer: (call: unknown) => Promise<object>): void {
  const host = internalsOf(community);
  const publishVerdict = host._publishChallengeVerification.bind(host);
  const answers = new WeakMap<object, object>();
  wrapMethod(
    host,
    '_storePublicationAndEncryptForChallengeVerification',
    async (store, request, isHeld) => answers.get(request) ?? store(request, isHeld),
  );
  wrapMethod(host, '_parseChallengeRequestPublicationOrRespondWithFailure', async (parse, envelope, json) => {
    const payload = parseObject(json);
    if (payload?.fiveleafCall === undefined) return parse(envelope, json);
    const secret = sharedSecret(Buffer.from(community.signer.privateKey, 'base64'), envelope.signature.publicKey);
    const request: BoardRequest = { challengeRequestId: envelope.challengeRequestId };
    answers.set(request, {
      encrypted: encrypt(JSON.stringify(await answer(payload.fiveleafCall)), secret),
      isAnswer: true,
    });
    await publishVerdict({ challengeSuccess: true }, request);
    // Only an error ends pkc-js's work on a request.
    throw new Error('The request was a call, and has its answer.');
  });
}
