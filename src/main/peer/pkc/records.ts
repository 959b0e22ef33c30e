import { publicKeyFromRaw } from '@libp2p/crypto/keys';
import { z } from 'zod';
import { isBoardName, normalAlias } from '#shared/links/fivechan-ids';
import { parseFileLink } from '#shared/links/file-link';
import { STAFF_ROLES } from '#shared/model/board-settings';
import type { PostMarks, Removal } from '#shared/model/post';
import { withoutSage } from '#shared/posting/options';
import { takeRolls } from '../../sites/fivechan/rolls';
import { verifiedTrip, withoutProof } from '../../sites/fivechan/tripcode';
import type { FileRecord, PostRecord, ThreadRecord } from '../../sites/records';
import { hasSage } from './board-details';
import { flagsOf } from './flags';
import { embeddedReplies } from './pages';
import type { BoardRecord, PageEntry, SignedComment, SignedUpdate } from './types';

// Verified pkc-js records, as Fiveleaf's plain ones.

const LARGEST_SIDE = 100_000;
const MOST_GALLERY_FILES = 20;
const linkSchema = z.union([
  z.string(),
  z.object({ url: z.string() }).transform(({ url }) => url),
  z.object({ link: z.string() }).transform(({ link }) => link),
]);
const gallerySchema = z.object({ gallery: z.array(linkSchema) });

/** The board's first word on a new post has only these two of an update's fields. */
type Update = Pick<SignedUpdate, 'cid' | 'number'> &
  Partial<Pick<SignedUpdate, 'edit' | 'removed' | 'reason' | 'spoiler' | 'author'>>;

type Staffed = Pick<BoardRecord, 'roles'>;

export function addressOfPublicKey(base64: string): string {
  return publicKeyFromRaw(Buffer.from(base64, 'base64')).toString();
}

/** A role that is held under a name is only a claim, until that name is found to lead to the signing key. */
function staffOf(comment: SignedComment, board: Staffed | undefined): Pick<PostRecord, 'role' | 'claim'> {
  if (!board?.roles || comment.pseudonymityMode) return {};
  const held = Object.entries(board.roles);
  const address = addressOfPublicKey(comment.signature.publicKey);
  const role = STAFF_ROLES.find((each) => each === board.roles?.[address]?.role);
  const given = comment.author?.name;
  if (role || typeof given !== 'string' || !isBoardName(given)) return { role };
  const name = normalAlias(given);
  const claimed = STAFF_ROLES.find((each) =>
    held.some(([holder, entry]) => normalAlias(holder) === name && entry?.role === each),
  );
  return { claim: claimed && { name, address, role: claimed } };
}

function posterIdOf({ pseudonymityMode, signature }: SignedComment): PostMarks['posterId'] {
  if (pseudonymityMode !== 'per-post') return undefined;
  const address = addressOfPublicKey(signature.publicKey);
  return {
    text: address.slice(8, 16),
    hue: Buffer.from(address.slice(8, 20)).reduce((hue, code) => (hue * 31 + code) % 360, 0),
  };
}

function galleryOf(comment: SignedComment): string[] {
  return 'gallery' in comment ? (gallerySchema.safeParse(comment).data?.gallery ?? []) : [];
}

function tripOf(comment: SignedComment): string | undefined {
  const {
    author,
    communityPublicKey: board = '',
    parentCid: parent,
    postCid: thread,
    timestamp,
    title: subject,
    content: text,
    link,
  } = comment;
  return (
    author?.displayName &&
    verifiedTrip(author.displayName, {
      board,
      parent,
      thread,
      timestamp,
      subject,
      text,
      link,
      gallery: galleryOf(comment),
    })
  );
}

function removalOf(update: Update): Removal | undefined {
  if (update.removed) return { by: 'moderator', reason: update.reason || undefined };
  return update.edit?.deleted ? { by: 'author' } : undefined;
}

function filesOf(comment: SignedComment, update: Update): FileRecord[] {
  const { linkWidth: width, linkHeight: height } = comment;
  const hasSize = [width, height].every(
    (side) => Number.isInteger(side) && Number(side) > 0 && Number(side) <= LARGEST_SIDE,
  );
  const spoiler = update.spoiler ?? update.edit?.spoiler ?? comment.spoiler ?? false;
  return [...new Set([comment.link ?? '', ...galleryOf(comment).slice(0, MOST_GALLERY_FILES)])].flatMap((url) => {
    const link = parseFileLink(url);
    return link
      ? [{ url, name: link.name, kind: link.kind, spoiler, ...(hasSize && url === comment.link && { width, height }) }]
      : [];
  });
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
  const content = update.edit?.content ?? comment.content ?? '';
  const sage = isSage(comment, board);
  const { text, rolls } = takeRolls(
    sage ? withoutSage(content) : content,
    update.cid,
    base.timestamp,
    update.edit?.content !== undefined,
  );
  const flags = flagsOf(comment, update);
  return {
    ...base,
    subject: comment.title || undefined,
    name: withoutProof(comment.author?.displayName ?? '') || undefined,
    ...staffOf(comment, board),
    text,
    files: filesOf(comment, update),
    repliesTo: comment.quotedCids?.length ? comment.quotedCids : parent,
    trip: tripOf(comment) || undefined,
    posterId: posterIdOf(comment),
    ...(flags.length > 0 && { flags }),
    ...(rolls.length > 0 && { rolls }),
    ...(sage && { sage }),
    ...('crosspost' in comment && { unshown: 'crosspost' }),
  };
}

function isSage({ depth, content = '' }: SignedComment, board: Staffed | undefined): boolean {
  return depth > 0 && withoutSage(content) !== content && hasSage(board);
}

/** Which replies bump is known only while they all come with their thread. */
function lastBump(entry: PageEntry, board: Staffed): number {
  const replies = hasSage(board) ? embeddedReplies(entry) : undefined;
  const times = replies?.flatMap(({ comment }) => (isSage(comment, board) ? [] : comment.timestamp)) ?? [
    entry.commentUpdate.lastReplyTimestamp,
  ];
  return times.reduce<number>((latest, time) => Math.max(latest, wholeNumber(time) ?? 0), 0);
}

export function toThread(entry: PageEntry, board: Staffed): ThreadRecord {
  const { comment, commentUpdate: update } = entry;
  const op = toPost(comment, update, board);
  return {
    op,
    replyCount: wholeNumber(update.replyCount) ?? 0,
    bumpedAt: Math.max(op.timestamp, lastBump(entry, board)),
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
