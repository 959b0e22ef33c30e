import { FiveleafError } from '#shared/model/errors';

export interface Size {
  width: number;
  height: number;
}

export function checkPixels({ width, height }: Size, maxPixels: number, frames: number = 1): void {
  if (width * height * frames <= maxPixels) return;
  const size = `${frames > 1 ? `${frames} frames of ` : ''}${width} × ${height} pixels`;
  throw new FiveleafError('too-large', `This picture is ${size}; the limit is ${maxPixels / 1_000_000} megapixels.`);
}

/** The largest size of the same shape with at most that many pixels. */
export function sizeWithin({ width, height }: Size, pixels: number): Size {
  const scale = Math.min(1, Math.sqrt(pixels / (width * height)));
  return { width: Math.max(1, Math.floor(width * scale)), height: Math.max(1, Math.floor(height * scale)) };
}

export function undecodable(cause: unknown): FiveleafError {
  if (cause instanceof FiveleafError) return cause;
  return new FiveleafError('unsupported', 'This picture is damaged: its pixels cannot be decoded.', { cause });
}
