import type { NewBoard } from '#shared/model/board';
import type { ChallengeFactories, ChallengeSetting } from '../pkc/types';
import { makeCaptcha } from './captcha-image';

/** Boards store this name in their settings, so it can never change. */
const CAPTCHA = 'fiveleaf-captcha';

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

export const CUSTOM_CHALLENGES: ChallengeFactories = {
  [CAPTCHA]: () => ({
    type: 'image/png',
    description: 'Type the characters in a picture.',
    caseInsensitive: true,
    getChallenge: async () => captchaChallenge(await makeCaptcha()),
  }),
};

export function challengeSettings(kind: NewBoard['challenge']): ChallengeSetting[] {
  if (kind === 'none') return [];
  const exclude = [
    { role: ['owner', 'admin', 'moderator'] },
    // The board has already checked that an edit comes from the post's author. Taking a post back should be easy.
    { publicationType: { commentEdit: true } },
  ];
  return [{ name: kind === 'math' ? 'text-math' : CAPTCHA, exclude }];
}
