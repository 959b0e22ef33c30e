import path from 'node:path';
import { counted } from '#shared/model/counted';
import { FiveleafError } from '#shared/model/errors';
import { formatBytes, LIMITS } from '#shared/model/limits';
import type { ImportReport, MediaLevel } from '#shared/model/saved';
import type { ThreadChange } from '../../store/thread-writer';
import { explainingDisk } from '../disk';
import { MANIFEST_NAME, parseManifest, type Manifest } from '../manifest';
import type { ArchiveParts } from '../parts';
import { openSource, type Source } from './source';
import { IncomingFiles } from './stage-files';
import { verifyThread, type VerifiedThread } from './verify-thread';

type Arrival = VerifiedThread & { media: MediaLevel };

function levelOf({ files }: Manifest): MediaLevel {
  if (files.some(({ original }) => original)) return 'full';
  return files.length > 0 ? 'thumbnails' : 'none';
}

/** Reads within a limit on the sum, which a folder does not state and a manifest can get round by naming a file twice. */
function limited(source: Source, what: string, limit: number): Source['read'] {
  let left = limit;
  return async (name, maxBytes) => {
    const bytes = await source.read(name, maxBytes);
    left -= bytes?.length ?? 0;
    if (left < 0)
      throw new FiveleafError('too-large', `Its ${what} are larger than the limit of ${formatBytes(limit)}.`);
    return bytes;
  };
}

async function verifyAll(parts: ArchiveParts, source: Source, incoming: IncomingFiles): Promise<Arrival[]> {
  const readManifest = limited(source, 'manifests', LIMITS.manifestBytes);
  const readMedia = limited(source, 'files', LIMITS.importBytes);
  const arrivals: Arrival[] = [];
  for (const name of source.manifests) {
    const manifest = parseManifest(name, (await readManifest(name, LIMITS.manifestBytes)) ?? Buffer.of());
    if (!manifest) continue;
    const verified = await verifyThread(parts.sites, manifest);
    await incoming.take(verified, manifest.files, (file, maxBytes) =>
      readMedia(path.posix.join(name, '..', file), maxBytes),
    );
    arrivals.push({ ...verified, media: levelOf(manifest) });
  }
  if (arrivals.length > 0) return arrivals;
  throw new FiveleafError(
    'unsupported',
    `It has no ${MANIFEST_NAME} that Fiveleaf wrote. Give an exported folder, or a .chan.zip itself.`,
  );
}

function storeThread({ store }: ArchiveParts, { ref, thread, replies, media }: Arrival): ThreadChange {
  const isNewBoard = !store.boards.get(ref);
  const change = store.threadWriter.imported(store.boards.ensure(ref), thread, replies);
  if (isNewBoard) store.boards.setListed(ref, false);
  const id = store.saved.idOf(ref);
  if (id !== undefined) store.saved.addImported(id, media);
  return change;
}

async function importFrom(parts: ArchiveParts, source: Source): Promise<ImportReport> {
  const { store, files, library } = parts;
  const incoming = new IncomingFiles(parts);
  try {
    const arrivals = await verifyAll(parts, source, incoming);
    const staged = [...incoming.staged.values()];
    const changes = files.commit(staged, () =>
      store.db.durably(() => {
        for (const [id, { file }] of incoming.staged) store.media.add(id, file);
        return arrivals.map((arrival) => ({ ref: arrival.ref, change: storeThread(parts, arrival) }));
      }),
    );
    for (const { ref, change } of changes) library.announce(ref, [change]);
    const unproven = staged.filter(({ file }) => file.unproven).length;
    return {
      threads: arrivals.map(({ ref }) => ref),
      posts: arrivals.reduce((sum, { replies }) => sum + 1 + replies.length, 0),
      rejected: [...arrivals.flatMap(({ rejected }) => rejected), ...incoming.rejected],
      warnings:
        unproven > 0
          ? [
              `${counted(unproven, 'file is', 'files are')} marked as unverified: a post signs only the link to its file.`,
            ]
          : [],
    };
  } finally {
    incoming.discard();
  }
}

/** Checks a folder or a zip from end to end, and only then stores it, in one transaction. */
export async function importThreads(parts: ArchiveParts, place: string): Promise<ImportReport> {
  try {
    return await explainingDisk(
      (cause) => `It could not be read or stored: ${cause}.`,
      async () => {
        const source = await openSource(place);
        return importFrom(parts, source).finally(() => source.close());
      },
    );
  } catch (error) {
    if (!(error instanceof FiveleafError)) throw error;
    throw new FiveleafError(error.code, `Nothing was imported. ${error.message}`);
  }
}
