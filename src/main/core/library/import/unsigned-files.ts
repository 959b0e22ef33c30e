import { parseFileLink } from '#shared/links/file-link';
import { mediaIdOf } from '../../store/media-index';
import type { LibraryParts } from '../parts';

/**
 * Whether an unsigned import must not supply this link's file. Files are stored by link, so the import could otherwise
 * forge an IPFS file or the file of a signed post.
 */
export function isClosedToUnsigned({ store, sites }: LibraryParts, url: string): boolean {
  if (parseFileLink(url)?.ipfs) return true;
  return store.media.sitesOf(mediaIdOf(url)).some((site) => sites.named(site).verifier.proves);
}
