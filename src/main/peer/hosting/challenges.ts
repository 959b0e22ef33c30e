import type { NewBoard } from '#shared/model/board';
import type { ChallengeFactories, ChallengeSetting } from '../pkc/types';
import { makeCaptcha } from './captcha-image';
import { findLimitFault, LIMITS_CHALLENGE } from './posting-limits';

/** Boards store this name in their settings, so it can never change. */
export const CAPTCHA = 'fiveleaf-captcha';

export const STAFF = { role: ['owner', 'admin', 'moderator'] };

interface Posed {
  type: string;
  challenge: string;
  verify(this: void, given: string): Promise<{ success: true } | { success: false; error: string }>;
}

export function captchaChallenge({ answer, png }: { answer: string; png: Uint8Array }): Posed {
  return {
    type: 'image/png',
    challenge: Buffer.from(png).toString('base64'),
    verify: async (given) =>
      given.replace(/\s/g, '').toUpperCase() === answer
        ? { success: true }
        : { success: false, error: 'Wrong answer.' },
  };
}

/** `folder` is pkc-js's data folder. */
export const customChallenges = (folder: string): ChallengeFactories => ({
  [LIMITS_CHALLENGE]: () => ({
    type: 'text/plain',
    description: 'Limits on images, length and how often one may post.',
    getChallenge: async ({ community, challengeRequestMessage }) => {
      const error = findLimitFault(folder, community, challengeRequestMessage);
      return error === undefined ? { success: true } : { success: false, error };
    },
  }),
  [CAPTCHA]: () => ({
    type: 'image/png',
    description: 'Type the characters in a picture.',
    caseInsensitive: true,
    getChallenge: async () => captchaChallenge(await makeCaptcha()),
  }),
});

export function challengeSettings(kind: NewBoard['challenge'] | 'question'): ChallengeSetting[] {
  if (kind === 'none') return [];
  const exclude = [
    STAFF,
    // The board has already checked that an edit comes from the post's author. Taking a post back should be easy.
    { publicationType: { commentEdit: true } },
  ];
  return [{ name: { math: 'text-math', captcha: CAPTCHA, question: 'question' }[kind], exclude }];
}
