import type { Carrier } from '../wire/line';
import { isObject } from '../wire/well-formed';
import type { LocalCommunity } from './types';

type Request = Parameters<LocalCommunity['handleChallengeRequest']>[0];
type Answer = Parameters<LocalCommunity['handleChallengeAnswer']>[0];

export function directCarrier(community: LocalCommunity): Carrier {
  return {
    losesMessages: false,
    async listen(hear, signal) {
      community.on('challenge', hear).on('challengeverification', hear);
      signal.addEventListener('abort', () => community.off('challenge', hear).off('challengeverification', hear));
    },
    async send(message) {
      const isRequest = isObject(message) && message.type === 'CHALLENGEREQUEST';
      const handling = isRequest
        ? community.handleChallengeRequest(message as Request, true)
        : community.handleChallengeAnswer(message as Answer);
      // pkc-js gives its verdict on a bad request first, and throws afterwards.
      handling.catch(() => undefined);
    },
  };
}
