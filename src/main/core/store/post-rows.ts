import type {
  Attachment,
  FileDoubts,
  HideablePart,
  MediaKind,
  OpaqueFile,
  Post,
  PostMarks,
  Removal,
  StaffRole,
  StoredMedia,
} from '#shared/model/post';
import type { ThreadRef } from '#shared/model/refs';
import type { PostRecord } from '#common/records';

export interface PostRow {
  id: number;
  board_id: number;
  site: string;
  board_key: string;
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
  kept: number;
  marks: string | null;
  is_quest: number;
  hidden: string | null;
  own: number;
  files: string;
}

interface FileJson {
  id: string;
  url: string;
  name: string;
  kind: Attachment['kind'];
  download: number | null;
  spoiler: number;
  width: number | null;
  height: number | null;
  blocked: number;
  claims: Pick<
    Attachment,
    'bytes' | 'md5' | 'thumbnailUrl' | 'deleted' | 'takenDown' | 'archiveCopy' | 'alt' | 'crosspost'
  > | null;
  stored: StoredJson | null;
}

interface StoredJson {
  kind: MediaKind | 'opaque';
  mime: string;
  bytes: number;
  width: number | null;
  height: number | null;
  hasOriginal: number;
  unproven: number;
  differs: FileDoubts['differs'] | null;
  keep: number;
  whyNotShown: string | null;
}

/** Gives `PostRow`s. Continue it with conditions on `p` (the post), `t` (its thread) and `b` (its board). */
export const SELECT_POSTS = `
  SELECT p.id, p.board_id, b.site, b.key AS board_key, p.key, t.key AS thread_key, p.number, p.timestamp, p.subject, p.name, p.text, p.marks,
    coalesce(p.role, (SELECT p.marks ->> '$.claim.role' FROM aliases
      WHERE alias = p.marks ->> '$.claim.name' AND key = p.marks ->> '$.claim.address')) AS role,
    EXISTS (SELECT 1 FROM aliases WHERE alias = 'qst' AND key = b.key) AS is_quest, p.replies_to,
    p.removed_by, p.removal_reason, p.kept,
    (SELECT group_concat(part) FROM hidden_parts h WHERE h.site = b.site AND h.board = b.key AND h.post = p.key) AS hidden,
    EXISTS (SELECT 1 FROM own_posts o WHERE o.site = b.site AND o.board IN (b.key, '') AND o.post = p.key) AS own,
    (SELECT json_group_array(json_object(
        'id', a.media_id, 'url', a.url, 'name', a.name, 'kind', a.kind, 'download', a.download, 'spoiler', a.spoiler,
        'width', a.width, 'height', a.height, 'claims', json(a.claims), 'blocked', a.media_id IN (SELECT id FROM blocked_media),
        'stored', iif(f.hash IS NULL, NULL,
          json_object('kind', f.kind, 'mime', f.mime, 'bytes', f.bytes, 'width', f.width, 'height', f.height,
            'hasOriginal', f.has_original, 'unproven', m.unproven, 'differs', m.differs, 'keep', f.keep,
            'whyNotShown', f.why_not_shown))
      ) ORDER BY a.position)
      FROM attachments a LEFT JOIN media_ids m ON m.id = a.media_id LEFT JOIN media_files f ON f.hash = m.hash
      WHERE a.post_id = p.id) AS files
  FROM posts p JOIN threads t ON t.id = p.thread_id JOIN boards b ON b.id = p.board_id`;

function toStored(file: StoredJson, isDownload: boolean): { stored: StoredMedia } | { opaque: OpaqueFile } {
  const { kind, mime, bytes, width, height, hasOriginal, unproven, differs, keep, whyNotShown } = file;
  const doubts: FileDoubts = { ...(unproven && { unproven: true }), ...(differs && { differs }) };
  if (kind === 'opaque' || isDownload)
    return { opaque: { bytes, ...doubts, ...(keep === 2 && { saved: true }), ...(whyNotShown && { whyNotShown }) } };
  const size = { width: width ?? undefined, height: height ?? undefined };
  return { stored: { kind, mime, bytes, ...size, ...doubts, ...(!hasOriginal && { thumbnailOnly: true }) } };
}

function toAttachment({ stored, download, spoiler, width, height, blocked, claims, ...file }: FileJson): Attachment {
  return {
    ...file,
    ...claims,
    ...(download && { download: true }),
    spoiler: spoiler === 1,
    width: width ?? undefined,
    height: height ?? undefined,
    ...(stored && (stored.hasOriginal || !download) && toStored(stored, download === 1)),
    ...(blocked && { blocked: true }),
  };
}

/** Blanks a post's hidden parts as it is read, so that no view, search or export can show them. */
function without(post: Post, hidden: HideablePart[]): Post {
  const hides = (part: HideablePart): boolean => hidden.includes(part) || hidden.includes('post');
  return {
    ...post,
    ...(hides('text') && {
      subject: undefined,
      text: '',
      tokens: undefined,
      repliesTo: [],
      rolls: undefined,
      edited: undefined,
      crossposts: undefined,
    }),
    // A crossposted file would otherwise pass for the poster's own.
    ...(hides('text') && { files: post.files.filter(({ crosspost }) => crosspost === undefined) }),
    ...(hides('file') && { files: [] }),
    ...(hides('post') && { name: undefined, trip: undefined, staffNote: undefined }),
    hidden,
  };
}

export function postOfRow(row: PostRow): Post {
  const {
    claim: _,
    edited,
    ...marks
  } = JSON.parse(row.marks ?? '{}') as Omit<PostMarks, 'edited'> & Pick<PostRecord, 'claim' | 'edited'>;
  const post: Post = {
    ...marks,
    ...(edited && { edited: { at: edited.at, earlier: edited.earlier.map(({ proof: _proof, ...text }) => text) } }),
    ...(row.is_quest && { dialect: '5chan-qst' }),
    id: row.key,
    number: row.number ?? undefined,
    subject: row.subject ?? undefined,
    name: row.name ?? undefined,
    role: row.role ?? undefined,
    text: row.text,
    timestamp: row.timestamp,
    files: (JSON.parse(row.files) as FileJson[]).map(toAttachment),
    repliesTo: JSON.parse(row.replies_to) as string[],
    removal: row.removed_by
      ? { by: row.removed_by, reason: row.removal_reason ?? undefined, ...(row.kept && { kept: true }) }
      : undefined,
    own: row.own === 1,
  };
  return row.hidden === null ? post : without(post, row.hidden.split(',') as HideablePart[]);
}

export interface FoundPost {
  thread: ThreadRef;
  post: Post;
}

export function toFound(row: PostRow): FoundPost {
  return { thread: { site: row.site, board: row.board_key, thread: row.thread_key }, post: postOfRow(row) };
}
