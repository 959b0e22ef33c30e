import { cidOf } from '../ipfs/unixfs';
import { sortedJson, type Fields } from './json';
import { isMedia, kindOf, TAGS } from './media';
import { forbiddenKey, reservedField } from './reserved';
import { REFUSALS } from './sentences';
import { AUTHOR_FIELDS, misfit, StoredComment } from './shapes';
import { hasValidSignature, unsignedFields } from './signature';

// Galleries and crossposts, which boards and readers check alike.

const MAX_CROSSPOST_DEPTH = 10;

export const commentCid = (comment: Fields) => cidOf(sortedJson(comment));

export const unsignedAuthorField = (comment: Fields) =>
  unsignedFields(comment).find((name) => AUTHOR_FIELDS.includes(name));

export function galleryFault({ gallery = [] }: Fields): string | undefined {
  for (const { url, htmlTagName } of gallery) {
    if (!isMedia(url)) return REFUSALS.galleryNotMedia;
    if (TAGS[kindOf(url)!] !== htmlTagName) return REFUSALS.galleryTag;
  }
  return undefined;
}

export const crosspostDepth = (comment?: Fields): number =>
  comment?.crosspost ? 1 + crosspostDepth(comment.crosspost.comment) : 0;

export function crosspostFault(outer: Fields): string | undefined {
  if (!outer.crosspost) return undefined;
  if (crosspostDepth(outer) > MAX_CROSSPOST_DEPTH) return REFUSALS.crosspostTooDeep;
  const { cid, comment } = outer.crosspost;
  if (misfit(StoredComment, comment)) return REFUSALS.requestSchema;
  if (commentCid(comment) !== cid) return REFUSALS.crosspostCid;
  if (forbiddenKey(comment)) return REFUSALS.crosspostKey;
  if (forbiddenKey(comment.author)) return REFUSALS.crosspostAuthorKey;
  if (reservedField('storedComment', comment)) return REFUSALS.crosspostReserved;
  if (reservedField('author', comment.author)) return REFUSALS.crosspostAuthorReserved;
  if (unsignedAuthorField(comment)) return REFUSALS.crosspostUnsigned;
  if (!hasValidSignature(comment)) return REFUSALS.crosspostSignature;
  return crosspostFault(comment);
}
