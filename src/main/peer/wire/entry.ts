import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { isBoardName, normalAlias } from '#shared/links/fivechan-ids';
import {
  checkCommentForm,
  cidOfComment,
  UNFIT_SIGNATURE,
  verifyCrosspost,
  type Crossposted,
  type VerifiedComment,
} from './comment';
import { cidSchema, lenient, whereMalformed } from './shapes';
import {
  addressOfPublicKey,
  signatureFits,
  signatureSchema,
  signedFields,
  unsignedNames,
  whetherSignatureFits,
  type Signed,
} from './signature';
import { isObject } from './well-formed';

// A post as a page holds it: the author's record (`comment`), and the board's record about it (`commentUpdate`).

/** The size of the signature cache: more than a full board's posts and updates, which each new record brings again. */
const MOST_REMEMBERED = 100_000;

const flag = lenient(z.boolean());
const count = lenient(z.int().min(0));
const editSchema = z.object({
  commentCid: z.string(),
  timestamp: count,
  content: lenient(z.string()),
  deleted: flag,
  spoiler: flag,
});
const updateSchema = z.looseObject({
  signature: signatureSchema,
  cid: cidSchema,
  number: count,
  replyCount: count,
  lastReplyTimestamp: count,
  /** From a Fiveleaf host: when staff gave the thread a fresh place, by approving or unarchiving it. */
  placedAt: count,
  pinned: flag,
  locked: flag,
  archived: flag,
  removed: flag,
  approved: flag,
  pendingApproval: flag,
  spoiler: flag,
  reason: lenient(z.string()),
  edit: z.looseObject({ signature: signatureSchema }).optional(),
});

/** `signed` is the whole record, with nothing parsed away. */
export type Edit = z.infer<typeof editSchema> & { signed: Signed };
export type Update = z.infer<typeof updateSchema>;

/** The board that an entry must be from. */
export interface BoardKeys {
  /** The board's address, which posts are signed to. */
  key: string;
  /** The key that signs the board's updates, which differs from `key` on a delegated board. */
  signer: string;
  name?: string;
}

export interface VerifiedPost extends VerifiedComment {
  id: string;
  /** The posts that this one crossposts, or why they fail verification. */
  crossposts?: Crossposted[] | string;
}

export interface Entry extends VerifiedPost {
  update: Update;
  /** The author's latest edit. */
  edit?: Edit;
  /** False if the update's own signature does not fit, and only the signed page around it vouches for it. */
  isProved: boolean;
  /** Both records as they were signed, with nothing parsed away. */
  stored: { comment: unknown; commentUpdate: unknown };
  fault?: undefined;
}

export interface BadEntry {
  id: string;
  fault: string;
  /** The CID of the post's content, under which the core may have stored it. */
  idOfContent?: string;
  /** Present if the board's update for the post can at least be parsed. */
  update?: Update;
  timestamp: number;
}

/** The posts and updates whose signatures have passed, by a hash of their content. */
const genuine = new LRUCache<string, true>({ max: MOST_REMEMBERED });

async function fitsOnce(key: string, record: Signed): Promise<boolean> {
  if (genuine.has(key)) return true;
  if (!(await whetherSignatureFits(record))) return false;
  genuine.set(key, true);
  return true;
}

/**
 * Whether a post was written to this board. Old posts still count after the board gets a name, or its name a new key.
 */
function belongsTo({ key, signer, name }: BoardKeys, comment: Record<string, unknown>): boolean {
  // Early posts have one field, `subplebbitAddress`, for the board's name or its key.
  const early = typeof comment.subplebbitAddress === 'string' ? comment.subplebbitAddress : undefined;
  const { communityName = early && isBoardName(early) ? early : undefined } = comment;
  const { communityPublicKey = early?.includes('.') ? undefined : early } = comment;
  const isNamed =
    typeof communityName !== 'string' || normalAlias(communityName) === normalAlias(name ?? communityName);
  const hasKey = communityPublicKey === undefined || communityPublicKey === key;
  return isNamed && (hasKey || (name !== undefined && key === signer));
}

export async function verifyPost(stored: unknown, id: string): Promise<VerifiedPost | string> {
  const verified = checkCommentForm(stored);
  if (typeof verified === 'string') return verified;
  if (!(await fitsOnce(id, stored as Signed))) return UNFIT_SIGNATURE;
  const { crosspost } = verified.comment;
  return { ...verified, id, ...(crosspost !== undefined && { crossposts: await verifyCrosspost(crosspost) }) };
}

/** Gives the edit if the post's own key signed it, and for this post. */
export function verifyEdit(edit: Signed, { comment, id }: VerifiedPost): Edit | undefined {
  const isAuthors = edit.signature.publicKey === comment.signature.publicKey && signatureFits(edit);
  const signed = isAuthors ? editSchema.safeParse(signedFields(edit)).data : undefined;
  return signed?.commentCid === id ? { ...signed, signed: edit } : undefined;
}

async function check(
  stored: Entry['stored'],
  id: string,
  board: BoardKeys,
  mayBeRebuilt: boolean,
): Promise<Entry | string> {
  const post = await verifyPost(stored.comment, id);
  if (typeof post === 'string') return post;
  const { data: update, error } = updateSchema.safeParse(stored.commentUpdate);
  if (error) return `the board’s record of it is missing or malformed (${whereMalformed(error)})`;
  if (update.cid !== id) return 'it is not what the board accepted under that id';
  if (addressOfPublicKey(update.signature.publicKey) !== board.signer) return 'it was not signed by this board’s key';
  const original = stored.commentUpdate as Update;
  const signed = await asSigned(original);
  if (!signed && !(mayBeRebuilt && update.signature.signedPropertyNames.includes('replies')))
    return 'a signature does not match';
  if (!belongsTo(board, stored.comment as Record<string, unknown>)) return 'it was written to another board';
  const edit = original.edit && verifyEdit(original.edit, post);
  if (original.edit && !edit) return 'its edit was not signed by its author';
  return {
    ...post,
    update,
    edit,
    isProved: signed !== undefined,
    stored: { ...stored, commentUpdate: signed ?? original },
  };
}

/** The update as its board signed it, if it did. */
async function asSigned(update: Update): Promise<Update | undefined> {
  const fits = async (each: Update): Promise<boolean> =>
    unsignedNames(each).length === 0 && fitsOnce(hash('sha256', JSON.stringify(each)), each);
  if (await fits(update)) return update;
  // pkc-js 0.0.23 gives a long thread's preloaded sort a link in `pageCids` that it never signed.
  const { pages, pageCids } = isObject(update.replies) ? update.replies : {};
  if (!isObject(pages) || !isObject(pageCids)) return undefined;
  const others = Object.entries(pageCids).filter(([sort]) => !Object.hasOwn(pages, sort));
  const mended = { ...update, replies: { pages, ...(others.length > 0 && { pageCids: Object.fromEntries(others) }) } };
  return (await fits(mended)) ? mended : undefined;
}

/**
 * Never throws. Hosts cut the replies out of an update for a flat page, and pkc-js 0.0.23 rebuilds them for any page,
 * without signing again. With `mayBeRebuilt`, the signed page that the entry came in vouches for such an update.
 */
export async function verifyEntry(json: unknown, board: BoardKeys, mayBeRebuilt = false): Promise<Entry | BadEntry> {
  const { comment, commentUpdate } = isObject(json) ? json : {};
  let id: string | undefined;
  let result: Entry | string;
  try {
    id = await cidOfComment(comment);
    result = await check({ comment, commentUpdate }, id, board, mayBeRebuilt);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    result = 'it is nested too deeply';
  }
  if (typeof result !== 'string') return result;
  const update = updateSchema.safeParse(commentUpdate).data;
  const timestamp = isObject(comment) && Number.isSafeInteger(comment.timestamp) ? Number(comment.timestamp) : 0;
  return { id: update?.cid ?? id ?? (await cidOfComment(result)), idOfContent: id, fault: result, update, timestamp };
}
