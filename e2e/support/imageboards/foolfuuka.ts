import { unescape } from 'node:querystring';
import { htmlToText } from '#shared/markup/site-html/to-tokens';
import { FILE, type Json, type Manner } from './manner';

// As FoolFuuka answers on PHP 7, where the database's numbers are strings. A post's `fuuka` overrides its fields.

const THREADS_PER_PAGE = 10;
const SHOWN_REPLIES = 5;
const HITS_PER_PAGE = 25;
const MOST_HITS = 50;
const FOLDER = '/boards/g/image/1700/00/';
const INDEX = /^\/_\/api\/chan\/index\/\?board=g&page=(\d+)/;

type Fields = Record<string, string | number | undefined>;

const plain = (html: unknown): string | null => (typeof html === 'string' && htmlToText(html)) || null;

function mediaOf(post: Fields, changes?: Json): Json | null {
  const { tim, ext, filename, fsize, md5, w, h, spoiler, filedeleted } = post;
  if (!tim) return null;
  return {
    spoiler: String(spoiler ?? 0),
    media_filename: `${plain(filename)}${ext}`,
    media_orig: `${tim}${ext}`,
    media_w: String(w ?? 0),
    media_h: String(h ?? 0),
    preview_w: '120',
    preview_h: '90',
    media_size: String(fsize),
    media_hash: md5 ?? null,
    media_status: filedeleted ? 'banned' : 'normal',
    media_link: `${FOLDER}${tim}${ext}`,
    remote_media_link: `/g/redirect/${tim}${ext}`,
    thumb_link: `/boards/g/thumb/1700/00/${tim}s.jpg`,
    ...changes,
  };
}

export function fuukaPost(served: Json): Json {
  const post = served as Fields;
  const { media, ...changes } = (served.fuuka ?? {}) as { media?: Json };
  return {
    num: String(post.no),
    subnum: '0',
    thread_num: String(post.resto || post.no),
    op: post.resto ? '0' : '1',
    timestamp: post.time,
    timestamp_expired: post.archived ? Number(post.time) + 60 : '0',
    capcode: 'N',
    email: post.email ?? null,
    name: plain(post.name) ?? 'Anonymous',
    trip: null,
    title: plain(post.sub),
    comment_processed: String(post.com ?? '').replaceAll('<br>', '<br />\n'),
    poster_hash: null,
    poster_country: null,
    poster_country_name: false,
    sticky: String(post.sticky ?? 0),
    locked: '0',
    deleted: '0',
    media: mediaOf(post, media),
    board: { name: 'Green tea', shortname: 'g' },
    ...changes,
  };
}

/** Writes an object with its keys in the given order, as PHP does. */
const ordered = (entries: [unknown, unknown][]): string =>
  `{${entries.map(([key, value]) => `"${String(key)}":${JSON.stringify(value)}`).join()}}`;

function indexEntry([op = {}, ...replies]: Json[]): [unknown, Json] {
  const omitted = replies.slice(0, -SHOWN_REPLIES);
  const shown = replies.length > 0 && { posts: replies.slice(-SHOWN_REPLIES).map(fuukaPost) };
  const counts = { omitted: omitted.length, images_omitted: omitted.filter(({ tim }) => tim).length };
  return [op.no, { ...counts, op: fuukaPost(op), ...shown }];
}

function search(query: URLSearchParams, posts: Json[]): Json {
  // A value is decoded a second time, and a board that does not exist is taken for all boards.
  const has = (field: string, value: unknown): boolean =>
    unescape(query.get(field) ?? '')
      .toLowerCase()
      .split(' ')
      .every((word) => (typeof value === 'string' ? value : '').toLowerCase().includes(word));
  const found = posts
    .filter((post) => has('text', plain(post.comment_processed)) && has('subject', post.title))
    .filter(({ subnum }) => subnum === '0' || query.get('ghost') !== 'none')
    .sort((a, b) => Number(b.timestamp) - Number(a.timestamp));
  const from = Math.min((Number(query.get('page')) - 1) * HITS_PER_PAGE, MOST_HITS - 1);
  const page = found.slice(0, MOST_HITS).slice(from, from + HITS_PER_PAGE);
  if (page.length === 0) return { error: 'No results found.' };
  return { 0: { posts: page }, meta: { total_found: found.length, max_results: String(MOST_HITS) } };
}

export const foolfuuka: Manner = {
  thread: /^\/_\/api\/chan\/thread\/\?board=g&num=(\d+)$/,
  catalog: /^\/_\/api\/chan\/index\/\?board=g&page=1&/,
  list: /^\/_\/api\/chan\/index\/\?board=g&page=1&/,
  file: /^\/boards\/g\/image\/1700\/00\/(\d+)\.png$/,
  thumbnail: /^\/boards\/g\/thumb\/1700\/00\/(\d+)s\.jpg$/,
  folder: FOLDER,
  contentType: 'application/json',
  has: { archive: true, md5: true, filesElsewhere: true, undatedCatalog: true },
  files: (post) => ({ ...FILE, tim: 1_700_000_000_000 + post }),
  deleted: { ...FILE, tim: 1, filedeleted: 1 },
  quote: (thread, post) =>
    `<span class="greentext"><a href="/g/thread/${thread}/#${post}" class="backlink" data-post="${post}">&gt;&gt;${post}</a></span>`,
  page: (thread, post) => `/g/thread/${thread}/#${post}`,
  renderThread(served) {
    const [op, ...replies] = served.map(fuukaPost);
    const keyed = replies.map((post) => [[post.num, post.subnum].join('_').replace(/_0$/, ''), post]);
    return ordered([[op?.num, { op, ...(replies.length > 0 && { posts: Object.fromEntries(keyed) }) }]]);
  },
  renderBoard(path, threads) {
    if (path === '/_/api/chan/site/')
      return JSON.stringify({
        site: { url: '/', name: 'Tea chest', global_search_enabled: true },
        archives: { 4: { name: 'Green tea', shortname: 'g', is_nsfw: false, search_enabled: true } },
      });
    const page = Number(INDEX.exec(path)?.[1]);
    if (!page) return undefined;
    const listed = threads.slice((page - 1) * THREADS_PER_PAGE, page * THREADS_PER_PAGE);
    return listed.length === 0 ? '[]' : ordered(listed.map(({ posts }) => indexEntry(posts)));
  },
  renderLookup(path, served) {
    const { pathname, searchParams: query } = new URL(path, 'http://localhost');
    if (pathname === '/_/api/chan/search/') return JSON.stringify(search(query, served.map(fuukaPost)));
    if (pathname !== '/_/api/chan/post/') return undefined;
    const post = served.find(({ no }) => String(no) === query.get('num'));
    return JSON.stringify(post ? fuukaPost(post) : { error: 'Post not found.' });
  },
  answerMissing: (response) => void response.end('{"error":"Thread not found."}'),
};
