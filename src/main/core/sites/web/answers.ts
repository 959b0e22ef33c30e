import { z } from 'zod';
import { isSiteId } from '#shared/links/site-address';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';

// The JSON of 4chan and of the programs that copy it. Absent, 0 and "" all mean no. An invalid field is dropped.

const optional = <T>(schema: z.ZodType<T>): z.ZodOptional<z.ZodType<T | undefined>> =>
  schema.optional().catch(undefined).optional();
const whole = z
  .union([
    z.int(),
    z
      .string()
      .regex(/^\d{1,15}$/)
      .transform(Number),
  ])
  .pipe(z.number().min(0));
const count = optional(whole);
const words = optional(
  z.union([z.string(), z.number().transform(String)]).pipe(z.string().transform((text) => text.slice(0, 2_000))),
);
const flag = optional(z.union([whole, z.boolean().transform(Number)]));
const siteId = optional(z.string().max(200).refine(isSiteId));
const postNumber = whole.pipe(
  z
    .number()
    .min(1)
    .max(10 ** 15 - 1),
);

const fileSchema = z.object({
  tim: words,
  ext: words,
  filename: words,
  fsize: count,
  md5: words,
  w: count,
  h: count,
  tn_w: count,
  tn_h: count,
  spoiler: flag,
  filedeleted: flag,
  /** The file is in the store that all of the site's boards share. */
  fpath: flag,
  /** Where the file and its thumbnail are, if not in the usual place: a URL, or a path from the host's root. */
  file_path: words,
  full_path: words,
  thumb_path: words,
  /** The thumbnail's name, or the word `spoiler` or `file`. */
  thumb: words,
  /** Fiveleaf's own note: whether the site has a thumbnail of a file that may be a spoiler. */
  thumb_found: count,
  /** Fiveleaf's own note: the site has deleted the file since its post was saved. */
  taken_down: count,
  /** Fiveleaf's own notes: an archive has only the thumbnail, which the post describes; the archive that supplied it. */
  only_thumbnail: count,
  archive_file: siteId,
});

/** One entry more than the limit is kept, so that the post can say that some are left out. */
const fileList = optional(z.array(fileSchema.catch({})).transform((files) => files.slice(0, LIMITS.filesPerPost + 1)));

export const postSchema = fileSchema.extend({
  no: postNumber,
  resto: count,
  /** Fiveleaf's own note: tells apart the replies to which the site has given one number. */
  reuse: count,
  time: whole,
  /** The date as a page shows it. `time` is then worked out from this, and may be inexact. */
  shown_time: words,
  /** The seconds by which `shown_time` is ahead of UTC, if that is known. */
  zone_offset: optional(z.int()),
  name: words,
  trip: words,
  id: words,
  capcode: words,
  country: words,
  country_name: words,
  flag_name: words,
  email: words,
  sub: words,
  com: optional(z.string().transform((html) => html.slice(0, LIMITS.commentCharacters + 1))),
  /** `com` is only the beginning of the text. */
  shortened: count,
  embed: words,
  extra_files: fileList,
  /** Some of vichan's forks list all of a post's files here. */
  files: fileList,
  /** The slug in the address of a thread's page. */
  semantic_url: words,
  /** Fiveleaf's own notes: the archive that supplied the post, whether it saw it deleted, and what is not shown. */
  archive_copy: siteId,
  was_deleted: count,
  left_out: optional(z.array(z.string().max(200)).max(5)),
});

/** The fields of a post that describe its files. */
export const FILE_FIELDS = [...fileSchema.keyof().options, 'extra_files', 'files'] as const;

const openerSchema = postSchema.extend({
  sticky: count,
  closed: count,
  locked: count,
  archived: count,
  replies: count,
  images: count,
  omitted_posts: count,
  last_modified: count,
  /** The thread keeps only this many replies, on 4chan. On vichan, `cyclical` says so without the number. */
  sticky_cap: count,
  cyclical: flag,
});

export type RawFile = z.infer<typeof fileSchema>;
export type RawPost = z.infer<typeof postSchema>;
export type RawOpener = z.infer<typeof openerSchema>;

export interface RawThread {
  op: RawOpener;
  replies: RawPost[];
  /** Whether the thread has as many replies as it states, and each could be read. */
  isWhole: boolean;
}

export function postIdOf({ no, reuse }: Pick<RawPost, 'no' | 'reuse'>): string {
  return reuse ? `${no}-${reuse}` : String(no);
}

export function unusable(what: string): FiveleafError {
  return new FiveleafError(
    'unsupported',
    `What the site sent is not ${what}. It may be an error page, or another kind of site.`,
  );
}

/** Makes a thread of posts in the shape of 4chan's JSON. Gives `undefined` if the first opens none. */
export function toThread(first: unknown, rest: readonly unknown[]): RawThread | undefined {
  const op = openerSchema.safeParse(first).data;
  if (!op || op.resto) return undefined;
  const read = rest
    .flatMap((each) => postSchema.safeParse(each).data ?? [])
    .filter(({ no, resto }) => no !== op.no && (resto ?? op.no) === op.no);
  const replies = [...new Map(read.map((reply) => [reply.no, { ...reply, resto: op.no }])).values()];
  return {
    op,
    replies,
    isWhole: replies.length === rest.length && replies.length >= (op.replies ?? 0) && !op.omitted_posts,
  };
}

const postsSchema = z.object({ posts: z.array(z.unknown()) });

export function parseThreadJson(json: unknown): RawThread {
  const [first, ...rest] = postsSchema.safeParse(json).data?.posts ?? [];
  if (rest.length > LIMITS.threadReplies)
    throw new FiveleafError(
      'too-large',
      `The thread has more than the limit of ${LIMITS.threadReplies.toLocaleString('en')} replies.`,
    );
  const thread = toThread(first, rest);
  if (!thread) throw unusable('a thread');
  return thread;
}

/** An empty page of vichan's has no `threads`. LynxChan's list of threads, each with its `page`, must not read as such. */
const pagesSchema = z.array(
  z
    .looseObject({ page: z.unknown().optional(), threads: z.array(z.unknown()).optional() })
    .refine((page) => page.threads ?? (page.page !== undefined && !('threadId' in page))),
);
const indexSchema = z.object({ threads: z.array(postsSchema) });
const previewSchema = z.object({ last_replies: z.array(z.unknown()) });

/** Parses a catalog, or one page of an index. Each thread has at most its last few replies. */
export function parseCatalog(json: unknown): RawThread[] {
  const listed =
    pagesSchema
      .safeParse(json)
      .data?.flatMap(({ threads = [] }) =>
        threads.map((op) => [op, ...(previewSchema.safeParse(op).data?.last_replies ?? [])]),
      ) ?? indexSchema.safeParse(json).data?.threads.map(({ posts }) => posts);
  const threads = listed?.flatMap(([first, ...rest]) => toThread(first, rest) ?? []);
  if (!threads || (threads.length === 0 && listed?.length !== 0)) throw unusable('a catalog');
  return threads;
}

const listedSchema = z.object({ no: postNumber, last_modified: count, replies: count });

/** Parses `threads.json`. */
export function parseList(json: unknown): z.infer<typeof listedSchema>[] {
  const pages = pagesSchema.safeParse(json).data;
  if (!pages) throw unusable('a list of threads');
  return pages.flatMap(({ threads = [] }) => threads.flatMap((each) => listedSchema.safeParse(each).data ?? []));
}

/** Parses `archive.json` into the threads' ids, the newest first. */
export function parseArchive(json: unknown): string[] {
  const numbers = z.array(postNumber).safeParse(json).data;
  if (!numbers) throw unusable('a list of archived threads');
  return [...new Set(numbers)].sort((a, b) => b - a).map(String);
}

const boardSchema = z.object({
  board: z.string(),
  title: words,
  meta_description: words,
  ws_board: count,
  per_page: count,
  pages: count,
});
/** An archive also says whether a board is a copy of another site's, and whether it can be searched. */
export type RawBoard = z.infer<typeof boardSchema> & { isCopy?: boolean; canSearch?: boolean };

export function parseBoards(json: unknown): RawBoard[] {
  const boards = z.object({ boards: z.array(z.unknown()) }).safeParse(json).data?.boards;
  if (!boards) throw unusable('a list of boards');
  return boards.flatMap((each) => boardSchema.safeParse(each).data ?? []);
}
