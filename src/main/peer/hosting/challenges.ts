import type { NewBoard } from '#shared/model/board';
import type { NetworkSettings } from '#shared/model/network';
import type { Log } from '#common/disk/log';
import { WebClient } from '#common/http/web-client';
import type { ChallengeKind, Question } from '../pkc';
import type { ChallengeSetting } from '../wire/board-fields';
import { makeCaptcha } from './captcha-image';
import { findLimitFault, LIMITS_CHALLENGE } from './posting-limits';
import { SPAM_BLOCKER, spamBlocker } from './spam-blocker';
import { SpamBlockerServers } from './spam-blocker-server';

/** Boards store this name in their settings, so it can never change. */
const CAPTCHA = 'fiveleaf-captcha';

export const STAFF = { role: ['owner', 'admin', 'moderator'] };

export function captchaChallenge({ answer, png }: { answer: string; png: Uint8Array }): Question {
  return {
    type: 'image/png',
    challenge: Buffer.from(png).toString('base64'),
    verify: async (given) =>
      given.replace(/\s/g, '').toUpperCase() === answer
        ? { success: true }
        : { success: false, error: 'Wrong answer.' },
  };
}

const OFFLINE_CHALLENGES: Record<string, ChallengeKind> = {
  [LIMITS_CHALLENGE]: {
    type: 'text/plain',
    description: 'Limits on images, length and how often one may post.',
    async pose(board, request) {
      const error = findLimitFault(board, request);
      return error === undefined ? { success: true } : { success: false, error };
    },
  },
  [CAPTCHA]: {
    type: 'image/png',
    description: 'Type the characters in a picture.',
    caseInsensitive: true,
    pose: async () => captchaChallenge(await makeCaptcha()),
  },
};

export function ownChallenges(settings: NetworkSettings, log: Log): Record<string, ChallengeKind> {
  const servers = new SpamBlockerServers(new WebClient(() => settings), log);
  return { ...OFFLINE_CHALLENGES, [SPAM_BLOCKER]: spamBlocker(servers) };
}

/** The name under which a board stores each kind of challenge that its owner can choose. */
export const CHALLENGE_NAMES = {
  math: 'text-math',
  captcha: CAPTCHA,
  question: 'question',
  'spam-blocker': SPAM_BLOCKER,
} as const;

export function challengeSettings(kind: NewBoard['challenge'] | 'question'): ChallengeSetting[] {
  if (kind === 'none') return [];
  const exclude = [
    STAFF,
    // Edits are exempt, so that deleting a post is easy. The board has already checked that the author sent the edit.
    { publicationType: { commentEdit: true } },
  ];
  return [{ name: CHALLENGE_NAMES[kind], exclude }];
}
