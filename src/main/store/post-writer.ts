import { hash } from 'node:crypto';
import type { PostRecord } from '../sites/records';
import type { Database } from './database';
import { mediaIdOf } from './media-index';

export interface PostHome {
  boardId: number;
  threadId: number;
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
  const written = db.get<{ id: number }>(
    `INSERT INTO posts (board_id, thread_id, key, number, timestamp, subject, name, role, text, replies_to, removed_by,
       removal_reason, digest, expected_until)
     VALUES (@boardId, @threadId, @key, @number, @timestamp, @subject, @name, @role, @text, @repliesTo, @removedBy,
       @removalReason, @digest, @expectedUntil)
     ON CONFLICT (board_id, key) DO UPDATE SET number = @number, subject = @subject, name = @name, role = @role,
       text = @text, replies_to = @repliesTo, removed_by = @removedBy, removal_reason = @removalReason,
       digest = @digest, expected_until = @expectedUntil
     WHERE digest != @digest OR expected_until NOT NULL
     RETURNING id`,
    {
      ...home,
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
      digest: hash('sha256', JSON.stringify(post), 'base64url').slice(0, 22),
      expectedUntil,
    },
  );
  if (!written) return false;

  db.run('DELETE FROM attachments WHERE post_id = @id', written);
  post.files.forEach(({ url, name, kind, spoiler, width, height }, position) =>
    db.run(
      `INSERT INTO attachments (post_id, position, media_id, url, name, kind, spoiler, width, height)
       VALUES (@id, @position, @mediaId, @url, @name, @kind, @spoiler, @width, @height)`,
      {
        id: written.id,
        position,
        mediaId: mediaIdOf(url),
        url,
        name,
        kind,
        spoiler: Number(spoiler),
        width: width ?? null,
        height: height ?? null,
      },
    ),
  );
  return true;
}
