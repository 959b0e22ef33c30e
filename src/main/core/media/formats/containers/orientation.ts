import { hasText, type Size } from './container';

export const UPRIGHT = 1;
export const EXIF_PREFIX = 'Exif\0\0';

const ORIENTATION_TAG = 0x0112;
const ENTRY_BYTES = 12;
const SHORT = 3;

/** The EXIF orientation, 1 to 8. Like a browser, takes a picture with unreadable EXIF to be upright. */
export function readOrientation(exif: Buffer): number {
  const tiff = hasText(exif, 0, EXIF_PREFIX) ? exif.subarray(EXIF_PREFIX.length) : exif;
  if (tiff.length < 8) return UPRIGHT;
  const view = new DataView(tiff.buffer, tiff.byteOffset, tiff.length);
  const littleEndian = hasText(tiff, 0, 'II');
  const directory = view.getUint32(4, littleEndian);
  if (directory + 2 > tiff.length) return UPRIGHT;

  const end = Math.min(tiff.length, directory + 2 + view.getUint16(directory, littleEndian) * ENTRY_BYTES);
  for (let entry = directory + 2; entry + ENTRY_BYTES <= end; entry += ENTRY_BYTES) {
    if (view.getUint16(entry, littleEndian) !== ORIENTATION_TAG) continue;
    const value = view.getUint16(entry + 8, littleEndian);
    return value >= 1 && value <= 8 ? value : UPRIGHT;
  }
  return UPRIGHT;
}

/** An EXIF block that says which way is up and nothing else. */
export function orientationExif(orientation: number): Buffer {
  const tiff = Buffer.alloc(26);
  tiff.write('MM\0*', 'latin1');
  tiff.writeUInt32BE(8, 4); // where the directory starts
  tiff.writeUInt16BE(1, 8); // entries in it
  tiff.writeUInt16BE(ORIENTATION_TAG, 10);
  tiff.writeUInt16BE(SHORT, 12);
  tiff.writeUInt32BE(1, 14); // values in the entry
  tiff.writeUInt16BE(orientation, 18);
  return tiff;
}

export function displayedSize({ width, height }: Size, orientation: number): Size {
  const onItsSide = orientation >= 5;
  return onItsSide ? { width: height, height: width } : { width, height };
}
