import path from 'node:path';
import { FiveleafError } from '#shared/model/errors';
import { formatBytes, LIMITS } from '#shared/model/limits';
import type { MediaLevel } from '#shared/model/saved';
import { parseManifest, type Manifest } from '../manifest';
import type { LibraryParts } from '../parts';
import type { ImportSource } from './source';
import { IncomingFiles } from './stage-files';
import { storeImported, type ImportedThread } from './store-imported';
import type { ImportTally } from './tally';
import { verifyThread } from './verify-thread';

function levelOf({ files }: Manifest): MediaLevel {
  if (files.some(({ original }) => original)) return 'full';
  return files.length > 0 ? 'thumbnails' : 'none';
}

/** Limits the total bytes read. A folder states no total, and a manifest can name one file many times. */
function limited(source: ImportSource, what: string, limit: number): ImportSource['read'] {
  let left = limit;
  return async (name, maxBytes) => {
    const bytes = await source.read(name, maxBytes);
    left -= bytes?.length ?? 0;
    if (left < 0)
      throw new FiveleafError('too-large', `Its ${what} are larger than the limit of ${formatBytes(limit)}.`);
    return bytes;
  };
}

/** Checks Fiveleaf's own exports from end to end, and only then stores them, in one transaction. */
export async function importExports(
  parts: LibraryParts,
  source: ImportSource,
  names: readonly string[],
  tally: ImportTally,
): Promise<void> {
  const readManifest = limited(source, 'manifests', LIMITS.manifestBytes);
  const readMedia = limited(source, 'files', LIMITS.importBytes);
  const incoming = new IncomingFiles(parts);
  const threads: ImportedThread[] = [];
  try {
    for (const name of names) {
      const manifest = parseManifest(name, (await readManifest(name, LIMITS.manifestBytes)) ?? Buffer.of());
      if (!manifest) continue;
      const verified = await verifyThread(parts.sites, manifest);
      tally.reject(verified.rejected);
      await incoming.take(verified, manifest.files, (file, maxBytes) =>
        readMedia(path.posix.join(name, '..', file), maxBytes),
      );
      threads.push({ ...verified, media: levelOf(manifest), isWhole: true });
    }
    storeImported(parts, threads, incoming.staged, tally);
    tally.reject(incoming.rejected);
  } finally {
    incoming.discard();
  }
}
