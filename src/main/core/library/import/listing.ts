import { opendir } from 'node:fs/promises';
import path from 'node:path';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { MANIFEST_NAME } from '../manifest';

/** An export may have been put in a folder, and that in another. */
const DEEPEST_EXPORT = 2;
/** As in `archive/4chan/g/123/`, with room for two more above. */
const DEEPEST = 6;
const NOT_THREADS = /^(?:\..*|__MACOSX|node_modules)$/;
/** What a thread's folder has beside its JSON, which is most of an archive. */
const ASSETS = /(?:^|\/)(?:images|img|thumbs?|css|js)$/;

export interface Listing {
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

export function listNames(all: readonly string[]): Listing {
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

/** A link to a folder is not followed. */
export async function listFolder(root: string): Promise<Listing> {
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
    // An export that was picked is meant by itself, without later ones that were put inside it.
    if (!isInExport || !hasManifest) for (const found of own) names.push(found);
    for (const found of depth < DEEPEST ? inner : []) {
      if (own.length === 0 || !ASSETS.test(found))
        folders.push({ name: found, depth: depth + 1, isInExport: isInExport || hasManifest });
    }
  }
  return { ...listNames(names), unreadable };
}
