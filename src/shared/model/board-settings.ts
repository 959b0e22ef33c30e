import { z } from 'zod';
import { CHALLENGE_KINDS, newBoardSchema } from './board';
import { countSchema } from './lifecycle';
import { isLoopbackUrl } from './network';

/** A board's on/off features, under the protocol's own names. */
export const FEATURES = [
  'requirePostLink',
  'requirePostLinkIsMedia',
  'requireReplyLink',
  'requireReplyLinkIsMedia',
  'noImages',
  'noVideos',
  'noAudio',
  'noSpoilers',
  'noReplyLinks',
  'noCrossposts',
  'safeForWork',
] as const;
/**
 * The features that say how many files a thread's or a reply's gallery may have. If one is unset, no gallery is
 * allowed.
 */
export const GALLERY_SIZES = ['maxPostGalleryItems', 'maxReplyGalleryItems'] as const;
const PSEUDONYMITY_MODES = ['per-reply', 'per-post', 'per-author', 'none'] as const;
export const STAFF_ROLES = ['owner', 'admin', 'moderator'] as const;

/** Each posting limit is off while it is absent. Staff are exempt. */
export const postingLimitsSchema = z.object({
  /** Replies with a picture or a video. The opening post's does not count. */
  imagesPerThread: countSchema.optional(),
  threadCooldownSeconds: countSchema.optional(),
  replyCooldownSeconds: countSchema.optional(),
  /** The longest text of a post, in characters. */
  maxLength: countSchema.optional(),
});

/** The server that the boards of today's network use. */
export const DEFAULT_SPAM_BLOCKER = 'https://spamblocker.bitsocial.net/api/v1';

/** Posters are sent to this address with a path added, and their clients open plain http only on loopback. */
function isSpamBlockerUrl(text: string): boolean {
  // `URL.parse` would need no `try`, but Electron 25's page lacks it.
  try {
    const { href, origin, pathname, protocol } = new URL(text);
    return href === origin + pathname && (protocol === 'https:' || (protocol === 'http:' && isLoopbackUrl(text)));
  } catch {
    return false;
  }
}

export const spamBlockerUrlSchema = z
  .string()
  .trim()
  .max(1000)
  .refine(isSpamBlockerUrl, `The spam blocker needs an https address such as ${DEFAULT_SPAM_BLOCKER}.`)
  .transform((text) => new URL(text).href.replace(/\/+$/, ''));

export const boardSettingsSchema = z
  .object({
    title: newBoardSchema.shape.title,
    description: newBoardSchema.shape.description.unwrap(),
    rules: z
      .array(z.string().trim().min(1).max(500, 'A rule has at most 500 characters.'))
      .max(50, 'A board has at most 50 rules.'),
    features: z.record(z.enum(FEATURES), z.boolean()),
    galleries: z.partialRecord(z.enum(GALLERY_SIZES), countSchema.optional()),
    pseudonymity: z.enum(PSEUDONYMITY_MODES),
    /** `custom` stands for challenges that were set elsewhere. They are kept until another kind is chosen. */
    challenge: z.enum([...CHALLENGE_KINDS, 'question', 'custom']),
    /** `question` and `answer` apply only if the challenge is `question`. */
    question: z.string().trim().max(500, 'A question has at most 500 characters.'),
    answer: z.string().trim().max(200, 'An answer has at most 200 characters.'),
    /** Applies only if the challenge is `spam-blocker`. An edit that leaves it out keeps the board's server. */
    spamBlockerUrl: spamBlockerUrlSchema.optional(),
    holdForApproval: z.boolean(),
    /** Whether authors can replace the text of their posts. A change that leaves it out keeps the board's choice. */
    allowEdits: z.boolean().optional(),
    /** Whether the board also publishes the sorts that no imageboard client needs, such as `hot` and `best`. */
    allSorts: z.boolean(),
    limits: postingLimitsSchema,
    staff: z
      .array(
        z.object({
          address: z
            .string()
            .regex(
              /^12D3KooW[1-9A-HJ-NP-Za-km-z]{44}$/,
              'A moderator’s address has 52 characters and starts with 12D3KooW.',
            ),
          role: z.enum(STAFF_ROLES),
        }),
      )
      .max(100, 'A board has at most 100 staff.'),
  })
  .refine(
    ({ challenge, question, answer }) => challenge !== 'question' || (question && answer),
    'A question challenge needs a question and its answer.',
  );

export type PostingLimits = z.infer<typeof postingLimitsSchema>;
export type BoardSettings = z.infer<typeof boardSettingsSchema>;
