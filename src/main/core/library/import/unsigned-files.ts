import { parseFileLink } from '#shared/links/file-link';
import { mediaIdOf } from '../../store/media-index';
import type { ArchiveParts } from '../parts';

/** Files are stored by their link, whoever posts it. So an unsigned copy gets no say in one that is 5chan's. */
export function isClosedToUnsigned({ store, sites }: ArchiveParts, url: string): boolean {
  if (parseFileLink(url)?.ipfs) return true;
  return store.media.sitesOf(mediaIdOf(url)).some((site) => sites.named(site).verifier.proves);
}
