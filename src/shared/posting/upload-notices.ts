import type { Upload } from '../model/draft';
import { formatBytes, LIMITS } from '../model/limits';

const FORMATS: Record<string, string | undefined> = {
  'image/jpeg': 'JPEG',
  'image/png': 'PNG',
  'image/gif': 'GIF',
  'image/webp': 'WebP',
};

const sizeOf = ({ width, height, bytes }: Pick<Upload, 'width' | 'height' | 'bytes'>): string =>
  `${width}×${height}, ${formatBytes(bytes)}`;

/** What attaching did to the picture, with its format and size before and after. */
export function describeConversion(upload: Upload): string | undefined {
  const { original, mime, width = 0, height = 0 } = upload;
  if (!original) return undefined;
  const format = FORMATS[mime] ?? mime;
  const tooManyPixels = original.width * original.height > LIMITS.imagePixels;
  const limit = tooManyPixels ? `${LIMITS.imagePixels / 1_000_000} megapixels` : formatBytes(LIMITS.fileBytes);
  const isShrunk = width * height < original.width * original.height;
  const wasTooLarge = isShrunk || Object.values(FORMATS).includes(original.format);
  const done = `${isShrunk ? 'Shrunk' : 'Converted'}${wasTooLarge ? ` to fit ${limit}` : ''}`;
  const lost = original.pages ? ` Only the first of its ${original.pages} pictures is kept.` : '';
  return `${done}: from ${original.format} (${sizeOf(original)}) to ${format} (${sizeOf(upload)}).${lost}`;
}

export function codecWarning({ rareCodec, rareSound, kind }: Upload): string | undefined {
  if (rareSound)
    return `This video’s sound is coded as ${rareSound}, so many readers will hear nothing. As AAC, it would play everywhere.`;
  if (!rareCodec) return undefined;
  const remedy = kind === 'video' ? 'H.264 or WebM' : 'MP3';
  return `This ${kind === 'video' ? 'video' : 'sound'} is coded as ${rareCodec}, which many readers cannot play. Saved as ${remedy}, it would play everywhere.`;
}
