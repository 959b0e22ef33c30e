import { z } from 'zod';
import { LIMITS } from '#shared/model/limits';
import { banSchema, choiceSchema, logEntrySchema, nicknameSchema } from '#shared/model/moderation';
import { postFactsSchema, postFilterSchema, selectionSchema, staffSummarySchema } from '#shared/model/moderation';
import { signatureSchema } from './signature';

// What a Fiveleaf host takes beside publications: readers' reports, and its staff's questions and moderations in bulk.
// A call travels as a challenge request, signed by its caller, and its answer as the encrypted part of a verdict.

const id = z.string().min(1).max(200);
const cursor = z.int().nonnegative().optional();
const paged = z.object({ before: cursor });
const pageOf = <Item extends z.ZodType>(item: Item): z.ZodObject<{ items: z.ZodArray<Item>; next: typeof cursor }> =>
  z.object({ items: z.array(item), next: cursor });
const moderationSchema = z.looseObject({
  signature: signatureSchema,
  timestamp: z.int(),
  commentCid: id,
  commentModeration: z.record(z.string(), z.unknown()),
});

/** `params` is JSON, since signing drops blank values. */
export const callSchema = z.looseObject({
  signature: signatureSchema,
  method: z.string(),
  params: z.string(),
  communityPublicKey: z.string(),
  timestamp: z.number(),
});

export const answerSchema = z.union([
  z.object({
    error: z.object({ code: z.enum(['refused', 'not-found', 'unsupported']).catch('refused'), message: z.string() }),
  }),
  z.object({ result: z.unknown() }),
]);

export const HOST_CALLS = {
  report: {
    params: z.object({ postId: id, reason: z.string().trim().min(1).max(LIMITS.reportCharacters) }),
    result: z.null(),
  },
  /** What has become of a post that went into the queue, or that the board does not list. */
  fate: {
    params: z.object({ postId: id }),
    result: z.object({
      isRejected: z.boolean(),
      isShown: z.boolean().optional(),
      reason: z.string().max(LIMITS.reasonCharacters).optional(),
    }),
  },
  summary: { params: z.object({}), result: staffSummarySchema },
  /** `text` is that of the author's latest edit. */
  posts: {
    params: paged.extend({ filter: postFilterSchema }),
    result: pageOf(postFactsSchema.extend({ id, number: cursor, comment: z.unknown(), text: z.string().optional() })),
  },
  select: { params: choiceSchema, result: selectionSchema },
  /** Answers with the reason for refusing each moderation, or `null` for one that the board has taken. */
  moderate: { params: z.object({ moderations: z.array(moderationSchema) }), result: z.array(z.string().nullable()) },
  /** Answers once the threads that removed posts had pushed off are back, and all is published. */
  settle: { params: z.object({}), result: z.null() },
  log: { params: paged, result: pageOf(logEntrySchema) },
  bans: { params: paged, result: pageOf(banSchema) },
  dismiss: { params: z.object({ posts: z.array(z.union([id, z.int()])).max(LIMITS.selectedPosts) }), result: z.null() },
  setNickname: { params: z.object({ address: id.optional(), nickname: nicknameSchema }), result: z.null() },
} as const;

export type HostMethod = keyof typeof HOST_CALLS;
export type HostParams<M extends HostMethod> = z.infer<(typeof HOST_CALLS)[M]['params']>;
export type HostResult<M extends HostMethod> = z.infer<(typeof HOST_CALLS)[M]['result']>;
