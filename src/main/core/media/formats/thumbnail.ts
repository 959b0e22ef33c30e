import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { scaleToWebp } from '#common/pictures/scale';
import { openContainer } from './open-container';

/** The first frame of a picture as WebP: upright, within the thumbnail size, and never enlarged. */
export async function makeThumbnail(bytes: Uint8Array): Promise<Uint8Array> {
  const { facts, strip } = await openContainer(bytes);
  if (facts.kind !== 'image') {
    throw new FiveleafError('unsupported', `Only pictures have thumbnails, and this file is ${facts.kind}.`);
  }
  // sharp picks its decoder from the content. The stripped copy begins with the signature of one of our four formats,
  // which outranks its guess at SVG, and holds none of the extras (gain maps, XMP) that would call on other parsers.
  return scaleToWebp(strip?.() ?? bytes, LIMITS.thumbnailPixels);
}
