import { z } from 'zod';
import type { BoardTables, SentComment } from '../internals';
import { cidOfComment, verifyComment } from '../../wire/comment';
import { isWhollySigned } from '../../wire/signature';
import { findBlankField, findPostFault, findRecordFault, findValueFault } from '../../wire/checks/record-faults';

// Whether what a board has stored can be published. Records are read the way pkc-js reads them for its pages.

const CHANGED = 'it does not come out of the board’s database as it went in';
const BROKEN_TEXT = 'its text has half of a surrogate pair, which the board’s database cannot hold';

/** SQLite gives half of a surrogate pair back as the replacement character. */
function whyChanged(record: object): string {
  return Object.values(record).some((value) => typeof value === 'string' && value.includes('\uFFFD'))
    ? BROKEN_TEXT
    : CHANGED;
}

/** Only a record's own damage is a fault of that record. A failing disk is thrown. */
function unlessUnreadable<T>(read: () => T): T | string {
  try {
    return read();
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof TypeError || error instanceof RangeError) return CHANGED;
    throw error;
  }
}

/** The post as a page would hold it. */
export function publishedPost(tables: BoardTables, cid: string): SentComment | undefined {
  const row = tables._db.prepare<[string], object>('SELECT * FROM comments WHERE cid = ?').get(cid);
  const columns = Object.entries(row ?? {}).map(([name, value]): [string, unknown] => [`commentIpfs_${name}`, value]);
  return row && tables._parsePrefixedComment(Object.fromEntries(columns)).comment;
}

/** `mayBeUnsigned` lets author's fields through that the signature leaves out. A post that is gone has no fault. */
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
  const latest = tables._db
    .prepare<[string], { rowid: number; signer: string }>(
      `SELECT rowid, authorSignerAddress AS signer FROM commentEdits
        WHERE commentCid = ? AND isAuthorEdit ORDER BY rowid DESC LIMIT 1`,
    )
    .get(cid);
  if (!latest) return undefined;
  const fault = unlessUnreadable(() => {
    const edit = tables._queryLatestAuthorEdit(cid, latest.signer);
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
