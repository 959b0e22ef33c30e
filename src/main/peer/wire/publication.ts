import { DEFAULT_BAN_DAYS, type Moderation } from '#shared/model/outbox';
import type { PostSubmission, Submission } from '#common/submission';
import { PROTOCOL_VERSION } from './board-record';
import type { BoardRequest } from './request';
import { signRecord, type Signed } from './signature';

export interface Publication {
  /** The field of the challenge request that holds the publication. */
  type: 'comment' | 'commentEdit' | 'commentModeration' | 'fiveleafCall';
  signed: Signed;
  /** Fields of the request that go beside the publication, and so are never published. */
  beside?: Pick<BoardRequest, 'fiveleafAlias'>;
}

const MODERATION_FIELDS: Record<Exclude<Moderation, 'ban' | 'unban'>, Record<string, boolean>> = {
  pin: { pinned: true },
  unpin: { pinned: false },
  lock: { locked: true },
  unlock: { locked: false },
  archive: { archived: true },
  unarchive: { archived: false },
  spoiler: { spoiler: true },
  unspoiler: { spoiler: false },
  unremove: { removed: false },
  remove: { removed: true },
  purge: { purged: true },
  approve: { approved: true },
  reject: { approved: false },
};

/** What a stored moderation does, if Fiveleaf has a word for it. */
export function moderationIn(
  fields: Record<string, unknown> & { author?: { banExpiresAt?: number } },
  at: number,
): Moderation | undefined {
  const until = fields.author?.banExpiresAt;
  if (fields.purged === true) return 'purge';
  if (typeof until === 'number') return until > at ? 'ban' : 'unban';
  const names = Object.keys(MODERATION_FIELDS) as (keyof typeof MODERATION_FIELDS)[];
  return names.findLast((name) =>
    Object.entries(MODERATION_FIELDS[name]).every(([field, value]) => fields[field] === value),
  );
}

const HTML_TAGS = { image: 'img', video: 'video', audio: 'audio', link: undefined } as const;

/** Fields that are `undefined` are left out of what is signed. */
function commentFields({ thread, name, subject, text, file, spoiler, quotes, flair }: PostSubmission): object {
  return {
    title: subject,
    content: text || undefined,
    author: name === undefined ? undefined : { displayName: name },
    link: file?.url,
    linkWidth: file?.width,
    linkHeight: file?.height,
    linkHtmlTagName: file && HTML_TAGS[file.kind],
    spoiler: spoiler || undefined,
    flairs: flair && [flair],
    // On 5chan every reply's parent is the opening post, whichever post it quotes.
    parentCid: thread,
    postCid: thread,
    quotedCids: quotes.length > 0 ? quotes : undefined,
  };
}

function contentOf(submission: Submission): [Publication['type'], object] {
  if (submission.kind === 'post') return ['comment', commentFields(submission)];
  const commentCid = submission.postId;
  if (submission.kind === 'edit')
    return ['commentEdit', { commentCid, content: submission.text, spoiler: submission.spoiler }];
  if (submission.kind === 'delete') return ['commentEdit', { commentCid, deleted: true }];
  const { moderation, reason, timestamp, days = DEFAULT_BAN_DAYS } = submission;
  // The latest ban counts, so one that has already ended lifts any other.
  const banExpiresAt = moderation === 'ban' ? timestamp + days * 86_400 : 1;
  const fields =
    moderation === 'ban' || moderation === 'unban' ? { author: { banExpiresAt } } : MODERATION_FIELDS[moderation];
  return ['commentModeration', { commentCid, commentModeration: { ...fields, ...(reason && { reason }) } }];
}

/** `board` is the board's own key, and `author` a private key. The same submission always gets the same signature. */
export function signSubmission(board: string, submission: Submission, author: string): Publication {
  const [type, content] = contentOf(submission);
  const fields = {
    ...content,
    communityPublicKey: board,
    communityName: submission.boardName,
    timestamp: submission.timestamp,
    protocolVersion: PROTOCOL_VERSION,
  };
  const signed = signRecord(fields, Buffer.from(author, 'base64'));
  return { type, signed, ...(submission.kind === 'post' && submission.alias && { beside: { fiveleafAlias: true } }) };
}
