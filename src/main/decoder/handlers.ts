import { LIMITS } from '#shared/model/limits';
import type { PictureCalls } from '#common/decoder-protocol';
import { convertPicture } from './convert';
import { withPicture, type ReadWithMagick } from './open-picture';
import { jpegOfThumbnail, thumbnailOf } from './thumbnails';

/** Scaling in two steps loses nothing if the first leaves this many times the pixels. */
const SPARE_PIXELS = 16;

export function pictureHandlers(readWithMagick: ReadWithMagick): PictureCalls {
  return {
    thumbnail(picture) {
      const keptPixels = SPARE_PIXELS * LIMITS.thumbnailPixels ** 2;
      const job = { ...picture, maxPixels: LIMITS.shownPixels, keptPixels, animated: false };
      return withPicture(job, readWithMagick, thumbnailOf);
    },
    jpegThumbnail: ({ thumbnail, side }) => jpegOfThumbnail(thumbnail, side),
    convert(picture) {
      const job = { ...picture, maxPixels: LIMITS.sourcePixels, keptPixels: LIMITS.imagePixels, animated: true };
      return withPicture(job, readWithMagick, (opened) => convertPicture(opened, picture.format));
    },
  };
}
