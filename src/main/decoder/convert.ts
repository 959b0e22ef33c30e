import type { Sharp } from 'sharp';
import { LIMITS } from '#shared/model/limits';
import type { ConvertedPicture, PictureFormat } from '#common/decoder-protocol';
import { sizeWithin, type Size } from '#common/pictures/pixel-limits';
import type { OpenedPicture } from './open-picture';

type Output = 'jpeg' | 'png' | 'gif' | 'webp';

/** The formats of drawings and screenshots, which stay lossless if that fits. */
const LOSSLESS = new Set<PictureFormat>(['png', 'gif', 'bmp', 'ico', 'tiff']);
const LONGEST_SIDES: Record<Output, number> = { jpeg: 65_500, png: Infinity, gif: 65_535, webp: 16_383 };
const QUALITY = 90;
/** Each try aims this far below the limit, since bytes do not fall as fast as pixels. */
const AIM = 0.85;

/** Encodes the picture in a format that every client shows, as large as the limits of a post allow. */
export async function convertPicture(picture: OpenedPicture, format: PictureFormat): Promise<ConvertedPicture> {
  const { width, height, pages } = picture;
  const facts = { width, height, ...(pages > 1 && { pages }) };
  const { hasAlpha, space } = await picture.pixels().metadata();
  const isClear = hasAlpha && !(await picture.pixels().stats()).isOpaque;
  const encode = (output: Output, size: Size): Promise<Buffer> => {
    const pixels = picture.pixels().resize({ ...size, fit: 'fill' });
    // An RGB picture keeps its profile and so its whole gamut. Grey, CMYK and 16-bit ones become sRGB.
    if (space === 'srgb') pixels.keepIccProfile();
    else pixels.withIccProfile('srgb', { attach: false });
    return encodeAs(isClear ? pixels : pixels.removeAlpha(), output, picture.delays).toBuffer();
  };

  const isStill = picture.frames === 1;
  if (isStill && (isClear || LOSSLESS.has(format))) {
    const bytes = await encode('png', sizeWithin(picture, LIMITS.imagePixels));
    if (bytes.length <= LIMITS.fileBytes) return { ...facts, bytes };
  }
  const output = isStill ? (isClear ? 'webp' : 'jpeg') : format === 'gif' ? 'gif' : 'webp';
  const sideScale = LONGEST_SIDES[output] / Math.max(width, height);
  for (let pixels = Math.min(LIMITS.imagePixels, width * height * Math.min(1, sideScale) ** 2); ;) {
    const bytes = await encode(output, sizeWithin(picture, pixels));
    // The core refuses the result if even one pixel is too large, as with a huge colour profile.
    if (bytes.length <= LIMITS.fileBytes || pixels < 1) return { ...facts, bytes };
    pixels *= (AIM * LIMITS.fileBytes) / bytes.length;
  }
}

function encodeAs(pixels: Sharp, output: Output, delay: number[] | undefined): Sharp {
  if (output === 'png') return pixels.png({ adaptiveFiltering: true });
  if (output === 'gif') return pixels.gif({ effort: 3, delay });
  return output === 'jpeg' ? pixels.jpeg({ quality: QUALITY }) : pixels.webp({ quality: QUALITY, effort: 2, delay });
}
