// Reads what sharp cannot, with ImageMagick, libheif and LibRaw as WebAssembly, which can reach no file or socket.
import {
  ColorSpace,
  CompressionMethod,
  initializeImageMagick,
  MagickFormat,
  MagickImageCollection,
  MagickReadSettings,
  type IMagickImage,
  type IMagickImageCollection,
} from '@imagemagick/magick-wasm';
import type { Problem } from '#shared/model/errors';
import type { Picture, PictureFormat } from '#common/decoder-protocol';
import { checkPixels, sizeWithin, undecodable } from '#common/pictures/pixel-limits';
import { findProperty } from './heif-properties';

export interface MagickJob extends Picture {
  /** A picture with more pixels is refused, and one with more than `keptPixels` is scaled down. */
  maxPixels: number;
  keptPixels: number;
  /** Whether an animation is read whole. Otherwise only its first frame is. */
  animated: boolean;
}

export interface MagickPicture {
  /** Upright and uncompressed, with a page for each frame and with the colour profile. */
  tiff: Uint8Array<ArrayBuffer>;
  /** The size before scaling. */
  width: number;
  height: number;
  /** How many pictures the file holds. */
  pages: number;
  /** For an animation, the milliseconds that each frame is shown. */
  delays?: number[];
}

export type MagickAnswer = { picture: MagickPicture } | { problem: Problem };

/** The format is always named, because ImageMagick would otherwise try any of its two hundred. */
const MAGICK_FORMATS: Record<PictureFormat, MagickFormat> = {
  jpeg: MagickFormat.Jpeg,
  png: MagickFormat.Png,
  gif: MagickFormat.Gif,
  webp: MagickFormat.WebP,
  avif: MagickFormat.Avif,
  bmp: MagickFormat.Bmp,
  ico: MagickFormat.Ico,
  heic: MagickFormat.Heic,
  tiff: MagickFormat.Tiff,
  jxl: MagickFormat.Jxl,
  raw: MagickFormat.Dng,
};

const pixelsOf = ({ width, height }: IMagickImage): number => width * height;

export async function readWithMagick(wasm: Uint8Array, job: MagickJob): Promise<MagickPicture> {
  await initializeImageMagick(wasm);
  const frames = MagickImageCollection.create();
  try {
    return read(frames, job);
  } catch (error) {
    throw undecodable(error);
  } finally {
    frames.dispose();
  }
}

function read(
  frames: IMagickImageCollection,
  { bytes, format, maxPixels, keptPixels, animated }: MagickJob,
): MagickPicture {
  const settings = new MagickReadSettings({ format: MAGICK_FORMATS[format] });
  settings.setDefine(MagickFormat.Dng, 'use-camera-wb', true);
  // A HEIC is turned by its boxes, but older encoders leave those out and copy only the EXIF orientation.
  if (format === 'heic' && ['irot', 'imir'].every((box) => !findProperty(bytes, box)))
    settings.setDefine(MagickFormat.Heic, 'preserve-orientation', true);
  // An icon holds one picture in several sizes. Of anything else, a thumbnail needs only the first picture.
  if (!animated && format !== 'ico') settings.frameCount = 1;
  frames.ping(bytes, settings);
  const isAnimation = frames.length > 1 && frames.some(({ animationDelay }) => animationDelay > 0);
  const pages = format === 'ico' || isAnimation ? 1 : frames.length;
  if (!isAnimation && format !== 'ico') settings.frameCount = 1;
  const [first] = frames;
  if (first) checkPixels(first, maxPixels, settings.frameCount ?? frames.length);

  frames.read(bytes, settings);
  if (format === 'ico') frames.sort((one, other) => pixelsOf(other) - pixelsOf(one));
  if (isAnimation) frames.coalesce();
  else for (const unused of frames.splice(1)) unused.dispose();
  for (const frame of frames) frame.autoOrient();
  const { width = 0, height = 0 } = frames[0] ?? {};
  const size = sizeWithin({ width, height }, keptPixels);
  for (const frame of frames) {
    if (size.width < width) frame.thumbnail(size.width, size.height);
    if (frame.colorSpace === ColorSpace.Lab) {
      frame.removeProfile('icc');
      frame.colorSpace = ColorSpace.sRGB;
    }
    frame.settings.compression = CompressionMethod.NoCompression;
    // sharp reads no TIFF of 10 or 12 bits, which an HDR photo would give.
    frame.depth = 8;
  }
  return {
    tiff: frames.write(MagickFormat.Tiff, (tiff) => tiff.slice()),
    width,
    height,
    pages,
    delays: isAnimation
      ? [...frames].map((frame) => Math.round((1000 * frame.animationDelay) / frame.animationTicksPerSecond))
      : undefined,
  };
}
