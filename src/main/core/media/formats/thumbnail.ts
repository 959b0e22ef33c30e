import { FiveleafError } from '#shared/model/errors';
import type { PictureCalls, PictureFormat } from '#common/decoder-protocol';
import { openContainer } from './open-container';

const FORMATS_BY_EXTENSION: Record<string, PictureFormat | undefined> = {
  jpg: 'jpeg',
  png: 'png',
  gif: 'gif',
  webp: 'webp',
  avif: 'avif',
  bmp: 'bmp',
  ico: 'ico',
};

/** The first frame of a picture as WebP: upright, within the thumbnail size, and never enlarged. */
export async function makeThumbnail(decoder: PictureCalls, bytes: Uint8Array): Promise<Uint8Array> {
  const { facts, strip } = await openContainer(bytes);
  const format = FORMATS_BY_EXTENSION[facts.extension];
  if (!format) throw new FiveleafError('unsupported', `Only pictures have thumbnails, and this file is ${facts.kind}.`);
  // The stripped copy holds none of the extras (gain maps, XMP) that would call on more of the decoder's parsers.
  return decoder.thumbnail({ bytes: strip?.() ?? bytes, format });
}
