import { hash } from 'node:crypto';
import type { Removal } from '#shared/model/post';
import type { FileRecord, PostRecord } from '#common/records';
import type { Database } from './database';
import { addEarlierTexts, editsOfBoth, storedIfEdited } from './earlier-texts';
import { mediaIdOf } from './media-index';

export interface PostHome {
  boardId: number;
  threadId: number;
  /** Whether the thread keeps posts that its board removes, as a saved thread may. */
  keepsRemoved: boolean;
}

function digestOf(post: PostRecord): string {
  return hash('sha256', JSON.stringify({ ...post, proof: undefined }), 'base64url').slice(0, 22);
}

function marksOf(post: PostRecord): string | null {
  const { trip, posterId, flags, rolls, sage, crossposts, leftOut, unusable, claim, tokens, staffNote } = post;
  const marks = JSON.stringify({
    trip,
    posterId,
    flags,
    rolls,
    sage,
    crossposts,
    leftOut,
    unusable,
    claim,
    tokens,
    staffNote,
    edited: post.edited,
    archiveCopy: post.archiveCopy,
    wasDeleted: post.wasDeleted,
  });
  return marks === '{}' ? null : marks;
}

function writeAttachments(db: Database, postId: number, files: readonly FileRecord[]): void {
  db.run('DELETE FROM attachments WHERE post_id = @postId', { postId });
  if (files.length === 0) return;
  for (const [position, file] of files.entries()) {
    const {
      url,
      name,
      kind,
      download,
      spoiler,
      width,
      height,
      bytes,
      md5,
      thumbnailUrl,
      deleted,
      takenDown,
      archiveCopy,
      alt,
      crosspost,
    } = file;
    db.run(
      `INSERT INTO attachments (post_id, position, media_id, url, name, kind, download, spoiler, width, height, claims)
       VALUES (@postId, @position, @mediaId, @url, @name, @kind, @download, @spoiler, @width, @height, nullif(@claims, '{}'))`,
      {
        postId,
        position,
        mediaId: mediaIdOf(url),
        url,
        name,
        kind,
        download: Number(download === true),
        spoiler: Number(spoiler),
        width: width ?? null,
        height: height ?? null,
        claims: JSON.stringify({ bytes, md5, thumbnailUrl, deleted, takenDown, archiveCopy, alt, crosspost }),
      },
    );
  }
}

export function writeProof(db: Database, boardId: number, key: string, proof: string): void {
  // A removed post that a saved thread keeps retains the proof of what it said, which its removal must not replace.
  db.run(
    `INSERT INTO proofs (post_id, proof) SELECT id, @proof FROM posts WHERE board_id = @boardId AND key = @key
       AND NOT (kept AND id IN (SELECT post_id FROM proofs))
     ON CONFLICT DO UPDATE SET proof = @proof WHERE proof != @proof`,
    { boardId, key, proof },
  );
}

function hasProof(db: Database, boardId: number, key: string): boolean {
  const sql = 'SELECT 1 FROM posts JOIN proofs ON post_id = id WHERE board_id = @boardId AND key = @key';
  return db.get(sql, { boardId, key }) !== undefined;
}

export function hasUsableCopy(db: Database, boardId: number, key: string): boolean {
  const sql = `SELECT 1 FROM posts WHERE board_id = @boardId AND key = @key AND marks ->> '$.unusable' IS NULL`;
  return db.get(sql, { boardId, key }) !== undefined;
}

/** Marks a stored post as removed, leaving what it says. Gives `undefined` if there is nothing of it to keep. */
function keepRemoved(db: Database, boardId: number, post: PostRecord, removal: Removal): boolean | undefined {
  const stored = db.get<{ id: number; digest: string }>(
    'SELECT id, digest FROM posts WHERE board_id = @boardId AND key = @key AND (kept OR removed_by IS NULL)',
    { boardId, key: post.id },
  );
  const digest = digestOf(post);
  if (!stored || stored.digest === digest) return stored && false;
  db.run(
    'UPDATE posts SET kept = 1, removed_by = @by, removal_reason = @reason, digest = @digest, expected_until = NULL WHERE id = @id',
    { id: stored.id, by: removal.by, reason: removal.reason ?? null, digest },
  );
  return true;
}

/**
 * Stores the post and returns whether that changed anything. `expectedUntil` marks one that the board has accepted
 * but not yet listed.
 */
export function writePost(
  db: Database,
  home: PostHome,
  post: PostRecord,
  expectedUntil: number | null = null,
): boolean {
  const { boardId, threadId } = home;
  if (post.unusable !== undefined && hasUsableCopy(db, boardId, post.id)) return false;
  const marked = post.removal && home.keepsRemoved ? keepRemoved(db, boardId, post, post.removal) : undefined;
  if (marked !== undefined) return marked;
  const stored = home.keepsRemoved && !post.removal ? storedIfEdited(db, boardId, post) : undefined;
  const edited = stored ? editsOfBoth(post, stored) : post.edited;
  const written = db.get<{ id: number }>(
    `INSERT INTO posts (board_id, thread_id, key, number, timestamp, subject, name, role, text, replies_to, removed_by,
       removal_reason, digest, expected_until, marks)
     VALUES (@boardId, @threadId, @key, @number, @timestamp, @subject, @name, @role, @text, @repliesTo, @removedBy,
       @removalReason, @digest, @expectedUntil, @marks)
     ON CONFLICT (board_id, key) DO UPDATE SET number = @number, timestamp = @timestamp, subject = @subject, name = @name, role = @role,
       text = @text, replies_to = @repliesTo, removed_by = @removedBy, removal_reason = @removalReason,
       digest = @digest, expected_until = @expectedUntil, kept = 0, marks = @marks
     WHERE digest != @digest OR expected_until NOT NULL
     RETURNING id`,
    {
      boardId,
      threadId,
      key: post.id,
      number: post.number ?? null,
      timestamp: post.timestamp,
      subject: post.subject ?? null,
      name: post.name ?? null,
      role: post.role ?? null,
      text: post.text,
      repliesTo: JSON.stringify(post.repliesTo),
      removedBy: post.removal?.by ?? null,
      removalReason: post.removal?.reason ?? null,
      digest: digestOf(post),
      marks: marksOf({ ...post, edited }),
      expectedUntil,
    },
  );
  if (written && post.removal) db.run('DELETE FROM proofs WHERE post_id = @id', written);
  // A web site's post is its own proof, and has fields that the digest does not cover, such as its thread's slug.
  const isUnsigned = post.tokens !== undefined;
  if (post.proof !== undefined && (written || isUnsigned || !hasProof(db, boardId, post.id)))
    writeProof(db, boardId, post.id, post.proof);
  if (!written) return false;

  db.run('DELETE FROM searchable WHERE post_id = @id', written);
  writeAttachments(db, written.id, post.files);
  return true;
}

/** Stores a post from an import, unless as much of it is stored already. Returns whether that changed anything. */
export function mergePost(db: Database, home: PostHome, post: PostRecord): boolean {
  const stored = db.get<{ by: Removal['by'] | null; reason: string | null; kept: number; number: number | null }>(
    'SELECT removed_by AS by, removal_reason AS reason, kept, number FROM posts WHERE board_id = @boardId AND key = @key',
    { boardId: home.boardId, key: post.id },
  );
  const hasContent = !post.removal || post.removal.kept === true;
  // A stored post with no number came from an import in which the board's record of it had been altered.
  const isBetter = (stored?.number === null && post.number !== undefined) || !hasUsableCopy(db, home.boardId, post.id);
  const worded = hasContent && post.edited ? storedIfEdited(db, home.boardId, post) : undefined;
  const isLaterEdit = worded !== undefined && (post.edited?.at ?? 0) > (worded.edited?.at ?? 0);
  if (stored && !isBetter && !isLaterEdit && (stored.by === null || stored.kept || !hasContent)) {
    if (post.proof !== undefined && !hasProof(db, home.boardId, post.id))
      writeProof(db, home.boardId, post.id, post.proof);
    return worded !== undefined && addEarlierTexts(db, worded, post);
  }
  if (!hasContent) return writePost(db, home, post);
  const removal = stored?.by ? { by: stored.by, reason: stored.reason ?? undefined } : post.removal;
  rewritePost(db, home, { ...post, removal });
  return true;
}

/** Stores all that a post says, also if it is marked as removed. */
export function rewritePost(db: Database, home: PostHome, post: PostRecord): void {
  writePost(db, home, { ...post, removal: undefined });
  if (post.removal) keepRemoved(db, home.boardId, post, post.removal);
}
