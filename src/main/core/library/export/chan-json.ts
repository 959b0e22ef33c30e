import { chanComment } from '#shared/markup/html/chan-comment';
import { escapeHtml } from '#shared/markup/html/escape';
import { tokensWithCrossposts } from '#shared/markup/crossposts';
import { tokenizePost } from '#shared/markup/dialects';
import { isFile, type Attachment, type Post } from '#shared/model/post';
import { noticesOf } from '#shared/model/post-notices';
import type { Thread } from '#shared/model/thread';
import { hashFile } from '#common/disk/hash-file';
import type { ReplyCounts } from '../../store/numbered-threads';
import type { ExportedFile, ThreadSnapshot } from './snapshot';

/** The fields of an object in 4chan's JSON, where a flag is 1 or absent. */
export interface ChanFields {
  [name: string]: string | number | ChanFields[] | undefined;
}

/** What is stored of a file, and the JSON fields, such as `tim`, that differ between an export and the API. */
export interface StoredFields {
  stored: ExportedFile | undefined;
  fields: ChanFields;
  /** The file is written as deleted, and with no `filename`, which is what makes clients ask for a file. */
  isMissing?: boolean;
}

type DescribeFile = (attachment: Attachment) => Promise<StoredFields>;

const CAPCODES = { owner: 'founder', admin: 'admin', moderator: 'mod' } as const;
const EXTENSION = /\.(\w{1,10})$/;
const THUMBNAIL_SIDE = { op: 250, reply: 125 };

const EASTERN = new Intl.DateTimeFormat('en-US', {
  timeZone: 'America/New_York',
  weekday: 'short',
  year: '2-digit',
  month: '2-digit',
  day: '2-digit',
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  hourCycle: 'h23',
});

const flag = (isSet: unknown): 1 | undefined => (isSet ? 1 : undefined);

/** A post's date, clamped to a valid range, since a board can sign any timestamp. */
export function dateOf({ timestamp }: Pick<Post, 'timestamp'>): Date {
  return new Date(Math.min(Math.max(timestamp, 0), 2 ** 32) * 1000);
}

/** The size at which a post shows its picture. */
export function thumbnailSize(isOp: boolean, width = 1, height = 1): { width: number; height: number } {
  const scale = Math.min(1, THUMBNAIL_SIDE[isOp ? 'op' : 'reply'] / Math.max(width, height));
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

/** A file's preferred `tim` (4chan's file id, in microseconds). If it is taken, the caller increments it. */
export function usualTim(post: Post): number {
  return dateOf(post).getTime() * 1000 + (Math.abs(Math.trunc(post.number ?? 0)) % 1_000_000);
}

/** The extension in the attachment's name, or else in its link. */
export function postedExtension({ name, url }: Attachment): string | undefined {
  return (EXTENSION.exec(name) ?? EXTENSION.exec(URL.parse(url)?.pathname ?? ''))?.[1]?.toLowerCase();
}

/** The extension in `ext`: what the stored file's bytes say if it is whole and shown, and otherwise the posted one. */
export function chanExtension(attachment: Attachment, file: ExportedFile['file'] | undefined): string {
  const isIdentified = file !== undefined && !file.thumbnailOnly && !attachment.opaque;
  return (isIdentified ? undefined : postedExtension(attachment)) ?? file?.extension ?? 'bin';
}

async function fileFields(attachment: Attachment, isOp: boolean, describe: DescribeFile): Promise<ChanFields> {
  if (attachment.blocked || attachment.deleted) return { filedeleted: 1 };
  const { stored: { file, original } = {}, fields, isMissing } = await describe(attachment);
  const filename = escapeHtml(attachment.name.replace(EXTENSION, ''));
  // A thumbnail stored without its original may be the site's own, so prefer the dimensions that the post states.
  const { width, height } = file && (original || !attachment.width) ? file : attachment;
  const small = width ? thumbnailSize(isOp, width, height) : undefined;
  return {
    ...fields,
    ...(isMissing ? { filedeleted: 1, missing_filename: filename } : { filename }),
    ext: `.${chanExtension(attachment, file)}`,
    fsize: (original ? undefined : attachment.bytes) ?? file?.bytes,
    w: width,
    h: height,
    tn_w: small?.width,
    tn_h: small?.height,
    spoiler: flag(attachment.spoiler),
    link: attachment.url,
    alt: attachment.alt && escapeHtml(attachment.alt),
  };
}

/** One post, without what an opening post says about its thread. Files after the first go where vichan has them. */
export async function chanPost(post: Post, op: Post, describe: DescribeFile): Promise<ChanFields> {
  const isOp = post.id === op.id;
  const files: ChanFields[] = [];
  for (const attachment of post.files) {
    if (isFile(attachment) || attachment.deleted) files.push(await fileFields(attachment, isOp, describe));
  }
  const [first = { link: post.files[0]?.url }, ...others] = files;
  return {
    no: post.number ?? 0,
    resto: isOp ? 0 : (op.number ?? 0),
    time: post.timestamp,
    now: EASTERN.format(dateOf(post)).replace(/^(\w+), (\S+), /, '$2($1)'),
    name: escapeHtml(post.name ?? 'Anonymous'),
    trip: post.trip && escapeHtml(post.trip),
    id: post.posterId && escapeHtml(post.posterId.text),
    country: post.flags?.find(({ country }) => country)?.country,
    capcode: post.role && CAPCODES[post.role],
    sub: post.subject && escapeHtml(post.subject),
    com: chanComment(tokensWithCrossposts(post)) || undefined,
    ...first,
    extra_files: others.length > 0 ? others : undefined,
    edited: post.edited?.at,
    earlier: post.edited?.earlier.map(({ text, timestamp }) => ({
      time: timestamp,
      com: chanComment(tokenizePost({ ...post, text })),
    })),
    deleted: flag(post.removal),
    archive_copy: post.archiveCopy,
    was_deleted: flag(post.wasDeleted),
    crosspost: post.crossposts?.[0]?.id,
    not_shown: escapeHtml(noticesOf(post).join(' ')) || undefined,
    cid: post.id === String(post.number) ? undefined : post.id,
  };
}

export function countReplies(replies: readonly Post[]): ReplyCounts {
  return {
    replies: replies.length,
    images: replies.filter(({ files }) => files.some(({ kind }) => kind !== 'link')).length,
  };
}

export function threadFields(
  { pinned, locked, archived }: Pick<Thread, 'pinned' | 'locked' | 'archived'>,
  counts: ReplyCounts,
): ChanFields {
  return { ...counts, sticky: flag(pinned), closed: flag(locked || archived), archived: flag(archived) };
}

/** The thread as 4chan's `thread/<no>.json` has one. */
export async function chanJson({ thread, posts, files }: ThreadSnapshot): Promise<{ posts: ChanFields[] }> {
  const taken = new Set<number>();
  async function describe(post: Post, { id }: Attachment): Promise<StoredFields> {
    let tim = usualTim(post);
    while (taken.has(tim)) tim++;
    taken.add(tim);
    const stored = files.get(id);
    const { original, thumbnail } = stored ?? {};
    const md5 = original && (await hashFile(original.source, 'md5', 'base64'));
    return { stored, fields: { tim, md5, path: original?.name, thumbnail_path: thumbnail?.name } };
  }

  const written: ChanFields[] = [];
  for (const post of posts) {
    written.push({
      ...(await chanPost(post, thread.op, (attachment) => describe(post, attachment))),
      ...(post === thread.op && threadFields(thread, countReplies(posts.slice(1)))),
    });
  }
  return { posts: written };
}
