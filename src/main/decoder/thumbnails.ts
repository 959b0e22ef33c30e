import sharp from 'sharp';
import { LIMITS } from '#shared/model/limits';
import type { OpenedPicture } from './open-picture';

const FIT = { fit: 'inside', withoutEnlargement: true } as const;

export function thumbnailOf(picture: OpenedPicture): Promise<Buffer> {
  const side = LIMITS.thumbnailPixels;
  return picture.pixels().resize(side, side, FIT).webp({ quality: 82 }).toBuffer();
}

export function jpegOfThumbnail(thumbnail: Uint8Array, side: number): Promise<Buffer> {
  return sharp(thumbnail).resize(side, side, FIT).flatten({ background: '#fff' }).jpeg().toBuffer();
}
