import pLimit from 'p-limit';
import type { Completion } from '#shared/model/archive-site';
import { FiveleafError, messageOf } from '#shared/model/errors';
import type { ThreadRef } from '#shared/model/refs';
import type { MediaLoader } from '../media/media-loader';
import { findAdditions, type Additions } from '../sites/web/archives/additions';
import { SavedCopies } from '../sites/web/saved-copies';
import type { WebSite } from '../sites/web/web-site';
import type { WebSites } from '../sites/web/web-sites';
import type { Library } from './library';
import { announceFile, savedIdOf } from './parts';

const FILES_AT_ONCE = 8;

export interface CompletionParts {
  library: Library;
  webSites: WebSites;
  media: MediaLoader;
}

/** Fetches from the archive what the thread's level of saving needs and lacks. */
async function fetchFiles(
  { library, media }: CompletionParts,
  ref: ThreadRef,
  site: WebSite,
  sources: Additions['sources'],
): Promise<Pick<Completion, 'files' | 'thumbnails' | 'failure'>> {
  const { store } = library.parts;
  const all = store.threads.view(ref).posts.flatMap(({ files }) => files);
  const result: Pick<Completion, 'files' | 'thumbnails' | 'failure'> = { files: 0, thumbnails: 0 };
  const wanted = [...new Map(all.map((file) => [file.id, file])).values()].flatMap((file) => {
    const { id, url, thumbnailUrl, archiveCopy, stored } = file;
    const source = sources.get(id) ?? (archiveCopy === site.id && { url, thumbnailUrl, isThumbnail: false });
    const need = source && store.savedMedia.takeNeed(id);
    return source && need && !(source.isThumbnail && stored) ? { id, source, need } : [];
  });
  await pLimit(FILES_AT_ONCE).map(wanted, async ({ id, source: { url, thumbnailUrl, isThumbnail }, need }) => {
    try {
      const from = { site, url, thumbnailUrl: isThumbnail ? url : thumbnailUrl };
      const file = await media.loadCopy(id, isThumbnail ? 'thumbnail' : need, from);
      // The stand-in for a file that an archive lacks is a thumbnail too, though it is stored whole.
      const isStandIn = all.some((each) => each.id === id && each.url === each.thumbnailUrl);
      result[file.thumbnailOnly || isStandIn ? 'thumbnails' : 'files']++;
      store.savedMedia.takeNeed(id);
      announceFile(library.parts, id);
    } catch (error) {
      result.failure ??= messageOf(error);
    }
  });
  return result;
}

/** Adds to a saved thread the posts and files that it lacks and an archive has. Nothing that is saved is replaced. */
export async function completeFromArchive(parts: CompletionParts, ref: ThreadRef, id: string): Promise<Completion> {
  const { library, webSites } = parts;
  const { store, ingest, sites } = library.parts;
  const archive = webSites.archive(id);
  const [home, site] = [webSites.get(sites.of(ref).id), webSites.get(id)];
  if (!home || !site || archive.of !== ref.site)
    throw new FiveleafError('bad-input', `${id} is an archive of ${archive.of}, and this thread is on ${ref.site}.`);
  savedIdOf(store, ref);

  const copy = await archive.thread(ref);
  if (!copy) throw new FiveleafError('not-found', `${id} has no copy of thread No.${ref.thread} of /${ref.board}/.`);
  // The thread may have been deleted from the library meanwhile.
  savedIdOf(store, ref);
  const origin = { config: home.stored.config, board: ref.board };
  const op = new SavedCopies(store, origin).earlier({ no: Number(ref.thread) });
  if (!op) throw new FiveleafError('conflict', 'The saved thread has no first post to compare with the archive’s.');
  const source = { config: site.stored.config, board: ref.board };
  const { posts, refilled, sources, honoured } = findAdditions(store, origin, source, copy, op);
  ingest.storeSupplied(ref, [...posts, ...refilled], copy.isWhole);

  const fetched = await fetchFiles(parts, ref, site, sources);
  library.changed();
  const missing = library.details(ref)?.missing ?? 0;
  return { archive: id, posts: posts.flatMap(({ number }) => number ?? []), ...fetched, honoured, missing };
}
