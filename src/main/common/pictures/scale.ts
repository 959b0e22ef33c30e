// Scales a picture to fit a square, and never enlarges it. sharp chooses its decoder from the content, so the caller
// must have checked the format. sharp is loaded on first use, because its native library would slow every start.
import type Sharp from 'sharp';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';

const DECODE_SECONDS = 20;
const FIT = { fit: 'inside', withoutEnlargement: true } as const;

async function loadSharp(): Promise<typeof Sharp> {
  const { default: sharp } = await import('sharp');
  // A picture is rarely scaled twice, so sharp's cache would only hold memory.
  sharp.cache(false);
  return sharp;
}

/** Scales the first frame of a stranger's picture, upright, within limits on pixels and time. */
export async function scaleToWebp(picture: Uint8Array, side: number): Promise<Buffer> {
  const sharp = await loadSharp();
  try {
    return await sharp(picture, { autoOrient: true, failOn: 'error', limitInputPixels: LIMITS.imagePixels })
      .resize(side, side, FIT)
      .webp({ quality: 82 })
      .timeout({ seconds: DECODE_SECONDS })
      .toBuffer();
  } catch (cause) {
    throw new FiveleafError('unsupported', 'This picture is damaged: its pixels cannot be decoded.', { cause });
  }
}

/** Scales a picture that Fiveleaf has encoded itself. Transparent pixels become white. */
export async function scaleToJpeg(picture: Uint8Array, side: number): Promise<Buffer> {
  const sharp = await loadSharp();
  return sharp(picture).resize(side, side, FIT).flatten({ background: '#fff' }).jpeg().toBuffer();
}
