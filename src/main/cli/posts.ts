import { crosspostOrigin } from '#shared/markup/crossposts';
import type { ApiClient } from '#shared/api/client';
import { archiveMarks } from '#shared/model/archive-site';
import type { Post } from '#shared/model/post';
import { noticesOf } from '#shared/model/post-notices';
import { REMOVAL_WORDING } from '#shared/model/removal-wording';

/** A post as `--json` gives it. Scripts depend on these names. */
export interface PostJson {
  id: string;
  number: number | null;
  subject?: string;
  name?: string;
  trip?: string;
  role?: Post['role'];
  posterId?: string;
  flags?: string[];
  rolls?: string[];
  sage?: true;
  text: string;
  timestamp: number;
  edited?: Post['edited'];
  crossposts?: Post['crossposts'];
  notShown?: string[];
  deleted?: true;
  deletedBy?: 'author' | 'moderator';
  deletedReason?: string;
  staffNote?: string;
  archiveCopy?: string;
  wasDeleted?: true;
  hidden?: Post['hidden'];
  own: boolean;
  files: {
    id: string;
    url: string;
    name: string;
    alt?: string;
    crosspost?: number;
    path?: string;
    thumbnail?: string;
    unverified?: true;
    differs?: true;
    blocked?: true;
    archiveCopy?: string;
    deleted?: true;
  }[];
}

/** Returns the function that turns any of these posts into JSON, with the paths of their stored files. */
export async function postFormatter(api: ApiClient, posts: readonly Post[]): Promise<(post: Post) => PostJson> {
  const paths = await api.call('media.paths', { ids: posts.flatMap(({ files }) => files.map(({ id }) => id)) });
  return ({
    id,
    number,
    subject,
    name,
    text,
    timestamp,
    removal,
    hidden,
    own,
    files,
    trip,
    role,
    posterId,
    flags,
    rolls,
    sage,
    ...marks
  }) => ({
    id,
    number: number ?? null,
    subject,
    name,
    trip,
    role,
    posterId: posterId?.text,
    flags: flags?.map(({ label }) => label),
    rolls,
    sage,
    text,
    timestamp,
    edited: marks.edited,
    crossposts: marks.crossposts,
    ...(noticesOf(marks).length > 0 && { notShown: noticesOf(marks) }),
    ...(removal && { deleted: true, deletedBy: removal.by === 'unknown' ? undefined : removal.by }),
    deletedReason: removal?.reason,
    staffNote: marks.staffNote,
    archiveCopy: marks.archiveCopy,
    wasDeleted: marks.wasDeleted,
    hidden,
    own,
    files: files.map((file) => ({
      id: file.id,
      url: file.url,
      name: file.name,
      alt: file.alt,
      crosspost: file.crosspost,
      ...paths[file.id],
      unverified: (file.stored ?? file.opaque)?.unproven,
      differs: (file.stored ?? file.opaque)?.differs && true,
      blocked: file.blocked,
      archiveCopy: file.archiveCopy,
      deleted: file.deleted,
      takenDown: file.takenDown,
      spoiler: file.spoiler || undefined,
    })),
  });
}

function fileLines({ files }: Post, level: number | undefined): string[] {
  return files.flatMap(({ url, deleted, takenDown, crosspost }) =>
    crosspost === level ? `File: ${deleted ? 'deleted' : url}${takenDown ? ' [deleted from the site]' : ''}` : [],
  );
}

function crosspostLines(post: Post): string[] {
  return (post.crossposts ?? []).map((crosspost, level) => {
    const lines = [
      `Crossposted from ${crosspostOrigin(crosspost)}`,
      crosspost.subject,
      ...fileLines(post, level),
      crosspost.text,
    ];
    return lines
      .filter(Boolean)
      .join('\n')
      .replace(/^/gm, '| '.repeat(level + 1));
  });
}

const timeOf = (seconds: number): string => new Date(seconds * 1000).toLocaleString('sv');

function editLines({ edited }: Post): string[] {
  if (!edited) return [];
  const earlier = edited.earlier.map(({ text, timestamp, trip, rolls = [] }) =>
    [`As of ${[timeOf(timestamp), trip ?? []].flat().join(', ')}:`, text, ...rolls.map((roll) => `[${roll}]`)]
      .join('\n')
      .replace(/^/gm, '| '),
  );
  return [`[Edited ${timeOf(edited.at)}]`, ...earlier];
}

export function formatStaffNote({ staffNote }: Post): string | undefined {
  return staffNote && `[Staff note: ${staffNote}]`;
}

export function formatPost(post: Post): string {
  const { id, number, subject, name, trip, posterId, rolls = [], text, timestamp, removal, hidden, own } = post;
  const heading = [
    `No.${number ?? '?'}`,
    trip,
    posterId && `ID:${posterId.text}`,
    own && '(You)',
    timeOf(timestamp),
    id,
    // The subject and the name come last, so that a poster cannot imitate the fields before them.
    subject,
    name ?? 'Anonymous',
  ]
    .filter(Boolean)
    .join('  ');
  const marks = [
    removal && `[${REMOVAL_WORDING[removal.by]}]`,
    removal?.reason && `[Reason: ${removal.reason}]`,
    formatStaffNote(post),
    ...archiveMarks(post).map((mark) => `[${mark}]`),
    hidden && `[hidden by you: ${hidden.join(', ')}]`,
  ];
  const body = [
    ...marks,
    ...fileLines(post, undefined),
    text,
    ...crosspostLines(post),
    ...noticesOf(post).map((notice) => `[${notice}]`),
    ...rolls.map((roll) => `[${roll}]`),
    ...editLines(post),
  ]
    .filter(Boolean)
    .join('\n');
  return `${heading.replaceAll('\n', ' ')}\n${body.replace(/^/gm, '  ')}`;
}
