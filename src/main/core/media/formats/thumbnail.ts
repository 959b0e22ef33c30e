import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { openContainer } from './open-container';

const DECODE_SECONDS = 20;

/** The first frame of a picture as WebP: upright, within the thumbnail size, and never enlarged. */
export async function makeThumbnail(bytes: Uint8Array): Promise<Uint8Array> {
  const { facts, strip } = await openContainer(bytes);
  if (facts.kind !== 'image') {
    throw new FiveleafError('unsupported', `Only pictures have thumbnails, and this file is ${facts.kind}.`);
  }
  // sharp picks its decoder from the content. The stripped copy begins with the signature of one of our four formats,
  // which outranks its guess at SVG, and holds none of the extras (gain maps, XMP) that would call on other parsers.
  const picture = strip();
  const { default: sharp } = await import('sharp');
  // No picture is scaled twice, so its cache would only hold on to the last hundred.
  sharp.cache(false);
  try {
    return await sharp(picture, { autoOrient: true, failOn: 'error', limitInputPixels: LIMITS.imagePixels })
      .resize(LIMITS.thumbnailPixels, LIMITS.thumbnailPixels, { fit: 'inside', withoutEnlargement: true })
      .webp({ quality: 82 })
      .timeout({ seconds: DECODE_SECONDS })
      .toBuffer();
  } catch (cause) {
    throw new FiveleafError('unsupported', 'This picture is damaged: its pixels cannot be decoded.', { cause });
  }
}
