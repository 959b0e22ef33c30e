import { CID } from 'multiformats/cid';
import { z } from 'zod';
import type { Fields } from './json';

// The shapes of today's records. They only check: what is stored and verified is always the value as it came.

function isCid(text: string): boolean {
  try {
    return Boolean(CID.parse(text));
  } catch {
    return false;
  }
}

const cid = z.string().refine(isCid, 'Not a cid');
const text = z.string();
const word = z.string().min(1);
const flag = z.boolean();
const time = z.int().positive();
const count = z.int().nonnegative();
const size = z.number().positive();

/** An object that may hold unknown fields. */
const shape = (required: z.ZodRawShape, optional: z.ZodRawShape = {}) =>
  z.looseObject({ ...z.object(optional).partial().shape, ...required });

const signature = shape({ type: word, signature: text, publicKey: text, signedPropertyNames: text.array() });
const flairs = shape({ text }, { backgroundColor: text, textColor: text, expiresAt: time }).array();
const proof = { address: text, timestamp: time, signature: shape({ signature: word, type: word }) };
const author = shape(
  {},
  {
    name: word,
    displayName: text,
    previousCommentCid: cid,
    flairs,
    wallets: z.record(word, shape(proof)),
    avatar: shape({ ...proof, chainTicker: word, id: text }),
  },
);
const signed = { signature, protocolVersion: word };
const ADDRESSING = { author, communityPublicKey: word, communityName: word };
const publication = (required: z.ZodRawShape, optional: z.ZodRawShape = {}) =>
  shape({ ...signed, timestamp: time, ...required }, { ...ADDRESSING, ...optional });

const galleryItem = shape(
  { url: word.max(2000), htmlTagName: z.enum(['img', 'video', 'audio']) },
  { width: size, height: size, alt: text.max(1000) },
);
const EDITABLE = { content: text, flairs, spoiler: flag, nsfw: flag };
const WRITTEN = {
  ...EDITABLE,
  title: text,
  link: word.max(2000),
  linkWidth: size,
  linkHeight: size,
  linkHtmlTagName: word,
  parentCid: cid,
  postCid: cid,
  quotedCids: cid.array(),
  gallery: galleryItem.array().min(1),
  crosspost: shape({ cid, comment: shape({}) }),
};
const pseudonymityMode = z.enum(['per-post', 'per-reply', 'per-author']);
const ADDED_BY_BOARD = {
  previousCid: cid,
  thumbnailUrl: word,
  thumbnailUrlWidth: size,
  thumbnailUrlHeight: size,
  pseudonymityMode,
};
const MARKS = { flairs, spoiler: flag, nsfw: flag, pinned: flag, locked: flag, archived: flag, removed: flag };
const saysSomething = (comment: Fields) =>
  Boolean(comment.title || comment.content || comment.link || comment.gallery || comment.crosspost);
const NOTHING_SAID = 'Comment has no content, link, title, crosspost or gallery';

/** Every field of a comment that its author signs. */
export const AUTHOR_FIELDS = [...Object.keys({ ...WRITTEN, ...ADDRESSING }), 'timestamp', 'protocolVersion'];
/** The fields of a stored comment that its board adds. */
export const BOARD_FIELDS = ['depth', ...Object.keys(ADDED_BY_BOARD)];

const SWITCHES = `noImages noVideos noAudio noImageReplies noVideoReplies noAudioReplies noReplyLinks requirePostLink
  requirePostLinkIsMedia requireReplyLink requireReplyLinkIsMedia noMarkdownImages noMarkdownVideos noMarkdownAudio
  noSpoilers noSpoilerReplies noUpvotes noDownvotes noPostUpvotes noPostDownvotes noReplyUpvotes noReplyDownvotes
  noNestedReplies postFlairs authorFlairs requirePostFlairs requireAuthorFlairs noCrossposts noArchive safeForWork`;

/** What an owner sets, and the record shows. */
export const PUBLIC_SETTINGS = {
  name: word,
  title: text,
  description: text,
  rules: text.array(),
  roles: z.record(word, shape({ role: word })),
  flairs: z.record(text, flairs),
  suggested: shape({}),
  pubsubTopic: word,
  features: shape(
    {},
    {
      ...Object.fromEntries(SWITCHES.split(/\s+/).map((name) => [name, flag])),
      maxPostGalleryItems: count,
      maxReplyGalleryItems: count,
      maxCrosspostDepth: count,
      pseudonymityMode,
    },
  ),
};

export const PUBLICATIONS = {
  comment: publication({}, WRITTEN).refine(saysSomething, NOTHING_SAID),
  vote: publication({ commentCid: cid, vote: z.literal([-1, 0, 1]) }),
  commentEdit: publication({ commentCid: cid }, { ...EDITABLE, deleted: flag, reason: text }),
  commentModeration: publication({
    commentCid: cid,
    commentModeration: shape(
      {},
      { ...MARKS, approved: flag, purged: flag, reason: text, author: shape({}, { banExpiresAt: time, flairs }) },
    ),
  }),
  communityEdit: publication({ communityEdit: shape({}, PUBLIC_SETTINGS) }),
};
export type PublicationType = keyof typeof PUBLICATIONS;
export const PUBLICATION_TYPES = Object.keys(PUBLICATIONS) as PublicationType[];

const keyed = <T extends z.ZodType>(value: T) => z.record(z.string().regex(/^\d+$/), value);
export const KeyedAnswers = keyed(text);
export const RequestPayload = shape(
  {},
  { ...PUBLICATIONS, challengeAnswers: KeyedAnswers, challengeCommentCids: cid.array() },
);
export const AnswerPayload = shape({ challengeAnswers: KeyedAnswers });
export const ChallengePayload = shape({
  challenges: keyed(shape({ challenge: text, type: word }, { caseInsensitive: flag })).refine(
    (challenges) => Object.keys(challenges).length > 0,
    'No challenge',
  ),
});

export const StoredComment = publication({ depth: count }, { ...WRITTEN, ...ADDED_BY_BOARD }).refine(
  saysSomething,
  NOTHING_SAID,
);
export const Page = shape(
  { comments: shape({ comment: shape({}), commentUpdate: shape({}) }).array() },
  { nextCid: cid },
);
const sortKey = word.refine((key) => !['__proto__', 'constructor', 'prototype'].includes(key), 'Not a sort');
const pageCids = z.record(sortKey, cid);
const pages = shape({}, { pages: z.record(sortKey, Page), pageCids });

const standing = shape(
  { postScore: z.number(), replyScore: z.number(), firstCommentTimestamp: time, lastCommentCid: cid },
  { banExpiresAt: time, flairs },
);
const IN_EVERY_UPDATE = { author: shape({}, { community: standing }), number: time, postNumber: time, reason: text };
export const ShortUpdate = shape({ ...signed, cid }, { ...IN_EVERY_UPDATE, pendingApproval: flag });
export const Update = shape(
  { ...signed, cid, upvoteCount: count, downvoteCount: count, replyCount: count, updatedAt: time },
  {
    ...IN_EVERY_UPDATE,
    ...MARKS,
    approved: flag,
    childCount: count,
    edit: PUBLICATIONS.commentEdit,
    lastChildCid: cid,
    lastReplyTimestamp: time,
    replies: pages,
  },
);

const sorts = z.record(sortKey, shape({}, { name: text, description: text, publicOptions: z.record(text, text) }));
export const BoardRecord = shape(
  {
    ...signed,
    challenges: shape({ type: word }, { exclude: shape({}).array(), pendingApproval: flag }).array(),
    encryption: shape({ type: word, publicKey: text }),
    createdAt: time,
    updatedAt: time,
  },
  {
    ...PUBLIC_SETTINGS,
    posts: pages,
    modQueue: shape({ pageCids }),
    postUpdates: keyed(cid),
    pageSorts: shape({}, { posts: sorts, replies: sorts }),
    anchor: z.strictObject({ publicKey: word }),
    statsCid: cid,
    lastPostCid: cid,
    lastCommentCid: cid,
  },
);

/** What is wrong with the value's shape, if anything. */
export function misfit(schema: z.ZodType, value: unknown): string | undefined {
  const issue = schema.safeParse(value).error?.issues[0];
  return issue && `has an invalid schema at “${issue.path.join('.')}”: ${issue.message}`;
}
