import { z } from 'zod';
import type { ChallengeSetting } from './board-fields';

// The protocol has no switch for edits. A board forbids them with a challenge that only edits have to pass.

const EDITS_OFF = 'Authors can delete their posts on this board, but not edit them.';

/** Fails every edit but a deletion. It is one of pkc-js's own challenges, so any host can run it. */
export const NO_EDITS: ChallengeSetting = {
  name: 'publication-match',
  options: {
    matches: JSON.stringify([{ propertyName: 'deleted', regexp: '^true$' }]),
    error: EDITS_OFF,
    description: EDITS_OFF,
  },
  exclude: [
    { role: ['owner', 'admin', 'moderator'] },
    { publicationType: { post: true, reply: true, vote: true, commentModeration: true, communityEdit: true } },
  ],
};

export function isNoEdits({ name, options }: ChallengeSetting): boolean {
  return name === NO_EDITS.name && options?.error === EDITS_OFF;
}

const describedSchema = z.object({ description: z.string(), exclude: z.array(z.unknown()) });
const byTypeSchema = z.strictObject({ publicationType: z.record(z.string(), z.unknown()) });
/** A record does not name its challenges. These words are in the descriptions of those that nobody can pass. */
const NEVER_PASSES = /\b(?:fails|disable[sd]|not edit)\b/i;

/** Whether a challenge, as a board's record shows it, is there to refuse edits. */
export function refusesEdits(challenge: unknown): boolean {
  const { description = '', exclude = [] } = describedSchema.safeParse(challenge).data ?? {};
  const exempts = (type: string): boolean =>
    exclude.some((rule) => byTypeSchema.safeParse(rule).data?.publicationType[type] === true);
  return exempts('post') && exempts('reply') && !exempts('commentEdit') && NEVER_PASSES.test(description);
}
