import { DEFAULT_BAN_DAYS, type Moderation } from '#shared/model/outbox';
import type { PostSubmission, Submission } from '../../sites/publisher';
import { signerOf } from './client';
import type { Comment, Pkc } from './types';

export type Publication = Comment | Awaited<ReturnType<Pkc['createCommentEdit' | 'createCommentModeration']>>;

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
    // On 5chan every reply hangs from the thread itself, whatever it answers.
    parentCid: thread,
    postCid: thread,
    quotedCids: quotes.length > 0 ? quotes : undefined,
  };
}

/** Signs the submission. Ed25519 needs no randomness, so the same one always gets the same signature. */
export async function signSubmission(
  pkc: Pkc,
  board: string,
  submission: Submission,
  author: string,
): Promise<Publication> {
  const common = { communityAddress: board, signer: await signerOf(pkc, author), timestamp: submission.timestamp };
  if (submission.kind === 'post') return pkc.createComment({ ...common, ...commentFields(submission) });
  const about = { ...common, commentCid: submission.postId };
  if (submission.kind === 'delete') return pkc.createCommentEdit({ ...about, deleted: true });
  const { moderation, reason, timestamp, days = DEFAULT_BAN_DAYS } = submission;
  // The latest ban counts, so one that has already ended lifts any other.
  const banExpiresAt = moderation === 'ban' ? timestamp + days * 86_400 : 1;
  const fields =
    moderation === 'ban' || moderation === 'unban' ? { author: { banExpiresAt } } : MODERATION_FIELDS[moderation];
  return pkc.createCommentModeration({
    ...about,
    commentModeration: { ...fields, ...(reason && { reason }) },
  });
}
