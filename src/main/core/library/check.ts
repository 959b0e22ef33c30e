import { readFile } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { formatPlace } from '#shared/links/place';
import { FiveleafError } from '#shared/model/errors';
import type { CheckReport } from '#shared/model/saved';
import { identifyMedia } from '../media/formats/identify';
import type { MediaFiles, StagedFile } from '../media/media-files';
import { isIntact } from '#common/disk/hash-file';
import type { MediaFile } from '../store/media-index';
import type { Downloads } from './downloads';
import type { LibraryParts } from './parts';

type Damage = CheckReport['damage'];

function nameOf({ store }: LibraryParts, id: string): string {
  const [found] = store.threads.withMedia(id);
  const file = found?.post.files.find((each) => each.id === id);
  return found
    ? `${file?.name ?? 'The file'} of No.${found.post.number ?? '?'} in ${formatPlace({ view: 'thread', ...found.thread })}`
    : id;
}

/** Stages a stored original again with a new thumbnail, unless none can be made of it. */
async function restage(files: MediaFiles, file: MediaFile): Promise<StagedFile | undefined> {
  const bytes = await readFile(files.pathOf(file));
  try {
    return await files.stage(bytes, await identifyMedia(bytes), false);
  } catch (error) {
    if (error instanceof FiveleafError) return undefined;
    throw error;
  }
}

/** Checks one file. A damaged thumbnail is regenerated. A damaged original is dropped, and queued for download. */
async function checkFile(parts: LibraryParts, file: MediaFile): Promise<Damage> {
  const { store, files } = parts;
  const hasOriginal = !file.thumbnailOnly && (await isIntact(files.pathOf(file), file.hash));
  const hasThumbnail = file.kind === 'image' && (await isIntact(files.thumbnailPathOf(file), file.thumbnailHash));
  const [id] = store.media.idsOf(file.hash);
  // The file may have been deleted or fetched while it was being hashed.
  if (id === undefined || store.media.byHash(file.hash)?.thumbnailOnly !== file.thumbnailOnly) return [];
  if (file.thumbnailOnly ? !hasThumbnail : !hasOriginal) {
    store.savedMedia.noteLost(file.hash);
    files.drop(store.media.forget(file.hash, hasThumbnail));
    return [];
  }
  const isLinkedAsMedia = file.kind === 'image' || file.whyNotShown !== undefined;
  if (!isLinkedAsMedia || hasThumbnail) return [];
  // An opaque file is tried again too, since a busy computer may have been too slow to make its thumbnail.
  const staged = await restage(files, file);
  const { unproven, differs } = store.media.file(id) ?? {};
  if (staged) files.keep(id, { ...staged, file: { ...staged.file, unproven, differs } });
  if (file.kind === 'opaque') return [];
  return [{ what: `The thumbnail of ${nameOf(parts, id)} was missing or damaged.`, repaired: staged !== undefined }];
}

async function checkThreads({ store }: LibraryParts): Promise<Damage> {
  const wasDamaged = store.search.clearIfDamaged();
  let unindexed = 0;
  for (const { id } of store.saved.all()) {
    store.db.transaction(() => {
      if (!store.saved.has(id)) return;
      unindexed += store.search.fill(id);
      store.savedMedia.request(id);
    });
    await setImmediate();
  }
  return wasDamaged || unindexed > 0 ? [{ what: 'The search index was damaged.', repaired: true }] : [];
}

/** Reads every saved file against its hash. With `downloads`, what is lost or missing is then fetched. */
export async function checkLibrary(parts: LibraryParts, downloads?: Downloads): Promise<CheckReport> {
  const { store, files } = parts;
  const damage = await checkThreads(parts);
  for (const fault of store.db.faults()) damage.push({ what: `The database is damaged: ${fault}`, repaired: false });
  for (const hash of store.media.savedHashes()) {
    const file = store.media.byHash(hash);
    if (file) damage.push(...(await checkFile(parts, file)));
  }
  await files.removeStrays();

  const lost = store.savedMedia.waiting().filter((download) => download.lost);
  await downloads?.tryNow(store.savedMedia.restart());
  await downloads?.replaceDiffering();
  const waiting = new Set(store.savedMedia.waiting().flatMap(({ id }) => (store.savedMedia.takeNeed(id) ? [id] : [])));
  for (const { id } of lost)
    damage.push({ what: `${nameOf(parts, id)} was missing or damaged.`, repaired: !waiting.delete(id) });
  return { threads: store.saved.all().length, files: store.media.savedHashes().length, missing: waiting.size, damage };
}
