import type { RawFile } from './answers';
import type { SiteKind } from './kinds/kind';

// vichan's JSON has no mark for a spoiler. It states the size of the spoiler's cover as the thumbnail's, and the
// thumbnail does not exist.

/** The size of vichan's own cover. A site may have another. */
export const USUAL_COVER = '128×128';
/** The size of vichan's icon for a video of which it could make no thumbnail. */
const VIDEO_ICON = '141×141';

/** The stated size of the thumbnail of a picture or a video. Other files cannot be spoilers. */
export function thumbnailSizeOf({ w, h, tn_w: width, tn_h: height }: RawFile): string | undefined {
  const size = w && h && width && height ? `${width}×${height}` : undefined;
  return size === VIDEO_ICON && w !== h ? undefined : size;
}

/** Whether shrinking the picture, upright or turned, can give the stated thumbnail. */
export function fitsPicture({ w = 0, h = 0, tn_w: width = 0, tn_h: height = 0 }: RawFile): boolean {
  const fits = (wide: number, high: number): boolean =>
    width <= wide && height <= high && Math.abs(width * high - height * wide) <= wide + high;
  return fits(w, h) || fits(h, w);
}

export function isMarkedSpoiler({ spoiler, thumb, thumb_path: path = '' }: RawFile): boolean {
  return Boolean(spoiler) || thumb === 'spoiler' || /^spoiler$|(?:^|\/)static\/.*spoiler/i.test(path);
}

/** Whether the post names a thumbnail, as some forks' posts do. Its size then needs no guessing at. */
export function namesThumbnail({ thumb, thumb_path: path }: RawFile): boolean {
  return Boolean(thumb ?? path);
}

/** A file that may be a spoiler counts as one until its thumbnail has been found. */
export function isSpoiler(file: RawFile, { hasUnmarkedSpoilers }: SiteKind): boolean {
  if (isMarkedSpoiler(file)) return true;
  const size = thumbnailSizeOf(file);
  if (!hasUnmarkedSpoilers || !size || namesThumbnail(file) || file.thumb_found === 1) return false;
  return size === USUAL_COVER || !fitsPicture(file);
}
