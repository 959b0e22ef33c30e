import { findOnPath } from './find-on-path.ts';

/** The programs with which the tests make and inspect files, and the Debian package of each. */
const PACKAGES = {
  convert: 'imagemagick',
  ffmpeg: 'ffmpeg',
  ffprobe: 'ffmpeg',
  'heif-enc': 'libheif-examples',
  avifenc: 'libavif-bin',
  cwebp: 'webp',
  webpmux: 'webp',
  exiftool: 'libimage-exiftool-perl',
};

export type FileTool = keyof typeof PACKAGES;

export function missingFilePackages(): string[] {
  return [...new Set(Object.entries(PACKAGES).flatMap(([program, name]) => (findOnPath(program) ? [] : name)))];
}
