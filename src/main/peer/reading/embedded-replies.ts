import { z } from 'zod';
import type { BoardRecord } from '../wire/board-record';
import { lenient } from '../wire/shapes';
import { pageSchema } from './pages';
import { sortsOf } from './sorts';

const flag = lenient(z.boolean());
const replySchema = z.object({
  comment: z.object({ timestamp: z.int(), content: z.string().optional(), parentCid: lenient(z.string()) }),
  commentUpdate: z.object({
    cid: z.string(),
    replies: z.unknown().optional(),
    pendingApproval: flag,
    approved: flag,
    removed: flag,
    edit: lenient(z.object({ deleted: flag })),
  }),
});

/** A reply as its board's signed page has it. Its own signatures are not checked. */
export type EmbeddedReply = z.infer<typeof replySchema> & { json: unknown };

/** All the replies under an update's `replies`, if they came inside it, so that reading them needs no fetch. */
export function embeddedReplies(record: Pick<BoardRecord, 'pageSorts'>, replies: unknown): EmbeddedReply[] | undefined {
  const found: EmbeddedReply[] = [];
  const lists = [replies];
  try {
    for (const list of lists) {
      const sorts = list === undefined ? [] : sortsOf(record, 'replies', list);
      const [sort] = sorts;
      if (!sort) continue;
      if (!('page' in sort.first) || (!sort.isWhole && sorts.length > 1)) return undefined;
      const { comments, nextCid } = pageSchema.parse(sort.first.page);
      if (nextCid) return undefined;
      for (const json of comments) {
        const reply = replySchema.parse(json);
        found.push({ ...reply, json });
        if (!sort.isFlat) lists.push(reply.commentUpdate.replies);
      }
    }
    return found;
  } catch {
    // The thread's own read reports what is malformed.
    return undefined;
  }
}
