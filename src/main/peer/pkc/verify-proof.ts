import stringify from 'safe-stable-stringify';
import { z } from 'zod';
import type { StaffRole } from '#shared/model/post';
import type { ProvenRecord } from '../../sites/records';
import { cidOfText } from './patched/cid-of-text';
import { addressOfPublicKey, toPost, toThread } from './records';
import type { PageEntry, Pkc } from './types';

export interface Claim {
  board: string;
  thread: string;
  /** As the board last published them. A proof cannot show who had a role. */
  staff: Record<string, StaffRole>;
}

const text = z.string().optional();
const signed = z.looseObject({ publicKey: z.string() });
/** Anyone can make a key and sign nonsense with it, so a signature does not vouch for a record's shape. */
const commentSchema = z.looseObject({
  signature: signed,
  depth: z.int().min(0),
  title: text,
  content: text,
  link: text,
  parentCid: text,
  postCid: text,
  spoiler: z.boolean().optional(),
  quotedCids: z.array(z.string()).optional(),
  author: z.looseObject({ displayName: text }).optional(),
});
const updateSchema = z.looseObject({
  signature: signed,
  cid: z.string(),
  reason: text,
  spoiler: z.boolean().optional(),
  edit: z.looseObject({ content: text, spoiler: z.boolean().optional() }).optional(),
});

/** `validateComment` trusts the cid that it is given, remembers successes by it, and offline takes any key for the board's. */
async function faultOf(pkc: Pkc, entry: PageEntry, cid: string, claim: Claim): Promise<string | undefined> {
  const { comment, commentUpdate: update } = entry;
  if (!updateSchema.safeParse(update).success) return 'the board’s record of it is missing or malformed';
  if (update.cid !== cid) return 'it is not what the board accepted under that id';
  if (addressOfPublicKey(update.signature.publicKey) !== claim.board) return 'it was not signed by this board’s key';
  if ((comment.depth === 0 ? cid : comment.postCid) !== claim.thread) return 'it belongs to another thread';
  try {
    const post = await pkc.createComment({ cid, raw: entry } as Parameters<Pkc['createComment']>[0]);
    await pkc.validateComment(post, { validateReplies: false });
    return undefined;
  } catch {
    return 'a signature does not match';
  }
}

/** Checks one post's signed records, with no network. */
export async function verifyProof(pkc: Pkc, claim: Claim, proof: string): Promise<ProvenRecord> {
  const board = { roles: Object.fromEntries(Object.entries(claim.staff).map(([key, role]) => [key, { role }])) };
  try {
    const entry = JSON.parse(proof) as PageEntry;
    const { comment } = entry;
    commentSchema.parse(comment);
    const cid = await cidOfText(stringify(comment) ?? '');
    const fault = await faultOf(pkc, entry, cid, claim);
    if (fault === undefined) {
      const { op, ...opens } = toThread(entry, board);
      return { post: { ...op, proof }, opens: comment.depth === 0 ? opens : undefined };
    }
    if (cid !== claim.thread || comment.depth !== 0) return { fault };
    return { fault, asPosted: { ...toPost(comment, { cid }, undefined), proof: JSON.stringify({ comment }) } };
  } catch {
    return { fault: 'its records are malformed' };
  }
}
