import sharp, { type Sharp } from 'sharp';
import type { Picture, PictureFormat } from '#common/decoder-protocol';
import { checkPixels, undecodable, type Size } from '#common/pictures/pixel-limits';
import type { MagickJob, MagickPicture } from './magick';
import { convertToSrgb, videoColoursOf } from './video-colours';

export type ReadWithMagick = (job: MagickJob) => Promise<MagickPicture>;

/** A picture whose header has been read. Its size is the original's, upright. */
export interface OpenedPicture extends Size {
  /** Starts a pipeline. The frames of an animation are stacked, as sharp has them. */
  pixels(): Sharp;
  frames: number;
  /** How many pictures the file holds, of which `pixels` gives the first. */
  pages: number;
  /** The milliseconds that each frame is shown, where sharp does not carry them over by itself. */
  delays?: number[];
}

const SHARP_READS = new Set<PictureFormat>(['jpeg', 'png', 'gif', 'webp', 'avif', 'tiff']);
const SHARP_ANIMATES = new Set<PictureFormat>(['gif', 'webp']);

/** Gives `work` the picture. sharp is several times faster, so ImageMagick gets only what sharp cannot read. */
export async function withPicture<T>(
  job: MagickJob,
  readWithMagick: ReadWithMagick,
  work: (picture: OpenedPicture) => Promise<T>,
): Promise<T> {
  if (SHARP_READS.has(job.format) && !videoColoursOf(job)) {
    try {
      return await work(await openWithSharp(job));
    } catch (error) {
      if (undecodable(error).code !== 'unsupported') throw error;
    }
  }
  try {
    return await work(await openTiff(job, await readWithMagick(job)));
  } catch (error) {
    throw undecodable(error);
  }
}

async function openWithSharp({ bytes, format, maxPixels, animated: wanted }: MagickJob): Promise<OpenedPicture> {
  const animated = wanted && SHARP_ANIMATES.has(format);
  // Browsers show as much of a damaged picture as they can, and so does `failOn: 'none'`.
  const pixels = (): Sharp => sharp(bytes, { animated, autoOrient: true, failOn: 'none', limitInputPixels: false });
  const { autoOrient: size, pages = 1, space } = await pixels().metadata();
  if (space.startsWith('lab')) throw new Error('sharp never finishes reading some TIFFs in Lab colours.');
  const frames = animated ? pages : 1;
  const { width } = size;
  const height = size.height / frames;
  checkPixels({ width, height }, maxPixels, frames);
  return { pixels, width, height, frames, pages: pages / frames };
}

async function openTiff(original: Picture, { tiff, ...facts }: MagickPicture): Promise<OpenedPicture> {
  const frames = facts.delays?.length ?? 1;
  const pixels = (): Sharp => sharp(tiff, { animated: frames > 1, limitInputPixels: false });
  const colours = videoColoursOf(original);
  if (!colours || (await pixels().metadata()).hasProfile) return { ...facts, frames, pixels };
  const { data, info } = await pixels().toColourspace('srgb').raw().toBuffer({ resolveWithObject: true });
  convertToSrgb(data, info.channels, colours);
  const raw = { width: info.width, height: info.height, channels: info.channels, pageHeight: info.height / frames };
  return { ...facts, frames, pixels: () => sharp(data, { raw, animated: frames > 1, limitInputPixels: false }) };
}
