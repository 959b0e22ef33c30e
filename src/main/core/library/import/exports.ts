import path from 'node:path';
import { FiveleafError } from '#shared/model/errors';
import { formatBytes, LIMITS } from '#shared/model/limits';
import type { MediaLevel } from '#shared/model/saved';
import { parseManifest, type Manifest } from '../manifest';
import type { ArchiveParts } from '../parts';
import type { Source } from './source';
import { IncomingFiles } from './stage-files';
import { storeArrivals, type Arrival } from './store-imported';
import type { Tally } from './tally';
import { verifyThread } from './verify-thread';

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

/** Checks Fiveleaf's own exports from end to end, and only then stores them, in one transaction. */
export async function importExports(
  parts: ArchiveParts,
  source: Source,
  names: readonly string[],
  tally: Tally,
): Promise<void> {
  const readManifest = limited(source, 'manifests', LIMITS.manifestBytes);
  const readMedia = limited(source, 'files', LIMITS.importBytes);
  const incoming = new IncomingFiles(parts);
  const arrivals: Arrival[] = [];
  try {
    for (const name of names) {
      const manifest = parseManifest(name, (await readManifest(name, LIMITS.manifestBytes)) ?? Buffer.of());
      if (!manifest) continue;
      const verified = await verifyThread(parts.sites, manifest);
      tally.reject(verified.rejected);
      await incoming.take(verified, manifest.files, (file, maxBytes) =>
        readMedia(path.posix.join(name, '..', file), maxBytes),
      );
      arrivals.push({ ...verified, media: levelOf(manifest), isWhole: true });
    }
    storeArrivals(parts, arrivals, incoming.staged, tally);
    tally.reject(incoming.rejected);
  } finally {
    incoming.discard();
  }
}
