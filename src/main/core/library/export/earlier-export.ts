import { LIMITS } from '#shared/model/limits';
import { sameTarget } from '#shared/model/refs';
import { mediaIdOf } from '../../store/media-index';
import { openSource } from '../import/source';
import { MANIFEST_NAME, parseManifest, type Manifest } from '../manifest';
import type { ThreadSnapshot } from './snapshot';

async function manifestAt(place: string): Promise<Manifest | undefined> {
  try {
    const source = await openSource(place);
    const bytes = await source.read(MANIFEST_NAME, LIMITS.manifestBytes).finally(() => source.close());
    return bytes && parseManifest(MANIFEST_NAME, bytes);
  } catch {
    return undefined;
  }
}

/**
 * The media paths of the earlier export in this folder or zip, if the snapshot may replace it: the thread is the same,
 * and no post or file would be lost. The earlier export may be the last copy of what the library has since dropped.
 */
export async function supersededMedia(
  place: string,
  { ref, proofs, files }: ThreadSnapshot,
): Promise<string[] | undefined> {
  const earlier = await manifestAt(place);
  if (!earlier || !sameTarget(earlier, ref) || !earlier.posts.every(({ id }) => proofs.has(id))) return undefined;
  const isKept = earlier.files.every(
    ({ url, original }) => files.get(mediaIdOf(url))?.[original ? 'original' : 'thumbnail'],
  );
  const names = earlier.files.flatMap(({ original, thumbnail }) =>
    [original?.path ?? [], thumbnail?.path ?? []].flat(),
  );
  return isKept ? names.filter((name) => /^(?:files|thumbnails)\/[^/]+$/.test(name)) : undefined;
}
