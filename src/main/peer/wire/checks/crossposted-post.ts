import { CID } from 'multiformats/cid';
import { z } from 'zod';

// pkc-js 0.0.23 checks the fields of a post that it is sent, but not those of a post inside its `crosspost`. Newer
// pkc-js checks both when reading, and refuses the whole page for one bad field. Our own reader forgives more, so its
// check is not enough here.

/** Names that pkc-js uses for a post's update, its database or its own objects. */
const RESERVED = `cid number postNumber upvoteCount downvoteCount replyCount childCount replies edit pinned locked archived
  removed deleted reason approved pendingApproval updatedAt lastChildCid lastReplyTimestamp insertedAt rowid extraProps
  authorSignerAddress originalCommentSignatureEncoded postUpdatesBucket publishedToPostUpdatesMFS comment commentUpdate
  challengeRequest challengeAnswers challengeCommentCids communityAddress shortCommunityAddress shortCid signer original
  raw state publishingState updatingState clients nameResolved`;
const RESERVED_IN_AUTHOR = 'address publicKey shortAddress community nameResolved';

function isCid(text: string): boolean {
  try {
    return Boolean(CID.parse(text));
  } catch {
    return false;
  }
}

function forbidding(names: string): Record<string, z.ZodOptional<z.ZodNever>> {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, z.never('A reserved field').optional()]));
}

const text = z.string();
const word = text.min(1);
const cid = text.refine(isCid, 'Not a CID');
const time = z.int().positive();
const size = z.number().positive();
const flairs = z.array(
  z.looseObject({ text, backgroundColor: text.optional(), textColor: text.optional(), expiresAt: time.optional() }),
);
const wallet = z.looseObject({
  address: text,
  timestamp: time,
  signature: z.looseObject({ signature: word, type: word }),
});

const author = z.looseObject({
  ...forbidding(RESERVED_IN_AUTHOR),
  name: word,
  displayName: text,
  previousCommentCid: cid,
  flairs,
  wallets: z.record(word, wallet),
  avatar: wallet.extend({ chainTicker: word, id: text }),
});

export const crosspostedPostSchema = z
  .looseObject({
    ...forbidding(RESERVED),
    author: author.partial(),
    title: text,
    content: text,
    link: word.max(2000),
    linkWidth: size,
    linkHeight: size,
    linkHtmlTagName: word,
    spoiler: z.boolean(),
    nsfw: z.boolean(),
    flairs,
    parentCid: cid,
    postCid: cid,
    previousCid: cid,
    quotedCids: z.array(cid),
    communityPublicKey: word,
    communityName: word,
    thumbnailUrl: word,
    thumbnailUrlWidth: size,
    thumbnailUrlHeight: size,
    pseudonymityMode: z.enum(['per-post', 'per-reply', 'per-author']),
  })
  .partial()
  .extend({ depth: z.int().min(0), timestamp: time, protocolVersion: word })
  .refine((post) => post.title || post.content || post.link || post.gallery || post.crosspost, 'It says nothing');
