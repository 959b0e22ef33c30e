import { z } from 'zod';
import { parseWebUrl } from '#shared/links/file-link';
import { escapeHtml } from '#shared/markup/html/escape';
import { counted } from '#shared/model/counted';

// One of FoolFuuka's posts, in the shape of 4chan's JSON. A number comes as a string or not, by the version of PHP.

const number = z.union([z.number(), z.boolean(), z.string().regex(/^\d+$/)]).transform(Number);
const count = number.catch(0);
/** A field with no value is `null` or `false`. */
const text = z.string().min(1).optional().catch(undefined);

const mediaSchema = z.object({
  media_status: text,
  media_link: text,
  remote_media_link: text,
  thumb_link: text,
  media_filename: text,
  media_orig: text,
  media_hash: text,
  media_size: count,
  media_w: count,
  media_h: count,
  preview_w: count,
  preview_h: count,
  spoiler: count,
});

export const fuukaPostSchema = z.object({
  num: number,
  /** Above 0 for a ghost post, which was written on the archive and shares the number of the post before it. */
  subnum: count,
  thread_num: number,
  /** In UTC. The database has New York's time, which the API converts. */
  timestamp: number,
  /** When the post left its own board. */
  timestamp_expired: count,
  deleted: count,
  sticky: count,
  locked: count,
  capcode: text,
  email: text,
  name: text,
  trip: text,
  title: text,
  comment_processed: text,
  poster_hash: text,
  poster_country: text,
  poster_country_name: text,
  media: mediaSchema.optional().catch(undefined),
  board: z.object({ shortname: z.string() }).optional().catch(undefined),
});

export type FuukaPost = z.infer<typeof fuukaPostSchema>;

const CAPCODES = new Map(
  Object.entries({ M: 'mod', A: 'admin', D: 'developer', F: 'founder', G: 'manager', V: 'verified' }),
);

function splitName(name: string): { filename: string; ext: string } {
  const ext = /\.\w{1,10}$/.exec(name)?.[0] ?? '';
  return { filename: escapeHtml(name.slice(0, name.length - ext.length)), ext };
}

function fileOf(media: FuukaPost['media']): { fields?: object; note?: string } {
  if (!media) return {};
  const { media_status: status = 'normal', thumb_link: thumbnail, remote_media_link: remote, spoiler } = media;
  // The API gives links to a banned or withheld file too.
  if (status === 'banned') return { fields: { filedeleted: 1 } };
  const name = splitName(media.media_filename ?? media.media_orig ?? '');
  // A `/redirect/` link is a page that sends a browser to the original site, or to another archive.
  const link = [media.media_link, remote && parseWebUrl(remote)?.href].find(
    (each) => each && !/\/redirect\//.test(each),
  );
  if (status !== 'normal' || !(link ?? thumbnail)) return { note: 'The archive does not serve this post’s file.' };
  if (link) {
    const claims = { fsize: media.media_size, md5: media.media_hash, w: media.media_w, h: media.media_h };
    return { fields: { ...name, ...claims, spoiler, file_path: link, thumb_path: thumbnail } };
  }
  return {
    fields: {
      filename: name.filename,
      ext: splitName(thumbnail ?? '').ext,
      w: media.preview_w,
      h: media.preview_h,
      spoiler,
      file_path: thumbnail,
      thumb_path: thumbnail,
      only_thumbnail: 1,
    },
  };
}

/** `ghosts` counts the ghost posts that follow the post. They have no number of their own, and so are left out. */
export function toChanPost(post: FuukaPost, ghosts: number = 0): Record<string, unknown> {
  const { fields, note } = fileOf(post.media);
  const notes = [note, ghosts > 0 && `Not shown: ${counted(ghosts, 'ghost post')}, written on the archive after this.`];
  const html = (plain: string | undefined): string | undefined => plain && escapeHtml(plain);
  return {
    no: post.num,
    resto: post.num === post.thread_num ? 0 : post.thread_num,
    time: post.timestamp,
    name: html(post.name),
    trip: html(post.trip),
    sub: html(post.title),
    email: post.email,
    id: post.poster_hash,
    capcode: CAPCODES.get(post.capcode ?? ''),
    country: post.poster_country?.toUpperCase(),
    country_name: html(post.poster_country_name),
    com: post.comment_processed,
    ...fields,
    ...(post.deleted && { was_deleted: 1 }),
    ...(notes.some(Boolean) && { left_out: notes.filter(Boolean) }),
  };
}
