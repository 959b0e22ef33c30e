import { parseFileLink } from '#shared/links/file-link';
import type { SentRecord } from '../request';
import { gallerySchema, verifyCrosspost } from '../comment';
import { whereMalformed } from '../shapes';
import { toBase64 } from '../signature';
import { findForbiddenKey, findMalformation, isObject } from '../well-formed';
import { crosspostedPostSchema } from './crossposted-post';

// What keeps a record from being published, whether it is just arriving or was stored long ago.
// Each function gives a clause such as "it has half of a surrogate pair", or nothing if all is well.

/** The board fills these fields in as it stores a post, which would break a signature that lists them as absent. */
const FILLED_IN = [
  'cid',
  'depth',
  'previousCid',
  'pseudonymityMode',
  'number',
  'postNumber',
  'pendingApproval',
  'insertedAt',
  'authorSignerAddress',
  'extraProps',
];
const KIND_OF_TAG = { img: 'image', video: 'video', audio: 'audio' } as const;

function someEntry(value: unknown, test: (key: string, inner: unknown, holder: object) => boolean): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Object.entries(value).some(([key, inner]) => test(key, inner, value) || someEntry(inner, test));
}

/** Checks the nesting first, so whatever passes can be walked without overflowing the stack. */
export function findValueFault(value: unknown): string | undefined {
  const malformation = findMalformation(value);
  if (malformation) return malformation;
  // Copying a `__proto__` field sets the prototype of the copy instead.
  if (someEntry(value, (key) => key === '__proto__')) return 'it has a field named __proto__';
  if (someEntry(value, (_key, inner) => inner === Infinity || inner === -Infinity))
    return 'it has a number that is too large for JSON';
  return undefined;
}

/**
 * Clients drop null and {} before signing. pkc-js drops some after signing too, and then the signature no longer fits.
 */
export function findBlankField(record: object): string | undefined {
  const isBlank = (inner: unknown): boolean => inner === null || (isObject(inner) && Object.keys(inner).length === 0);
  return someEntry(record, (_key, inner, holder) => !Array.isArray(holder) && isBlank(inner))
    ? 'it has a field that is null or {}'
    : undefined;
}

/** A board tells duplicates by the text of their signatures, so a signature must have only one spelling. */
function isPlainBase64(text: string): boolean {
  return toBase64(Buffer.from(text, 'base64')) === text;
}

export function findRecordFault(record: SentRecord): string | undefined {
  const forbidden = findForbiddenKey(record);
  if (forbidden !== undefined)
    return `it has a field named ${forbidden.slice(0, 40).toWellFormed()}, which is not allowed`;
  const { signature } = record;
  if (!('type' in signature && signature.type === 'ed25519')) return 'its signature is not of the type ed25519';
  if (!isPlainBase64(signature.signature) || !isPlainBase64(signature.publicKey))
    return 'its signature is not in base64 without padding';
  return findValueFault(record);
}

function findGalleryFault(gallery: unknown): string | undefined {
  const { data: items = [], error } = gallerySchema.optional().safeParse(gallery);
  if (error) return `its gallery is malformed (${whereMalformed(error)})`;
  // Our own reader is more forgiving here than others: it decodes an extension, and takes an Ogg file for a video too.
  const isPlain = items.every(
    ({ url, htmlTagName }) =>
      /\.\w+$/.test(new URL(url).pathname) && parseFileLink(url)?.kind === KIND_OF_TAG[htmlTagName],
  );
  return isPlain ? undefined : 'its gallery has a link whose extension does not fit its tag';
}

async function findCrosspostFault(crosspost: unknown): Promise<string | undefined> {
  const chain = await verifyCrosspost(crosspost);
  if (typeof chain === 'string') return chain;
  // Parsing has dropped malformed values from the chain's posts, so each is checked as it was sent.
  for (let level = crosspost; isObject(level); level = (level.comment as SentRecord).crosspost) {
    const post = level.comment as SentRecord;
    const { error } = crosspostedPostSchema.safeParse(post);
    const fault = error
      ? `it is malformed (${whereMalformed(error)})`
      : (findRecordFault(post) ?? findGalleryFault(post.gallery));
    if (fault) return fault;
  }
  return undefined;
}

/** The post must have passed `findRecordFault` first. */
export async function findPostFault(post: SentRecord): Promise<string | undefined> {
  const filledIn = post.signature.signedPropertyNames.find((name) => FILLED_IN.includes(name));
  if (filledIn) return `its signature lists ${filledIn}, which is for the board to fill in`;
  if (post.parentCid === undefined && post.postCid !== undefined) return 'it has a postCid but no parentCid';
  const crosspostFault = await findCrosspostFault(post.crosspost);
  return crosspostFault
    ? `the post that it crossposts is not valid: ${crosspostFault}`
    : findGalleryFault(post.gallery);
}
