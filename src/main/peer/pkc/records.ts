import { publicKeyFromRaw } from '@libp2p/crypto/keys';
import { parseFileLink } from '#shared/links/file-link';
import type { BoardDetails, PostRules } from '#shared/model/board';
import { STAFF_ROLES } from '#shared/model/board-settings';
import type { MediaKind, Removal, StaffRole } from '#shared/model/post';
import type { FileRecord, PostRecord, ThreadRecord } from '../../sites/records';
import type { BoardRecord, PageEntry, SignedComment, SignedUpdate } from './types';

// Verified pkc-js records, as Fiveleaf's plain ones.

const LARGEST_SIDE = 100_000;
/** The proof of a tripcode, which the official client appends to a name. No reader shows it. */
const TRIPCODE_PROOF = /#tc1(\.\d{1,2})?(:[ns][\w-]{129}){1,2}$/;

/** The board's first word on a new post has only these two of an update's fields. */
type Update = Pick<SignedUpdate, 'cid' | 'number'> &
  Partial<Pick<SignedUpdate, 'edit' | 'removed' | 'reason' | 'spoiler'>>;

type Staffed = Pick<BoardRecord, 'roles'>;

function rulesOf(
  requiresLink: unknown,
  linkMustBeMedia: unknown,
  noSpoiler: unknown,
  refused: Record<MediaKind, unknown>,
): PostRules {
  return {
    requiresLink: Boolean(requiresLink),
    linkMustBeMedia: Boolean(linkMustBeMedia),
    allowsSpoiler: !noSpoiler,
    refusedMedia: (['image', 'video', 'audio'] as const).filter((kind) => refused[kind]),
  };
}

export function toDetails({
  title,
  description,
  rules = [],
  features: f = {},
  roles = {},
  modQueue,
}: BoardRecord): BoardDetails {
  return {
    title: title?.trim() || 'Untitled board',
    description: description || undefined,
    rules,
    staff: Object.fromEntries(
      Object.entries(roles).flatMap(([address, held]) =>
        STAFF_ROLES.filter((role) => role === held?.role).map((role) => [address, role]),
      ),
    ),
    queueRevision: modQueue?.pageCids.pendingApproval,
    posting: {
      thread: rulesOf(f.requirePostLink, f.requirePostLinkIsMedia, f.noSpoilers, {
        image: f.noImages,
        video: f.noVideos,
        audio: f.noAudio,
      }),
      // Boards apply `requirePostLinkIsMedia` to the links in replies too.
      reply: rulesOf(
        f.requireReplyLink,
        f.requireReplyLinkIsMedia || f.requirePostLinkIsMedia,
        f.noSpoilers || f.noSpoilerReplies,
        {
          image: f.noImages || f.noImageReplies,
          video: f.noVideos || f.noVideoReplies,
          audio: f.noAudio || f.noAudioReplies,
        },
      ),
    },
  };
}

export function addressOfPublicKey(base64: string): string {
  return publicKeyFromRaw(Buffer.from(base64, 'base64')).toString();
}

/** Judged by the signing key alone: a name in the post proves nothing. */
function roleOf(comment: SignedComment, board: Staffed | undefined): StaffRole | undefined {
  if (!board?.roles || comment.pseudonymityMode) return undefined;
  const address = addressOfPublicKey(comment.signature.publicKey);
  return STAFF_ROLES.find((role) => role === board.roles?.[address]?.role);
}

function removalOf(update: Update): Removal | undefined {
  if (update.removed) return { by: 'moderator', reason: update.reason || undefined };
  return update.edit?.deleted ? { by: 'author' } : undefined;
}

function filesOf(comment: SignedComment, update: Update): FileRecord[] {
  const link = comment.link ? parseFileLink(comment.link) : undefined;
  if (!comment.link || !link) return [];
  const { linkWidth: width, linkHeight: height } = comment;
  const hasSize = [width, height].every(
    (side) => Number.isInteger(side) && Number(side) > 0 && Number(side) <= LARGEST_SIDE,
  );
  const spoiler = update.spoiler ?? update.edit?.spoiler ?? comment.spoiler ?? false;
  return [{ url: comment.link, name: link.name, kind: link.kind, spoiler, ...(hasSize && { width, height }) }];
}

function wholeNumber(value: number | undefined): number | undefined {
  return Number.isSafeInteger(value) ? value : undefined;
}

export function toPost(comment: SignedComment, update: Update, board: Staffed | undefined): PostRecord {
  const base = { id: update.cid, number: wholeNumber(update.number), timestamp: wholeNumber(comment.timestamp) ?? 0 };
  // A page still carries what a deleted post said. Hiding it is up to the client.
  const removal = removalOf(update);
  if (removal) return { ...base, text: '', files: [], repliesTo: [], removal };

  const parent = comment.parentCid && comment.parentCid !== comment.postCid ? [comment.parentCid] : [];
  return {
    ...base,
    subject: comment.title || undefined,
    name: comment.author?.displayName?.replace(TRIPCODE_PROOF, '') || undefined,
    role: roleOf(comment, board),
    text: update.edit?.content ?? comment.content ?? '',
    files: filesOf(comment, update),
    repliesTo: comment.quotedCids?.length ? comment.quotedCids : parent,
  };
}

export function toThread({ comment, commentUpdate: update }: PageEntry, board: Staffed): ThreadRecord {
  const op = toPost(comment, update, board);
  return {
    op,
    replyCount: wholeNumber(update.replyCount) ?? 0,
    bumpedAt: Math.max(op.timestamp, wholeNumber(update.lastReplyTimestamp) ?? 0),
    pinned: update.pinned === true,
    locked: update.locked === true,
    archived: update.archived === true,
  };
}

/** A thread's update embeds its replies, or the ids of their pages, so its signature changes whenever a reply does. */
export function revisionOf({ commentUpdate }: PageEntry): string {
  return commentUpdate.signature.signature;
}

/** Untouched, since the board's signature covers even the replies that an update embeds. */
export function proofOf({ comment, commentUpdate }: PageEntry): string {
  return JSON.stringify({ comment, commentUpdate });
}
