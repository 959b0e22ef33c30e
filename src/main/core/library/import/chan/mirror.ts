import path from 'node:path';
import { unescape } from 'node:querystring';
import type { PostOrigin } from '../../../sites/web/site-config';

// A mirror keeps its site's paths. A board's folder has index pages, a catalog, and the threads in `res/` or `thread/`.

const { basename, dirname, join } = path.posix;

export const isThreadsFolder = (name: string | undefined): boolean => name === 'res' || name === 'thread';
/** Whether a file is named as the last replies of a thread. */
export const isExcerpt = (name: string): boolean => /^\d+\+\d+(?:-.*)?\.json$/i.test(basename(name));

/** The layout of an import's JSON files, as far as it is a mirror's. */
export class MirrorLayout {
  readonly #names: readonly string[];
  readonly #boardFolders = new Set<string>();

  constructor(names: readonly string[]) {
    this.#names = names;
    for (const name of names) {
      if (isThreadsFolder(basename(dirname(name)))) this.#boardFolders.add(join(name, '../..'));
      else if (basename(name) === 'threads.json') this.#boardFolders.add(dirname(name));
    }
  }

  /** Whether a file is named and placed as a board's index page or catalog. */
  isListing(name: string): boolean {
    return /^(?:\d+|catalog)\.json$/i.test(basename(name)) && this.#boardFolders.has(dirname(name));
  }

  /** Whether a file is one of a site's lists that hold no posts. */
  hasNoPosts(name: string): boolean {
    return this.#boardFolders.size > 0 && /^(?:threads|archive|boards|\d+-tail)\.json$/i.test(basename(name));
  }

  /** The files, with those first whose path tells a whole thread's board. Later copies then join that thread. */
  inOrder(): string[] {
    const rank = (name: string): number => {
      if (this.isListing(name) || isExcerpt(name)) return 2;
      return isThreadsFolder(basename(dirname(name))) ? 0 : 1;
    };
    return this.#names.toSorted((a, b) => rank(a) - rank(b));
  }

  /** The folder of the board that a JSON file belongs to, if the import has that folder. */
  boardFolderOf(name: string): string | undefined {
    if (isThreadsFolder(basename(dirname(name)))) return join(name, '../..');
    return this.isListing(name) ? dirname(name) : undefined;
  }
}

/**
 * The places in a mirror where the file at a URL may be. A post can state any URL, so only one in its board's folder or
 * in the site's store of files is looked for.
 */
export function mirroredPaths({ config, board }: PostOrigin, boardFolder: string, url: string): string[] {
  if (!url.startsWith(`${config.mediaUrl}/`)) return [];
  const segments = url
    .slice(config.mediaUrl.length + 1)
    .split('/')
    .map((each) => unescape(each));
  const [top, ...rest] = segments;
  if ((top !== board && top !== 'file_store') || segments.some((each) => /^\.*$|[/\\\0]/.test(each))) return [];
  const { host, pathname } = new URL(config.mediaUrl);
  return [
    top === board ? join(boardFolder, ...rest) : join(boardFolder, '..', ...segments),
    // wget gives each host a folder, and 4chan's files are on a host of their own.
    join(boardFolder, '../..', host, pathname, ...segments),
  ].filter((name, index, all) => !name.startsWith('../') && all.indexOf(name) === index);
}
