import { LIMITS } from '#shared/model/limits';
import type { EditsRecord, PostRecord, TextRecord } from '#common/records';
import type { Database } from './database';

// A board publishes only a post's original and its latest edit, so the edits between them are kept here.

type Worded = Pick<PostRecord, 'text' | 'timestamp' | 'edited'>;

function textsOf({ text, timestamp, edited }: Worded): TextRecord[] {
  return [...(edited?.earlier ?? []), { text, timestamp: edited?.at ?? timestamp, proof: edited?.proof }];
}

/** The edits of `post`, with every text that only `other`, another copy of it, has. */
export function editsOfBoth(post: Worded, other: Worded): EditsRecord | undefined {
  const known = new Set(['', ...textsOf(post).map(({ text }) => text)]);
  const added = textsOf(other).filter(({ text }) => !known.has(text) && known.add(text));
  if (added.length === 0) return post.edited;
  const [first, ...later] = [...(post.edited?.earlier ?? []), ...added].sort((a, b) => a.timestamp - b.timestamp);
  return {
    ...post.edited,
    at: post.edited?.at ?? other.edited?.at ?? post.timestamp,
    earlier: [...(first ? [first] : []), ...later.slice(-LIMITS.editsPerPost)],
  };
}

/** The stored copy of the post, if either that or this one has been edited. */
export function storedIfEdited(db: Database, boardId: number, post: PostRecord): (Worded & { id: number }) | undefined {
  const row = db.get<{ id: number; text: string; timestamp: number; edited: string | null }>(
    `SELECT id, text, timestamp, marks -> '$.edited' AS edited FROM posts
     WHERE board_id = @boardId AND key = @key AND (@isEdited OR edited NOT NULL)`,
    { boardId, key: post.id, isEdited: Number(post.edited !== undefined) },
  );
  return row && { ...row, edited: row.edited === null ? undefined : (JSON.parse(row.edited) as EditsRecord) };
}

/** Gives a stored post the texts that only an older copy of it has. Returns whether there were any. */
export function addEarlierTexts(db: Database, stored: Worded & { id: number }, older: PostRecord): boolean {
  const edited = editsOfBoth(stored, older);
  if (edited === stored.edited) return false;
  const { id } = stored;
  const sql = `UPDATE posts SET marks = json_set(coalesce(marks, '{}'), '$.edited', json(@edited)) WHERE id = @id`;
  db.run(sql, { id, edited: JSON.stringify(edited) });
  db.run('DELETE FROM searchable WHERE post_id = @id', { id });
  return true;
}
