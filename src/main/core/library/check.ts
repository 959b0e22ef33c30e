import { readFile } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { formatPlace } from '#shared/links/place';
import type { CheckReport } from '#shared/model/saved';
import { identifyMedia } from '../media/formats/identify';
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
  if (file.kind !== 'image' || hasThumbnail) return [];
  const bytes = await readFile(files.pathOf(file));
  const staged = await files.stage(bytes, await identifyMedia(bytes), false);
  try {
    files.commit([staged], () => store.media.add(id, { ...staged.file, unproven: store.media.file(id)?.unproven }));
  } finally {
    files.discard(staged);
  }
  return [{ what: `The thumbnail of ${nameOf(parts, id)} was missing or damaged.`, repaired: true }];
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
  const waiting = new Set(store.savedMedia.waiting().flatMap(({ id }) => (store.savedMedia.takeNeed(id) ? [id] : [])));
  for (const { id } of lost)
    damage.push({ what: `${nameOf(parts, id)} was missing or damaged.`, repaired: !waiting.delete(id) });
  return { threads: store.saved.all().length, files: store.media.savedHashes().length, missing: waiting.size, damage };
}
