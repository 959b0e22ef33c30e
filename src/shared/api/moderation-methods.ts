import { z } from 'zod';
import { LIMITS } from '../model/limits';
import { banDaysSchema, choiceSchema, nicknameSchema, postFilterSchema, reasonSchema } from '../model/moderation';
import type { Ban, LogEntry, Outcome, Page, Selection, StaffPost, StaffSummary } from '../model/moderation';
import { boardRefSchema } from '../model/refs';

const key = z.string().min(1).max(200);
const paged = boardRefSchema.extend({ before: z.int().nonnegative().optional() });

export const MODERATION_PARAMS = {
  'mod.summary': boardRefSchema,
  'mod.posts': paged.extend({ filter: postFilterSchema }),
  'mod.select': boardRefSchema.extend(choiceSchema.shape),
  'mod.apply': boardRefSchema.extend({
    ...choiceSchema.shape,
    reason: reasonSchema.optional(),
    days: banDaysSchema.optional(),
    /** The caller's name for this action, for its `mod-progress` events and for `mod.cancel`. */
    job: key,
  }),
  'mod.cancel': z.object({ job: key }),
  'mod.log': paged,
  'mod.bans': paged,
  'mod.dismiss': boardRefSchema.extend({ posts: z.array(z.union([key, z.int()])).max(LIMITS.selectedPosts) }),
  'mod.setNickname': boardRefSchema.extend({ address: key.optional(), nickname: nicknameSchema }),
  'mod.report': boardRefSchema.extend({
    postId: key,
    reason: z
      .string()
      .trim()
      .min(1, 'A report needs a reason.')
      .max(LIMITS.reportCharacters, `A report’s reason has at most ${LIMITS.reportCharacters} characters.`),
  }),
} as const;

/**
 * All but `mod.report` need a role on the board. On a board without `BoardDetails.hostCalls`, the first five work from
 * what it publishes, with no posters and no reports, and the others fail as `unsupported`.
 */
export interface ModerationResults {
  'mod.summary': StaffSummary;
  /** Newest first, except for the queue. */
  'mod.posts': Page<StaffPost>;
  /** What `mod.apply` would do. */
  'mod.select': Selection;
  /** Returns once the board has judged every step, or the action is cancelled. */
  'mod.apply': Outcome & Omit<Selection, 'steps'>;
  /** Stops an action between two steps. What is done stays done. */
  'mod.cancel': null;
  /** Newest first. */
  'mod.log': Page<LogEntry>;
  /** The bans in force, newest first. */
  'mod.bans': Page<Ban>;
  /** Drops the reports on these posts. Removing or purging a post drops them too. */
  'mod.dismiss': null;
  /** An owner names anyone on the staff, and others only themselves, which needs no `address`. An empty nickname removes it. */
  'mod.setNickname': null;
  'mod.report': null;
}
