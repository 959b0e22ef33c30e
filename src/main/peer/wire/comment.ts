import stringify from 'safe-stable-stringify';
import { z } from 'zod';
import { parseFileLink } from '#shared/links/file-link';
import { cidOfText } from './cid-of-text';
import { cidSchema, lenient, whereMalformed } from './shapes';
import { signatureFits, signatureSchema, unsignedNames, type Signed } from './signature';
import { findForbiddenKey } from './well-formed';

// A post as its author signed it and its board stored it.

export const UNFIT_SIGNATURE = 'its author’s signature does not match';
export const MOST_CROSSPOST_DEPTH = 10;

/** The fields that only the author may set. A board adds other fields, unsigned, as it stores the post. */
export const AUTHOR_FIELDS: readonly string[] = [
  'author',
  'title',
  'content',
  'link',
  'linkWidth',
  'linkHeight',
  'linkHtmlTagName',
  'gallery',
  'crosspost',
  'spoiler',
  'nsfw',
  'flairs',
  'quotedCids',
  'parentCid',
  'postCid',
  'timestamp',
  'protocolVersion',
  'communityPublicKey',
  'communityName',
];
/** Fields of a post's update, or of a client's own objects, which a post must not bring along. */
const RESERVED_FIELDS: ReadonlySet<string> = new Set([
  'cid',
  'number',
  'postNumber',
  'upvoteCount',
  'downvoteCount',
  'replyCount',
  'childCount',
  'replies',
  'edit',
  'pinned',
  'locked',
  'archived',
  'removed',
  'deleted',
  'reason',
  'approved',
  'pendingApproval',
  'updatedAt',
  'lastChildCid',
  'lastReplyTimestamp',
  'comment',
  'commentUpdate',
  'communityAddress',
  'shortCid',
  'signer',
  'original',
  'raw',
  'state',
  'clients',
  'nameResolved',
]);
const KIND_OF_TAG = { img: 'image', video: 'video', audio: 'audio' } as const;

export const galleryItemSchema = z
  .looseObject({
    url: z.string().max(2000),
    htmlTagName: z.enum(['img', 'video', 'audio']),
    width: z.number().positive().optional(),
    height: z.number().positive().optional(),
    alt: z.string().max(1000).optional(),
  })
  .refine(({ url, htmlTagName }) => {
    const kind = /^https:/i.test(url) ? parseFileLink(url)?.kind : undefined;
    // An Ogg file holds sound or video.
    return kind === KIND_OF_TAG[htmlTagName] || (kind === 'audio' && htmlTagName === 'video' && /\.ogg\b/i.test(url));
  }, 'Not an https link to a file of the kind that its tag names');

export const gallerySchema = z.array(galleryItemSchema).min(1);

const text = z.string().optional();
const commentSchema = z.looseObject({
  signature: signatureSchema,
  depth: z.int().min(0),
  timestamp: z.int(),
  title: text,
  content: text,
  link: text,
  parentCid: cidSchema.optional(),
  postCid: cidSchema.optional(),
  communityPublicKey: text,
  communityName: text,
  author: lenient(z.looseObject({ displayName: lenient(z.string()), name: lenient(z.string()) })),
  linkWidth: lenient(z.number()),
  linkHeight: lenient(z.number()),
  spoiler: lenient(z.boolean()),
  quotedCids: lenient(z.array(z.string())),
  pseudonymityMode: lenient(z.string()),
});
const crosspostSchema = z.looseObject({ cid: cidSchema, comment: z.unknown() });

export type Comment = z.infer<typeof commentSchema>;

export interface VerifiedComment {
  /** The post, less any author's field that its signature does not cover. */
  comment: Comment;
  /** The names of the author's fields that the signature does not cover. */
  unsigned: string[];
}

export interface Crossposted {
  cid: string;
  comment: Comment;
}

export function cidOfComment(stored: unknown): Promise<string> {
  return cidOfText(stringify(stored) ?? '');
}

/** Checks a stored post by itself, and gives what its author signed, or the reason why it cannot be used. */
export function verifyComment(stored: unknown): VerifiedComment | string {
  const verified = checkCommentForm(stored);
  return typeof verified === 'string' || signatureFits(stored as Signed) ? verified : UNFIT_SIGNATURE;
}

/** All of `verifyComment` but the check of the signature itself, which is left to the caller. */
export function checkCommentForm(stored: unknown): VerifiedComment | string {
  const { data: parsed, error } = commentSchema.safeParse(stored);
  if (error) return `it is malformed (${whereMalformed(error)})`;
  // Parsing drops odd values, so the signature is about the original.
  const original = stored as Comment;
  const forbidden = findForbiddenKey(original) ?? Object.keys(original).find((name) => RESERVED_FIELDS.has(name));
  if (forbidden) return `it has a field that no post may have (${forbidden.slice(0, 40)})`;
  const unsigned = unsignedNames(original).filter((name) => AUTHOR_FIELDS.includes(name));
  if (unsigned.includes('timestamp') || unsigned.includes('parentCid')) return 'its date or its place is not signed';
  // Early boards added `postCid` themselves. That field only says where the post is, so it may be unsigned.
  const dropped = unsigned.filter((name) => name !== 'postCid');
  const comment = Object.fromEntries(Object.entries(parsed).filter(([name]) => !dropped.includes(name))) as Comment;
  return { comment, unsigned };
}

/** The posts inside a `crosspost` field, outermost first, or the reason why it cannot be believed. */
export async function verifyCrosspost(
  crosspost: unknown,
  mostDepth: number = MOST_CROSSPOST_DEPTH,
): Promise<Crossposted[] | string> {
  const chain: Crossposted[] = [];
  for (let next = crosspost; next !== undefined; next = chain.at(-1)?.comment.crosspost) {
    if (chain.length === mostDepth) return `it is nested more than ${mostDepth} deep`;
    const level = crosspostSchema.safeParse(next).data;
    if (!level) return 'it is malformed';
    const verified = verifyComment(level.comment);
    if (typeof verified === 'string') return verified;
    if (verified.unsigned.length > 0) return `its author did not sign its ${verified.unsigned.join(' and ')}`;
    if ((await cidOfComment(level.comment)) !== level.cid) return 'it is not the post that its id names';
    chain.push({ cid: level.cid, comment: verified.comment });
  }
  return chain;
}
