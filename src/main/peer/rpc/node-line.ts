import { z } from 'zod';
import { messageOf } from '#shared/model/errors';
import type { Line, News } from '../wire/line';
import { lenient } from '../wire/shapes';
import { isObject } from '../wire/well-formed';
import { NodeError, type NodeConnection } from './connection';

const METHODS = {
  comment: 'publishComment',
  commentEdit: 'publishCommentEdit',
  commentModeration: 'publishCommentModeration',
} as const;

const verdictSchema = z.looseObject({
  challengeSuccess: z.boolean(),
  reason: lenient(z.string()),
  challengeErrors: lenient(z.record(z.string(), z.string())),
});

function newsOf(event: string, result: unknown): News | undefined {
  if (event === 'error') {
    const error = new NodeError(result);
    const sentence = `The PKC RPC node could not deliver it (${error.message}).`;
    return error.endsPublishing ? { failure: sentence } : { trouble: sentence };
  }
  if (!isObject(result)) return undefined;
  if (event === 'challenge') return { challenges: result.challenges };
  const verdict =
    event === 'challengeverification' && verdictSchema.safeParse(result.challengeVerification ?? result).data;
  return verdict ? { verdict: { ...verdict, stored: verdict } } : undefined;
}

/** The node runs the exchange and its retries, so a publication in flight is never sent to it again. */
export function nodeLine(node: NodeConnection): Line {
  return {
    losesMessages: false,
    async open({ type, signed }, hear, signal) {
      if (type === 'fiveleafCall') throw new Error('A PKC RPC node cannot carry this. Choose another engine.');
      const { lost } = node;
      lost.signal.throwIfAborted();
      lost.signal.addEventListener('abort', () => hear({ failure: messageOf(lost.signal.reason) }), { signal });
      const relay = (event: string, result: unknown): void => {
        const news = newsOf(event, result);
        if (news) hear(news);
      };
      let subscribing: Promise<number> | undefined;
      return {
        async request() {
          await (subscribing = node.subscribe(METHODS[type], { [type]: signed }, relay, signal));
        },
        async answer(challengeAnswers) {
          await node.call('publishChallengeAnswers', { subscriptionId: await subscribing, challengeAnswers });
        },
      };
    },
  };
}
