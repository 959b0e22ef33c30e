// HEIC and AVIF may name their colours by the code points of video (ITU-T H.273) instead of a profile. Neither sharp
// nor ImageMagick heeds those, and a wide-gamut or HDR photo would come out pale.
import type { Picture } from '#common/decoder-protocol';
import { findProperty } from './heif-properties';

export interface VideoColours {
  /** Takes linear light in the picture's primaries to sRGB's. Row by row. */
  matrix: readonly number[];
  /** Takes a signal from 0 to 1 to linear light, in which 1 is the white of paper. */
  toLight(signal: number): number;
  isHdr: boolean;
}

const SAME_PRIMARIES = [1, 0, 0, 0, 1, 0, 0, 0, 1];
/** BT.2020 and Display P3. */
const MATRICES = new Map([
  [9, [1.6605, -0.5876, -0.0729, -0.1246, 1.1329, -0.0083, -0.0182, -0.1006, 1.1188]],
  [12, [1.2249, -0.2249, 0, -0.0421, 1.0421, 0, -0.0196, -0.0786, 1.0982]],
]);
/** The white of paper in an HDR picture, after ITU-R BT.2408. */
const PAPER_NITS = 203;
/** Light above this is squeezed, so that HDR highlights keep their detail. */
const KNEE = 0.6;
const LIGHT_STEPS = 8_192;

function lightOfPq(signal: number): number {
  const root = signal ** (1 / 78.84375);
  return (
    (10_000 / PAPER_NITS) * (Math.max(root - 0.8359375, 0) / (18.8515625 - 18.6875 * root)) ** (1 / 0.1593017578125)
  );
}

function lightOfHlg(signal: number): number {
  const scene = signal <= 0.5 ? signal ** 2 / 3 : (Math.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
  return (1_000 / PAPER_NITS) * scene ** 1.2;
}

const lightOfSrgb = (signal: number): number =>
  signal <= 0.04045 ? signal / 12.92 : ((signal + 0.055) / 1.055) ** 2.4;
const srgbOfLight = (light: number): number =>
  light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055;

const HDR_CURVES = new Map([
  [16, lightOfPq],
  [18, lightOfHlg],
]);

/** The colours that the file's first `nclx` box names, unless they are as good as sRGB. */
export function videoColoursOf({ bytes, format }: Picture): VideoColours | undefined {
  if (format !== 'heic' && format !== 'avif') return undefined;
  const codes = findProperty(bytes, 'colrnclx');
  if (!codes || codes.length < 4) return undefined;
  const matrix = MATRICES.get(codes.readUInt16BE(0));
  const curve = HDR_CURVES.get(codes.readUInt16BE(2));
  if (!matrix && !curve) return undefined;
  return { matrix: matrix ?? SAME_PRIMARIES, toLight: curve ?? lightOfSrgb, isHdr: curve !== undefined };
}

/** Converts 8-bit RGB or RGBA pixels in place. */
export function convertToSrgb(pixels: Uint8Array, channels: number, { matrix, toLight, isHdr }: VideoColours): void {
  const lights = Float32Array.from({ length: 256 }, (_, value) => toLight(value / 255));
  const signals = Uint8ClampedArray.from(
    { length: LIGHT_STEPS + 1 },
    (_, step) => 255 * srgbOfLight(step / LIGHT_STEPS),
  );
  for (let at = 0; at < pixels.length; at += channels) {
    const red = lights[pixels[at] ?? 0] ?? 0;
    const green = lights[pixels[at + 1] ?? 0] ?? 0;
    const blue = lights[pixels[at + 2] ?? 0] ?? 0;
    const peak = Math.max(red, green, blue);
    // One factor for all three channels keeps the hue.
    const factor = isHdr && peak > KNEE ? (1 - (1 - KNEE) ** 2 / (peak + 1 - 2 * KNEE)) / peak : 1;
    for (let row = 0; row < 3; row++) {
      const light =
        (matrix[row * 3] ?? 0) * red + (matrix[row * 3 + 1] ?? 0) * green + (matrix[row * 3 + 2] ?? 0) * blue;
      pixels[at + row] = signals[Math.round(Math.min(1, Math.max(0, light * factor)) * LIGHT_STEPS)] ?? 0;
    }
  }
}
