import { z } from 'zod';
import { LIMITS } from '#shared/model/limits';
import type { StaffRole } from '#shared/model/post';
import type { ProvenRecord } from '#common/records';
import { cidOfComment } from '../wire/comment';
import { minterIn } from '../wire/delegation';
import { verifyEdit, verifyEntry, verifyPost, type BadEntry, type Edit, type Entry } from '../wire/entry';
import { addressOfPublicKey, signatureSchema } from '../wire/signature';
import { isObject } from '../wire/well-formed';
import { embeddedReplies } from './embedded-replies';
import { toKept, toPost } from './records';
import { toThread } from './threads';

export interface Claim {
  board: string;
  thread: string;
  /** The board's staff as last published, since a post's proof cannot show who had a role. */
  staff: Record<string, StaffRole>;
  /** Who signed the board's record when it was last read here, if that was not the board's own key. */
  minter?: string;
  /** The opening post's proof. Its signed update vouches for replies whose own updates a flat page has altered. */
  opener?: string;
}

/** A proof is matched to its board by its signer alone, since the board's name may have changed. */
async function verifySigned(json: unknown, claim: Claim, mayBeRebuilt = false): Promise<Entry | BadEntry> {
  const { comment, commentUpdate, delegation } = isObject(json) ? json : {};
  const signature = signatureSchema.safeParse(isObject(commentUpdate) && commentUpdate.signature).data;
  const signer = signature && addressOfPublicKey(signature.publicKey);
  const isDelegated =
    signer === claim.minter || (typeof delegation === 'string' && signer === (await minterIn(delegation, claim.board)));
  const written = isObject(comment) ? comment.communityPublicKey : undefined;
  const key = typeof written === 'string' ? written : claim.board;
  return verifyEntry(json, { key, signer: isDelegated && signer ? signer : claim.board }, mayBeRebuilt);
}

const earlierEditsSchema = z.object({
  earlierEdits: z.array(z.looseObject({ signature: signatureSchema })).max(LIMITS.editsPerPost + 1),
});

/** The replaced edits that an export carries beside a post's records, or `undefined` if one is not its author's. */
function earlierEditsOf(json: unknown, entry: Entry): Edit[] | undefined {
  if (!isObject(json) || json.earlierEdits === undefined) return [];
  const edits = earlierEditsSchema.safeParse(json).data?.earlierEdits.map((edit) => verifyEdit(edit, entry));
  return edits?.every((edit) => edit !== undefined) ? edits : undefined;
}

function parse(proof: string | undefined): unknown {
  try {
    return JSON.parse(proof ?? '');
  } catch {
    return undefined;
  }
}

/** Gives the function that checks one post's signed records, with no network. */
export function proofChecker(claim: Claim): (proof: string) => Promise<ProvenRecord> {
  const board = { roles: Object.fromEntries(Object.entries(claim.staff).map(([key, role]) => [key, { role }])) };
  let embedded: Promise<Set<string>> | undefined;

  async function listEmbedded(): Promise<Set<string>> {
    const opener = await verifySigned(parse(claim.opener), claim);
    const replies = opener.fault === undefined ? embeddedReplies({}, opener.update.replies) : undefined;
    return new Set(await Promise.all(replies?.map(({ json }) => idOfRecords(json)) ?? []));
  }

  async function check(proof: string): Promise<ProvenRecord> {
    const json = parse(proof);
    let entry = await verifySigned(json, claim);
    if (entry.fault !== undefined && (await (embedded ??= listEmbedded())).has(await idOfRecords(json)))
      entry = await verifySigned(json, claim, true);
    if (entry.fault === undefined) {
      const { depth, postCid } = entry.comment;
      if ((depth === 0 ? entry.id : postCid) !== claim.thread) return { fault: 'it belongs to another thread' };
      const earlierEdits = earlierEditsOf(json, entry);
      if (!earlierEdits) return { fault: 'an earlier edit of it was not signed by its author' };
      const post = { ...entry, earlierEdits };
      const { op, ...opens } = toThread(post, board);
      const kept = toKept(post, board);
      return { post: { ...op, proof }, kept: kept && { ...kept, proof }, opens: depth === 0 ? opens : undefined };
    }
    const { fault, idOfContent } = entry;
    const comment = isObject(json) && idOfContent === claim.thread ? json.comment : undefined;
    const posted = await verifyPost(comment, idOfContent ?? '');
    if (typeof posted === 'string' || posted.comment.depth !== 0) return { fault };
    return { fault, asPosted: { ...toPost(posted, {}), proof: JSON.stringify({ comment }) } };
  }

  return (proof) => check(proof).catch(() => ({ fault: 'its records are malformed' }));
}

function idOfRecords(json: unknown): Promise<string> {
  return cidOfComment(isObject(json) ? [json.comment, json.commentUpdate] : []);
}
