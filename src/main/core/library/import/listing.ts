import { opendir } from 'node:fs/promises';
import path from 'node:path';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { MANIFEST_NAME } from '../manifest';

/** How many folders deep an export's manifest may lie. */
const DEEPEST_EXPORT = 2;
/** How many folders deep a thread's JSON may lie: as in `archive/4chan/g/123/`, with two more above. */
const DEEPEST = 6;
const NOT_THREADS = /^(?:\..*|__MACOSX|node_modules)$/;
/** The media and style folders beside a thread's JSON. They hold most of the files, so they are not searched. */
const ASSETS = /(?:^|\/)(?:images|img|thumbs?|css|js)$/;

export interface ImportListing {
  manifests: string[];
  /** JSON files that may hold threads. */
  documents: string[];
  /** Folders that could not be opened. */
  unreadable: string[];
}

export function checkCount(entries: number): void {
  if (entries <= LIMITS.importEntries) return;
  throw new FiveleafError(
    'too-large',
    `It has more than the limit of ${LIMITS.importEntries.toLocaleString('en')} files.`,
  );
}

const isManifest = (name: string): boolean => path.posix.basename(name) === MANIFEST_NAME;

export function listNames(all: readonly string[]): ImportListing {
  const names = all.filter((name) => {
    const segments = name.split('/');
    return /\.json$/i.test(name) && segments.length <= DEEPEST + 1 && !segments.some((each) => NOT_THREADS.test(each));
  });
  // An export's thread.json would bring the same thread again, unsigned.
  const copies = new Set(names.filter(isManifest).map((name) => path.posix.join(name, '../thread.json')));
  return {
    manifests: names.filter((name) => isManifest(name) && name.split('/').length <= DEEPEST_EXPORT + 1).sort(),
    documents: names.filter((name) => !isManifest(name) && !copies.has(name)).sort(),
    unreadable: [],
  };
}

/** Finds the JSON files under a folder, without following links to folders. */
export async function listFolder(root: string): Promise<ImportListing> {
  const names: string[] = [];
  const unreadable: string[] = [];
  const folders = [{ name: '', depth: 0, isInExport: false }];
  let seen = 0;
  for (const { name, depth, isInExport } of folders) {
    const entries = await opendir(path.join(root, name)).catch((error: unknown) => {
      if (depth === 0) throw error;
      unreadable.push(name);
      return [];
    });
    const inner: string[] = [];
    const own: string[] = [];
    for await (const entry of entries) {
      checkCount(++seen);
      const found = path.posix.join(name, entry.name);
      if (entry.isDirectory() && !NOT_THREADS.test(entry.name)) inner.push(found);
      else if (/\.json$/i.test(found)) own.push(found);
    }
    const hasManifest = own.some(isManifest);
    // Skip an export that lies inside another export: only the outer one was meant.
    if (!isInExport || !hasManifest) for (const found of own) names.push(found);
    // At the top of a mirror, beside boards.json, a folder such as `img` is a board.
    const hasPosts = own.some((found) => path.posix.basename(found) !== 'boards.json');
    const files = inner.includes(path.posix.join(name, 'res')) ? path.posix.join(name, 'src') : undefined;
    for (const found of depth < DEEPEST ? inner : []) {
      if (found !== files && (!hasPosts || !ASSETS.test(found)))
        folders.push({ name: found, depth: depth + 1, isInExport: isInExport || hasManifest });
    }
  }
  return { ...listNames(names), unreadable };
}
