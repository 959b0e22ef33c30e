import { z } from 'zod';
import { cidOfComment, verifyComment } from '../../wire/comment';
import { isWhollySigned } from '../../wire/signature';
import { findBlankField, findPostFault, findRecordFault, findValueFault } from '../../wire/checks/record-faults';
import { latestEdit, publishedPost } from '../database/stored-records';
import type { BoardTables } from '../internals';

// Whether what a board has stored can be published.

const CHANGED = 'it does not come out of the board’s database as it went in';
const BROKEN_TEXT = 'its text has half of a surrogate pair, which the board’s database cannot hold';

/** SQLite gives half of a surrogate pair back as the replacement character. */
function whyChanged(record: object): string {
  return Object.values(record).some((value) => typeof value === 'string' && value.includes('\uFFFD'))
    ? BROKEN_TEXT
    : CHANGED;
}

/**
 * Returns a fault if the row cannot be parsed. Other errors, such as a failing disk, are not the record's, and throw.
 */
function unlessUnreadable<T>(read: () => T): T | string {
  try {
    return read();
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof TypeError || error instanceof RangeError) return CHANGED;
    throw error;
  }
}

/** With `mayBeUnsigned`, a field that the signature leaves out is no fault. A post that is gone has no fault. */
export async function findStoredPostFault(
  tables: BoardTables,
  cid: string,
  mayBeUnsigned: boolean = false,
): Promise<string | undefined> {
  const post = unlessUnreadable(() => publishedPost(tables, cid));
  if (typeof post !== 'object') return post;
  const fault = unlessUnreadable(() => findRecordFault(post)) ?? (await findPostFault(post));
  if (fault) return fault;
  if ((await cidOfComment(post)) !== cid) return whyChanged(post);
  const verified = verifyComment(post);
  if (typeof verified === 'string') return verified;
  return verified.unsigned.length > 0 && !mayBeUnsigned
    ? `its signature leaves out its ${verified.unsigned.join(' and ')}`
    : undefined;
}

/** Only a post's latest edit is ever published. */
export function findLatestEditFault(tables: BoardTables, cid: string): { rowid: number; fault: string } | undefined {
  const latest = latestEdit(tables, cid);
  if (!latest) return undefined;
  const fault = unlessUnreadable(() => {
    const edit = latest.read();
    if (!edit) return undefined;
    return findRecordFault(edit) ?? findBlankField(edit) ?? (isWhollySigned(edit) ? undefined : whyChanged(edit));
  });
  return fault === undefined ? undefined : { rowid: latest.rowid, fault };
}

const yesOrNo = z.boolean().optional();
/** The parts of a moderation that can always be published. */
const plainModerationSchema = z.object({
  spoiler: yesOrNo,
  nsfw: yesOrNo,
  pinned: yesOrNo,
  locked: yesOrNo,
  archived: yesOrNo,
  approved: yesOrNo,
  removed: yesOrNo,
  purged: yesOrNo,
  reason: z
    .string()
    .transform((reason) => reason.toWellFormed())
    .optional(),
  author: z.object({ banExpiresAt: z.number().optional() }).optional(),
});

/** Takes the `commentModeration` column. `rest` is that column without what cannot be published. */
export function findModerationFault(json: string): { fault: string; rest: string } | undefined {
  const parsed = unlessUnreadable(() => ({ fields: JSON.parse(json) as unknown }));
  const fault = typeof parsed === 'string' ? parsed : findValueFault(parsed.fields);
  if (fault === undefined) return undefined;
  const rest = typeof parsed === 'string' ? undefined : plainModerationSchema.safeParse(parsed.fields).data;
  return { fault, rest: JSON.stringify(rest ?? {}) };
}
