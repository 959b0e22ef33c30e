import { RAW_EXTENSIONS } from '#shared/posting/converted-pictures';
import type { PictureFormat } from '#common/decoder-protocol';

export interface PictureKind {
  format: PictureFormat;
  /** What the user calls it. */
  label: string;
}

/** The pictures that Fiveleaf shows, by the extension in their facts. */
export const PICTURE_KINDS: Record<string, PictureKind | undefined> = {
  jpg: { format: 'jpeg', label: 'JPEG' },
  png: { format: 'png', label: 'PNG' },
  gif: { format: 'gif', label: 'GIF' },
  webp: { format: 'webp', label: 'WebP' },
  avif: { format: 'avif', label: 'AVIF' },
  bmp: { format: 'bmp', label: 'BMP' },
  ico: { format: 'ico', label: 'ICO' },
};

const TIFF: PictureKind = { format: 'tiff', label: 'TIFF' };
const CONVERTED = new Map<string, PictureKind>([
  ['heic', { format: 'heic', label: 'HEIC' }],
  ['jxl', { format: 'jxl', label: 'JPEG XL' }],
  ['tif', TIFF],
]);
const RAW = new Set(RAW_EXTENSIONS);

/** The kind of a picture that browsers do not show and that the decoder can convert, if the file is one. */
export async function pictureKindOf(name: string, bytes: Uint8Array): Promise<PictureKind | undefined> {
  const { fileTypeFromBuffer } = await import('file-type');
  // file-type does not know a TIFF whose directory, which often comes last, has been cut off.
  const isTiff = ['II*\0', 'MM\0*'].includes(String.fromCharCode(...bytes.subarray(0, 4)));
  const found = (await fileTypeFromBuffer(bytes).catch(() => undefined))?.ext ?? (isTiff ? 'tif' : '');
  if (found !== 'tif' && !RAW.has(found)) return CONVERTED.get(found);
  // Most raw formats are TIFF inside, and as TIFF they would give only a small preview. The name tells them apart.
  const named = /\.(\w+)\s*$/.exec(name)?.[1]?.toLowerCase() ?? '';
  const raw = /^tiff?$/.test(named) ? undefined : [named, found].find((extension) => RAW.has(extension));
  return raw ? { format: 'raw', label: raw.toUpperCase() } : TIFF;
}
