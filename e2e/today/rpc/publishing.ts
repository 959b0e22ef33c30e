import { z } from 'zod';
import type { Client } from '../client/client';
import { pick, type Fields } from '../wire/json';
import type { MessageType } from '../wire/message';
import { REFUSALS } from '../wire/sentences';
import { KeyedAnswers, PUBLICATIONS, type PublicationType } from '../wire/shapes';
import { hasValidSignature } from '../wire/signature';
import { addressIn, relay, SUCCESS, type Call, type Methods, type Subscription } from './call';
import { demand, errorObject, RpcError } from './error';

const SILENCE_MS = 120_000;
const BESIDE = { challengeAnswers: KeyedAnswers.optional(), challengeCommentCids: z.string().array().optional() };
const STATE_AFTER: Partial<Record<MessageType, string>> = {
  CHALLENGEREQUEST: 'waiting-challenge',
  CHALLENGE: 'waiting-challenge-answers',
  CHALLENGEANSWER: 'waiting-challenge-verification',
};

/** An RPC node's methods that publish. The client signs, and the node runs the exchange. */
export function publishingMethods(client: Client): Methods {
  /** The exchanges that wait for the client's answers, by subscription id. */
  const awaitingAnswers = new Map<number, (answers: Fields) => void>();

  async function run(subscription: Subscription, publication: Fields, payload: Fields): Promise<void> {
    const { id, signal, send } = subscription;
    if (!hasValidSignature(publication)) throw new RpcError('ERR_SIGNATURE_IS_INVALID', REFUSALS.signature);
    signal.addEventListener('abort', () => awaitingAnswers.delete(id));
    send('publishingstatechange', { state: 'publishing-challenge-request' });
    const { success } = await client.send(
      addressIn(publication.communityName, publication.communityPublicKey),
      payload,
      {
        signal,
        timeoutMs: SILENCE_MS,
        answers: () => new Promise((resolve) => awaitingAnswers.set(id, resolve)),
        observe(message, decrypted) {
          const state = STATE_AFTER[message.type];
          if (state) send('publishingstatechange', { state });
          relay(subscription, message, decrypted);
        },
      },
    );
    send('publishingstatechange', { state: success ? 'succeeded' : 'failed' });
  }

  const publisher = (type: PublicationType, method: string) => (params: Fields, call: Call) => {
    const shape = { [type]: PUBLICATIONS[type], ...BESIDE };
    const name = type.replace(/[A-Z]/g, '_$&').toUpperCase();
    const schema = type === 'comment' ? z.strictObject(shape) : z.object(shape);
    demand(schema, params, `ERR_INVALID_${name}_CHALLENGE_REQUEST_TO_ENCRYPT_SCHEMA`);
    const subscription = call.subscribe(`${method}Notification`);
    run(subscription, params[type], pick(params, Object.keys(shape))).catch((error: unknown) => {
      const details = { publishThrowError: true, newPublishingState: 'failed' };
      subscription.send('error', errorObject(error, 'ERR_PUBLICATION_DID_NOT_RECEIVE_RESPONSE', details));
      subscription.send('publishingstatechange', { state: 'failed' });
    });
  };

  return {
    publishComment: publisher('comment', 'publishComment'),
    publishVote: publisher('vote', 'publishVote'),
    publishCommentEdit: publisher('commentEdit', 'publishCommentEdit'),
    publishCommentModeration: publisher('commentModeration', 'publishCommentModeration'),
    publishCommunityEdit: publisher('communityEdit', 'publishCommunityEdit'),
    publishChallengeAnswers(params) {
      demand(
        z.object({ subscriptionId: z.int(), challengeAnswers: KeyedAnswers }),
        params,
        'ERR_INVALID_CHALLENGE_ANSWERS',
      );
      const answer = awaitingAnswers.get(params.subscriptionId);
      if (!answer) throw new RpcError('ERR_PUBLICATION_CHALLENGE_EXCHANGE_ENDED', 'No challenge awaits an answer');
      awaitingAnswers.delete(params.subscriptionId);
      answer(params.challengeAnswers);
      return SUCCESS;
    },
  };
}
