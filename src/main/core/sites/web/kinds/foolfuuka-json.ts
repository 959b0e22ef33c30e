import { z } from 'zod';
import { escapeHtml } from '#shared/markup/html/escape';
import { asTyped } from '#shared/markup/site-html/as-typed';
import { htmlToTokens } from '#shared/markup/site-html/to-tokens';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { decodeText } from '#common/disk/decode-text';
import { jsonOf, type WebAnswer } from '#common/http/web-client';
import { toThread, unusable, type RawBoard, type RawThread } from '../answers';
import { fuukaPostSchema, toChanPost } from './foolfuuka-post';
import type { CatalogPage, SiteDocument, SiteFormat } from './kind';

/** The index goes back for years, ten threads to a page, and is polled. So only its start is read. */
const INDEX_PAGES = 3;
const FULL_PAGE = 10;
const MOST_REASON_CHARACTERS = 300;

const errorSchema = z.object({ error: z.string() });
const amount = z.coerce.number().catch(0);
/** PHP writes an array as a list or as an object, depending on its keys. */
export const phpArray = z.union([z.array(z.unknown()), z.record(z.string(), z.unknown()).transform(Object.values)]);
const threadSchema = z
  .object({ op: z.unknown().optional(), posts: phpArray.optional(), omitted: amount, images_omitted: amount })
  .refine(({ op, posts }) => op ?? posts);
const threadsSchema = z.record(z.string().regex(/^\d+$/), threadSchema);

const wordsOf = (error: string): string => asTyped(htmlToTokens(error.slice(0, MOST_REASON_CHARACTERS))).trim();

/** The document's JSON, or `undefined` for the error that means none. Most errors come with the status 200. */
export function contentOf({ answer }: SiteDocument, none?: RegExp): unknown {
  const json = jsonOf(answer);
  const error = errorSchema.safeParse(json).data?.error;
  if (error === undefined) return json;
  if (none?.test(error)) return undefined;
  throw new FiveleafError('refused', `${answer.host} says: “${wordsOf(error)}”`);
}

function reason({ bytes }: WebAnswer): string | undefined {
  try {
    return wordsOf(errorSchema.parse(JSON.parse(decodeText(bytes))).error);
  } catch {
    return undefined;
  }
}

function threadOf(sent: z.infer<typeof threadSchema>): RawThread | undefined {
  const { posts = [], omitted } = sent;
  if (posts.length > LIMITS.threadReplies)
    throw new FiveleafError(
      'too-large',
      `The thread has more than the limit of ${LIMITS.threadReplies.toLocaleString('en')} replies.`,
    );
  const op = fuukaPostSchema.safeParse(sent.op).data;
  if (!op) return undefined;
  const read = posts.map((post) => fuukaPostSchema.safeParse(post).data);
  const ghosts = Map.groupBy(read, (post) => (post?.subnum ? post.num : undefined));
  // What cannot be read stays in the list, so that the thread does not count as whole.
  const replies = read.filter((post) => !post?.subnum);
  return toThread(
    {
      ...toChanPost(op, ghosts.get(op.num)?.length),
      sticky: op.sticky,
      closed: op.locked,
      archived: Number(op.timestamp_expired > 0 || op.deleted > 0),
      replies: omitted + replies.length,
      images: Math.max(0, sent.images_omitted) + replies.filter((post) => post?.media).length,
      omitted_posts: omitted,
      last_modified: replies.reduce((latest, post) => Math.max(latest, post?.timestamp ?? 0), op.timestamp),
    },
    replies.map((post) => post && toChanPost(post, ghosts.get(post.num)?.length)),
  );
}

function thread(document: SiteDocument): RawThread | undefined {
  const json = contentOf(document, /not found/i);
  if (json === undefined) return undefined;
  const [sent, ...others] = Object.values(threadsSchema.safeParse(json).data ?? {});
  if (sent && !sent.op)
    throw new FiveleafError(
      'unsupported',
      `${document.answer.host} has replies to this thread, but not its first post.`,
    );
  const read = sent && others.length === 0 ? threadOf(sent) : undefined;
  if (!read) throw unusable('a thread');
  return read;
}

export const indexPath = (board: string, page: number): string =>
  `/_/api/chan/index/?board=${board}&page=${page}&order=by_post`;

function catalog(document: SiteDocument): CatalogPage {
  const json = contentOf(document);
  if (Array.isArray(json) && json.length === 0) return { threads: [] };
  const listed = new Map(Object.entries(threadsSchema.safeParse(json).data ?? {}));
  // Parsing sorts keys that are numbers, so the board's order is taken from the text.
  const keys = new Set(Array.from(decodeText(document.answer.bytes).matchAll(/"(\d+)"\s*:/g), ([, key = '']) => key));
  const threads = [...keys].flatMap((key) => listed.get(key) ?? []).flatMap((sent) => threadOf(sent) ?? []);
  if (threads.length === 0) throw unusable('a catalog');
  const query = new URL(document.url).searchParams;
  const page = Number(query.get('page'));
  const hasMore = page < INDEX_PAGES && listed.size >= FULL_PAGE;
  return { threads, next: hasMore ? indexPath(encodeURIComponent(query.get('board') ?? ''), page + 1) : undefined };
}

const boardSchema = z.object({
  shortname: z.coerce.string(),
  name: z.coerce.string(),
  is_nsfw: z.boolean().catch(false),
  search_enabled: z.boolean().catch(true),
});
const boardList = phpArray
  .transform((all) => all.flatMap((each) => boardSchema.safeParse(each).data ?? []))
  .default([]);
const siteSchema = z.object({ site: z.object({ url: z.string() }), archives: boardList, boards: boardList });

/** `archives` are the boards that copy another site's, and `boards` the site's own. */
function boards(document: SiteDocument): RawBoard[] {
  const site = siteSchema.safeParse(contentOf(document)).data;
  if (!site) throw unusable('a list of boards');
  return [...site.archives, ...site.boards]
    .map(({ shortname, name, is_nsfw: isAdult, search_enabled: canSearch }, index) => ({
      board: shortname,
      title: escapeHtml(name.slice(0, 200)),
      ws_board: Number(!isAdult),
      isCopy: index < site.archives.length,
      canSearch,
    }))
    .sort((a, b) => a.board.localeCompare(b.board, 'en'));
}

export const foolfuukaJson: SiteFormat = { accept: 'application/json', thread, catalog, boards, reason };
