import { ROOT_BOARD } from '#shared/links/site-address';
import { htmlToText } from '#shared/markup/site-html/to-tokens';
import { FiveleafError } from '#shared/model/errors';
import type { CatalogPage, SiteDocument, SiteKind } from '../kind';
import { decodePage } from './charset';
import { PageError, scanPage, type Page } from './page';
import { threadsOf } from './threads';

const folderOf = (board: string): string => (board === ROOT_BOARD ? '/' : `/${board}/`);

function readPage<T>(document: SiteDocument, what: string, read: (page: Page) => T): T {
  const { config, answer } = document;
  try {
    return read(scanPage(decodePage(answer.bytes, answer.headers['content-type'])));
  } catch (error) {
    if (!(error instanceof PageError)) throw error;
    throw new FiveleafError(
      'unsupported',
      `What ${config.id} sent is not ${what} that Fiveleaf can read: ${error.message}. It may be an error page, or another kind of site.`,
    );
  }
}

/** The path of the lowest numbered page after this one that it links to. */
function nextPath({ pageLinks }: Page, { config, url }: SiteDocument): string | undefined {
  const folder = new URL('.', url);
  const later = pageLinks
    .map((link) => URL.parse(link, url)?.pathname ?? '')
    .flatMap((path) => (path.startsWith(folder.pathname) ? path.slice(folder.pathname.length) : []))
    .filter((name) => /^\d+\.html?$/.test(name) && parseInt(name) > Number(/\/(\d+)\.html?$/.exec(url)?.[1] ?? 0));
  const [next] = later.sort((a, b) => parseInt(a) - parseInt(b));
  return next && url.slice(config.apiUrl.length, url.lastIndexOf('/') + 1) + next;
}

function catalogOf(page: Page, document: SiteDocument): CatalogPage {
  const title = page.title.trim().replace(/^\/[^/]*\/ ?(?:[-–—]|&[mn]dash;)? ?/, '');
  return {
    threads: threadsOf(page.posts, document),
    next: nextPath(page, document),
    ...(htmlToText(title).trim() && { title }),
  };
}

/** Wakaba, Kusaba and their forks, which have pages and no JSON. */
export const wakaba: SiteKind = {
  format: {
    accept: 'text/html',
    thread: (document) =>
      readPage(document, 'a thread', ({ posts }) => {
        const [thread, ...others] = threadsOf(posts, document);
        if (!thread || others.length > 0) throw new PageError(`it has ${thread ? 'several threads' : 'no posts'}`);
        return thread;
      }),
    catalog: (document) => readPage(document, 'a catalog', (page) => catalogOf(page, document)),
  },
  threadPath: (board, thread) => `${folderOf(board)}res/${thread}.html`,
  catalogPath: folderOf,
  // A server that ignores the program's `.htaccess` lists the folder, or refuses to.
  otherCatalogPaths: (board) => ['wakaba.html', 'board.html'].map((name) => folderOf(board) + name),
  flagsOnlyInCatalog: true,
  pagePath(board, thread, post) {
    if (!thread) return board === ROOT_BOARD ? '/wakaba.html' : folderOf(board);
    return `${folderOf(board)}res/${thread}.html${post ? `#${post}` : ''}`;
  },
  filePath: (board, name) => `${folderOf(board)}src/${name}`,
  thumbnailUrls: () => [],
};
