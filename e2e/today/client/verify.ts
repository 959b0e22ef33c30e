import type { z } from 'zod';
import { commentCid, crosspostFault, galleryFault, unsignedAuthorField } from '../wire/attachments';
import { hasLoneSurrogate, type Fields } from '../wire/json';
import { isSameName } from '../wire/names';
import { forbiddenKey, reservedField } from '../wire/reserved';
import { BoardRecord, misfit, ShortUpdate, StoredComment, Update } from '../wire/shapes';
import { hasValidSignature, signerOf, unsignedFields } from '../wire/signature';

// What today's readers demand of a single record. Each function throws an error that names the record and its fault.

/** A board whose record has been verified. */
export interface KnownBoard {
  /** The key that identifies the board, which for a delegated board is the anchor. */
  key: string;
  /** The IPNS names that lead to the record. */
  chain: string[];
  record: Fields;
  cid: string;
}

/** Makes a function that throws an error about `subject` if its `fault` is truthy. */
export const judgeOf = (subject: string) => (fault: unknown, words?: string) => {
  if (fault) throw new Error(`${subject} ${words ?? (fault as string)}.`);
};
type Refuse = ReturnType<typeof judgeOf>;

function verifyKeys(refuse: Refuse, record: Fields, kind: Parameters<typeof reservedField>[0]): void {
  const forbidden = forbiddenKey(record) ?? forbiddenKey(record.author);
  refuse(forbidden, `has the forbidden key “${forbidden}”`);
  const reserved = reservedField(kind, record);
  refuse(reserved, `has the reserved field “${reserved}”`);
}

function verifyWhole(refuse: Refuse, record: Fields, checksSignature = true): void {
  const [unsigned] = unsignedFields(record);
  refuse(unsigned, `has the unsigned field “${unsigned}”`);
  refuse(checksSignature && !hasValidSignature(record), 'has an invalid signature');
}

/** `chain` ends with the name that the record was published under. */
export function verifyRecord(record: Fields | undefined, chain: string[]): asserts record is Fields {
  const refuse = judgeOf(`The record of ${chain[0]}`);
  refuse(misfit(BoardRecord, record));
  const { encryption, signature, anchor } = record!;
  verifyKeys(refuse, record!, 'record');
  verifyWhole(refuse, record!);
  refuse(signerOf(record!) !== chain.at(-1), 'is not signed by the key that it was published under');
  refuse(encryption.publicKey !== signature.publicKey, 'has an encryption key that is not its signer’s');
  refuse(chain.length > 1 && anchor?.publicKey !== chain[0], 'does not name the anchor that delegates to it');
}

/** Verifies a comment, and returns its cid. */
export function verifyComment(comment: Fields): string {
  const cid = commentCid(comment);
  const refuse = judgeOf(`The comment ${cid}`);
  refuse(misfit(StoredComment, comment));
  verifyKeys(refuse, comment, 'storedComment');
  const reserved = reservedField('author', comment.author);
  refuse(reserved, `has the reserved author field “${reserved}”`);
  const unsigned = unsignedAuthorField(comment);
  refuse(unsigned, `has the unsigned field “${unsigned}”`);
  refuse(hasLoneSurrogate(comment), 'has a lone surrogate');
  refuse(!hasValidSignature(comment), 'has an invalid signature');
  const attachment = galleryFault(comment) ?? crosspostFault(comment);
  refuse(attachment, `has a bad gallery or crosspost: ${attachment}`);
  return cid;
}

export function verifyMembership({ key, record }: KnownBoard, comment: Fields, cid: string): void {
  const refuse = judgeOf(`The comment ${cid}`);
  const { communityName, communityPublicKey = key } = comment;
  refuse(record.name && communityName && !isSameName(communityName, record.name), `belongs to ${communityName}`);
  refuse((!record.name || record.anchor) && communityPublicKey !== key, `belongs to ${communityPublicKey}`);
}

const UPDATE_SHAPES: Record<string, z.ZodType> = { full: Update, flat: Update, short: ShortUpdate };

export function verifyUpdate(
  { record }: KnownBoard,
  { comment, commentUpdate: update }: Fields,
  cid: string,
  form: 'full' | 'flat' | 'short',
): void {
  const refuse = judgeOf(`The update of ${cid}`);
  refuse(misfit(UPDATE_SHAPES[form]!, update));
  verifyKeys(refuse, update, 'update');
  // A flat page leaves out `replies`, which the signature covers. The page's cid vouches for such an update.
  const isCut = form === 'flat' && !update.replies && update.signature.signedPropertyNames.includes('replies');
  verifyWhole(refuse, update, !isCut);
  refuse(update.signature.publicKey !== record.signature.publicKey, 'is not signed by the board');
  refuse(update.cid !== cid, `is for ${update.cid}`);
  if (!update.edit) return;
  const refuseEdit = judgeOf(`The edit of ${cid}`);
  verifyKeys(refuseEdit, update.edit, 'commentEdit');
  verifyWhole(refuseEdit, update.edit);
  refuseEdit(update.edit.signature.publicKey !== comment.signature.publicKey, 'is not signed by the author');
  refuseEdit(update.edit.commentCid !== cid, `is for ${update.edit.commentCid}`);
}
