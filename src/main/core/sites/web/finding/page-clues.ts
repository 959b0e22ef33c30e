import { folderOf, readingsOf, type Reading } from './given-link';
import type { Visit } from './probe';

const LINK = /<(a|i?frame)\s[^<>]{0,300}?\b(?:href|src)\s*=\s*["']?([^"'\s<>]{1,300})[^<>]{0,300}>([^<]{0,80})/gi;
const REFRESH = /<meta\s[^<>]{0,100}?content\s*=\s*["']\d+\s*;\s*url=([^"'\s<>]{1,300})/i;
const LOGIN = /\b(?:log|sign)[ _-]?(?:in|on)\b/i;
/** How much of a page is searched for clues. */
const MOST_BYTES = 1024 * 1024;

/** What an HTML page gives away about its site. */
export interface PageClues {
  /** The boards that it links to under its own folder, the likeliest first. */
  boards: Reading[];
  /** The pages that it shows in frames, or forwards to, where a menu of boards may be. */
  inner: URL[];
  /** Whether it has the credit of vichan's footer. */
  isVichan: boolean;
  isLogin: boolean;
}

/** Higher for a link that is more surely a board's. A front page also links to folders such as /rules/. */
function sureness({ board, thread }: Reading, link: URL, text: string): number {
  if (thread) return 3;
  if (text.includes(`/${board}/`) || text.trim() === board) return 2;
  return /\/(?:[^/]+\.html?)?$/.test(link.pathname) ? 1 : 0;
}

export function cluesOf({ url, answer }: Visit): PageClues {
  // The clues are ASCII, or escaped in URLs, so a page in another encoding gives them too.
  const html = new TextDecoder().decode(answer.bytes.subarray(0, MOST_BYTES));
  const folder = `${folderOf(url)}/`;
  const own = (href: string | undefined): URL | undefined => {
    const link = href === undefined ? null : URL.parse(href, url.href);
    return link?.host.replace(/^www\./, '') === url.host.replace(/^www\./, '') ? link : undefined;
  };
  const inner = [own(REFRESH.exec(html)?.[1])];
  const boards = new Map<string, { reading: Reading; rank: number }>();
  for (const [, tag = '', href, text = ''] of html.matchAll(LINK)) {
    const link = own(href);
    if (tag.toLowerCase() !== 'a') inner.push(link);
    const [reading] = link ? readingsOf(link) : [];
    if (!link || !reading) continue;
    const [path, rank] = [`${reading.prefix}/${encodeURIComponent(reading.board)}/`, sureness(reading, link, text)];
    if (path.startsWith(folder) && rank > (boards.get(path)?.rank ?? -1)) boards.set(path, { reading, rank });
  }
  return {
    boards: [...boards.values()].sort((a, b) => b.rank - a.rank).map(({ reading }) => reading),
    inner: inner.filter((link) => link !== undefined),
    isVichan: />(?:vichan|tinyboard)<\/a>/i.test(html),
    isLogin:
      LOGIN.test(`${url.pathname} ${/<title>([^<]{0,200})/i.exec(html)?.[1]}`) && /type=["']?password/i.test(html),
  };
}
