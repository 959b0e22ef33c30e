import type { Attachment, MediaKind, Post, Removal, StaffRole } from '#shared/model/post';

export interface PostRow {
  key: string;
  thread_key: string;
  number: number | null;
  timestamp: number;
  subject: string | null;
  name: string | null;
  role: StaffRole | null;
  text: string;
  replies_to: string;
  removed_by: Removal['by'] | null;
  removal_reason: string | null;
  own: number;
  files: string;
}

interface FileJson {
  id: string;
  url: string;
  name: string;
  kind: Attachment['kind'];
  spoiler: number;
  width: number | null;
  height: number | null;
  stored: { kind: MediaKind; mime: string; bytes: number; width: number | null; height: number | null } | null;
}

/** Gives `PostRow`s. Continue it with conditions on `p` (the post), `t` (its thread) and `b` (its board). */
export const SELECT_POSTS = `
  SELECT p.key, t.key AS thread_key, p.number, p.timestamp, p.subject, p.name, p.role, p.text, p.replies_to,
    p.removed_by, p.removal_reason,
    EXISTS (SELECT 1 FROM own_posts o WHERE o.site = b.site AND o.board = b.key AND o.post = p.key) AS own,
    (SELECT json_group_array(json_object(
        'id', a.media_id, 'url', a.url, 'name', a.name, 'kind', a.kind, 'spoiler', a.spoiler,
        'width', a.width, 'height', a.height,
        'stored', iif(f.hash IS NULL, NULL,
          json_object('kind', f.kind, 'mime', f.mime, 'bytes', f.bytes, 'width', f.width, 'height', f.height))
      ) ORDER BY a.position)
      FROM attachments a LEFT JOIN media_ids m ON m.id = a.media_id LEFT JOIN media_files f ON f.hash = m.hash
      WHERE a.post_id = p.id) AS files
  FROM posts p JOIN threads t ON t.id = p.thread_id JOIN boards b ON b.id = p.board_id`;

function toAttachment({ stored, spoiler, width, height, ...file }: FileJson): Attachment {
  return {
    ...file,
    spoiler: spoiler === 1,
    width: width ?? undefined,
    height: height ?? undefined,
    stored: stored ? { ...stored, width: stored.width ?? undefined, height: stored.height ?? undefined } : undefined,
  };
}

export function toPost(row: PostRow): Post {
  return {
    id: row.key,
    number: row.number ?? undefined,
    subject: row.subject ?? undefined,
    name: row.name ?? undefined,
    role: row.role ?? undefined,
    text: row.text,
    timestamp: row.timestamp,
    files: (JSON.parse(row.files) as FileJson[]).map(toAttachment),
    repliesTo: JSON.parse(row.replies_to) as string[],
    removal: row.removed_by ? { by: row.removed_by, reason: row.removal_reason ?? undefined } : undefined,
    own: row.own === 1,
  };
}
