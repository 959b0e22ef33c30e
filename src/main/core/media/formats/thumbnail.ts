import { FiveleafError } from '#shared/model/errors';
import type { PictureCalls } from '#common/decoder-protocol';
import { openContainer } from './open-container';
import { PICTURE_KINDS } from './picture-kinds';

/** The first frame of a picture as WebP: upright, within the thumbnail size, and never enlarged. */
export async function makeThumbnail(decoder: PictureCalls, bytes: Uint8Array): Promise<Uint8Array> {
  const { facts, decodable } = await openContainer(bytes);
  const format = PICTURE_KINDS[facts.extension]?.format;
  if (!format) throw new FiveleafError('unsupported', `Only pictures have thumbnails, and this file is ${facts.kind}.`);
  // The decodable copy holds none of the extras (gain maps, XMP) that would call on more of the decoder's parsers.
  return decoder.thumbnail({ bytes: decodable?.() ?? bytes, format });
}
