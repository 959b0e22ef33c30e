// Pictures as phones, cameras and editors write them, made by ImageMagick, libheif, libavif and ExifTool.
import sharp from 'sharp';
import { plain, SECRET } from './files';
import { makeFile } from './tools';

export const PLANTED = [
  `-Artist=${SECRET}`,
  `-EXIF:SerialNumber=${SECRET}`,
  `-XMP:Creator=${SECRET}`,
  '-GPSLatitude=51.5',
  '-GPSLatitudeRef=N',
];

/** Has ExifTool write the tags into a copy of the file. */
export function withTags(file: Uint8Array, extension: string, tags: string[] = PLANTED): Promise<Buffer> {
  return makeFile('exiftool', ['-m', ...tags, `in.${extension}`, '-o', `out.${extension}`], {
    [`in.${extension}`]: file,
  });
}

/** 96 × 64, red on the left and blue on the right. */
export function halves(name: string, ...options: string[]): Promise<Buffer> {
  const drawing = ['-size', '96x64', 'xc:red', '-fill', 'blue', '-draw', 'rectangle 48,0 96,64', '-type', 'TrueColor'];
  return makeFile('convert', [...drawing, ...options, name]);
}

export function heicOf(name: string, picture: Uint8Array, ...options: string[]): Promise<Buffer> {
  return makeFile('heif-enc', ['-q', '90', ...options, name, '-o', 'out.heic'], { [name]: picture });
}

/** Display P3, described as a computer describes its monitor's profile. */
export async function personalProfile(): Promise<Buffer> {
  const { icc } = await sharp(await plain(1, 1).withIccProfile('p3').png().toBuffer()).metadata();
  const profile = Buffer.from(icc!);
  const description = profile.readUInt32BE(profile.indexOf('desc') + 4);
  // The description is a `mluc` element, whose first text starts after 28 bytes.
  Buffer.from(SECRET.slice(0, 4), 'utf16le')
    .swap16()
    .copy(profile, description + 28);
  profile.write(SECRET.slice(0, 4), 80);
  return profile;
}

/** A photo that was taken with the phone on its side: shown 64 × 96, with the red on top. */
export async function phoneHeic(): Promise<Buffer> {
  const photo = await withTags(await halves('a.jpg', '-quality', '98'), 'jpg', [...PLANTED, '-Orientation#=6']);
  return heicOf('a.jpg', photo);
}
