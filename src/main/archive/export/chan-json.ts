import { chanComment } from '#shared/markup/html/chan-comment';
import { escapeHtml } from '#shared/markup/html/escape';
import { tokensOf } from '#shared/markup/post-tokens';
import type { Post } from '#shared/model/post';
import { hashFile } from '../../process/hash-file';
import type { Snapshot } from './snapshot';

/** A flag is 1, or absent. */
type ChanFields = Record<string, string | number | undefined>;

const CAPCODES = { owner: 'founder', admin: 'admin', moderator: 'mod' } as const;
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

/** A board signs whatever time it likes, and a date has bounds. */
export function dateOf({ timestamp }: Post): Date {
  return new Date(Math.min(Math.max(timestamp, 0), 2 ** 32) * 1000);
}

/** The size at which a post shows its picture. */
export function thumbnailSize(isOp: boolean, width = 1, height = 1): { width: number; height: number } {
  const scale = Math.min(1, THUMBNAIL_SIDE[isOp ? 'op' : 'reply'] / Math.max(width, height));
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

async function fileFields({ files, thread }: Snapshot, post: Post): Promise<ChanFields> {
  const [attachment] = post.files;
  if (!attachment || attachment.kind === 'link') return { link: attachment?.url };
  if (attachment.blocked) return { filedeleted: 1 };
  const { file, original, thumbnail } = files.get(attachment.id) ?? {};
  const { width, height } = file ?? attachment;
  const small = width ? thumbnailSize(post === thread.op, width, height) : undefined;
  const [, stem = '', extension = ''] = /^(.*)\.(\w+)$/s.exec(attachment.name) ?? [];
  return {
    tim: dateOf(post).getTime() * 1000 + ((post.number ?? 0) % 1_000_000),
    filename: escapeHtml(stem),
    ext: `.${file?.extension ?? extension.toLowerCase()}`,
    fsize: file?.bytes,
    md5: original && (await hashFile(original.source, 'md5', 'base64')),
    w: width,
    h: height,
    tn_w: small?.width,
    tn_h: small?.height,
    spoiler: flag(attachment.spoiler),
    link: attachment.url,
    path: original?.name,
    thumbnail_path: thumbnail?.name,
  };
}

function threadFields({ thread, posts }: Snapshot): ChanFields {
  const replies = posts.slice(1);
  return {
    replies: replies.length,
    images: replies.filter(({ files }) => files.some(({ kind }) => kind !== 'link')).length,
    sticky: flag(thread.pinned),
    closed: flag(thread.locked || thread.archived),
    archived: flag(thread.archived),
  };
}

/** The thread as 4chan's `thread/<no>.json` has one. */
export async function chanJson(snapshot: Snapshot): Promise<{ posts: ChanFields[] }> {
  const { op } = snapshot.thread;
  const posts: ChanFields[] = [];
  for (const post of snapshot.posts) {
    posts.push({
      no: post.number ?? 0,
      resto: post === op ? 0 : (op.number ?? 0),
      time: post.timestamp,
      now: EASTERN.format(dateOf(post)).replace(/^(\w+), (\S+), /, '$2($1)'),
      name: escapeHtml(post.name ?? 'Anonymous'),
      trip: post.trip,
      id: post.posterId?.text,
      country: post.flags?.find(({ country }) => country)?.country,
      capcode: post.role && CAPCODES[post.role],
      sub: post.subject && escapeHtml(post.subject),
      com: chanComment(tokensOf(post)) || undefined,
      ...(await fileFields(snapshot, post)),
      ...(post === op && threadFields(snapshot)),
      deleted: flag(post.removal),
      cid: post.id,
    });
  }
  return { posts };
}
