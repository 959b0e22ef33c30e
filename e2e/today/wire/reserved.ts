import type { Fields } from './json';
import { BOARD_FIELDS, type PublicationType } from './shapes';

// Names that pkc-js uses for its own state, and so refuses in records.

const words = (list: string) => list.split(/\s+/);
const EVERYWHERE = words('signer state clients publishingState nameResolved shortCommunityAddress');
const REQUEST = words('challengeAnswers challengeCommentCids communityAddress');
const ROW = words('insertedAt extraProps');
const NOT_IN_UPDATE = [
  ...EVERYWHERE,
  ...REQUEST,
  ...words(`authorSignerAddress originalCommentSignatureEncoded extraProps comment commentUpdate challengeRequest
    original shortCid deleted raw updatingState rowid`),
];
const NOT_IN_COMMENT = [
  ...NOT_IN_UPDATE,
  ...words(`cid insertedAt pendingApproval number postNumber upvoteCount downvoteCount replyCount childCount edit pinned
    locked archived removed reason approved updatedAt lastChildCid lastReplyTimestamp replies postUpdatesBucket
    publishedToPostUpdatesMFS`),
];
const NOT_IN_PUBLICATION = [...EVERYWHERE, ...REQUEST, ...ROW];

const RESERVED: Record<PublicationType | 'author' | 'storedComment' | 'update' | 'record', string[]> = {
  comment: [...NOT_IN_COMMENT, ...BOARD_FIELDS],
  vote: [...NOT_IN_PUBLICATION, 'authorSignerAddress'],
  commentEdit: [...NOT_IN_PUBLICATION, ...words('authorSignerAddress isAuthorEdit commentEdit shortCommentCid')],
  commentModeration: [
    ...NOT_IN_PUBLICATION,
    ...words('modSignerAddress targetAuthorSignerAddress targetAuthorDomain shortCommentCid'),
  ],
  communityEdit: [...EVERYWHERE, ...REQUEST],
  author: words('address publicKey shortAddress community nameResolved'),
  storedComment: NOT_IN_COMMENT,
  update: [...NOT_IN_UPDATE, ...BOARD_FIELDS],
  record: [
    ...EVERYWHERE,
    ...words(`cid shortCid updateCid shortUpdateCid shortAddress ipnsHops raw deleted settings editable startedState
      started updatingState exports abortSignal`),
  ],
};

export const reservedField = (kind: keyof typeof RESERVED, record: Fields = {}) =>
  Object.keys(record).find((name) => RESERVED[kind].includes(name));

/** A key such as `toString`, or one that starts with an underscore. */
export const forbiddenKey = (record: Fields = {}) =>
  Object.keys(record).find((name) => name.startsWith('_') || name in Object.prototype);
