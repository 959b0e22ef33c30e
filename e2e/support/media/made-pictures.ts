import { SECRET } from './files';
import { tellingProfile } from './profiles';
import { makeFile } from './tools';

export type PictureFormat = 'jpg' | 'png' | 'gif' | 'webp' | 'avif' | 'bmp' | 'ico';

/** Noise, so that the pixels are most of each file, in a size that fills no coder's blocks. */
export function noise(seed = 1): Promise<Buffer> {
  return makeFile('convert', ['-seed', `${seed}`, '-size', '150x101', 'plasma:', '-depth', '8', 'png24:out.png']);
}

const CLEAR = '-alpha set -channel A -fx 0.5+i/w/2 +channel';
const FILM = '-f lavfi -i testsrc2=size=150x100:rate=4:duration=1';

/** For each format, the command that makes each variant from `in.png`, `next.png` and `clear.png`. */
const RECIPES: Record<PictureFormat, Record<string, string>> = {
  jpg: {
    baseline: 'convert in.png -sampling-factor 2x2',
    progressive: 'convert in.png -interlace plane -sampling-factor 2x1 -quality 98',
    grey: 'convert in.png -colorspace gray',
    cmyk: 'convert in.png -colorspace cmyk',
    'with restarts': 'ffmpeg -i in.png -slices 4 -threads 4 -thread_type slice -huffman default',
  },
  png: {
    rgb: 'convert in.png',
    interlaced: 'convert clear.png -interlace png',
    palette: 'convert in.png -colors 14 -define png:color-type=3 -define png:bit-depth=4',
    '16-bit grey': 'convert in.png -colorspace gray -define png:bit-depth=16',
    stored: 'ffmpeg -i in.png -compression_level 0',
    animated: `ffmpeg ${FILM} -plays 0 -f apng`,
  },
  gif: {
    still: 'convert in.png',
    interlaced: 'convert in.png -colors 4 -interlace gif',
    animated: 'convert -delay 500 in.png next.png in.png -loop 3',
  },
  webp: {
    lossy: 'cwebp in.png -o',
    lossless: 'cwebp -lossless in.png -o',
    clear: 'cwebp clear.png -o',
    animated: `ffmpeg ${FILM} -c:v libwebp_anim`,
  },
  avif: {
    still: 'avifenc -s 10 in.png',
    'clear, 10-bit': 'avifenc -s 10 -d 10 clear.png',
    turned: 'avifenc -s 10 --irot 1 in.png',
    cropped: 'avifenc -s 10 --crop 0,0,100,60 in.png',
    'cropped within': 'avifenc -s 10 --crop 10,10,100,60 --irot 3 in.png',
    tiled: 'avifenc -s 10 --grid 1x2 in.png in.png',
    'animated, turned': 'avifenc -s 10 --irot 1 in.png next.png',
    animated: 'avifenc -s 10 --fps 1 in.png next.png in.png',
  },
  bmp: {
    plain: 'convert in.png -define bmp:format=bmp3',
    clear: 'convert clear.png',
    packed: 'convert in.png -colors 200 -compress rle -define bmp:format=bmp3',
    'of OS/2': 'convert in.png -define bmp:format=bmp2',
  },
  ico: {
    bitmaps: 'convert in.png -resize 64x64! -define icon:auto-resize=16,48,32',
    png: 'convert in.png -resize 256x256!',
  },
};

export const PICTURE_FORMATS = Object.keys(RECIPES) as PictureFormat[];
/** The formats that are posted as they are, without their metadata. */
export const CLEANED_FORMATS: PictureFormat[] = ['jpg', 'png', 'gif', 'webp'];

/** Has ExifTool write an artist, a place, a comment and a profile, as far as the format has room for them. */
export async function withIdentifiers(file: Buffer, format: PictureFormat, profile: Buffer): Promise<Buffer> {
  if (format === 'webp') return webpWithIdentifiers(file, profile);
  const tags = ['EXIF:Artist', 'GPSMapDatum', 'XMP:Creator', 'Comment', 'IPTC:By-line'].map(
    (tag) => `-${tag}=${SECRET}`,
  );
  const args = ['-m', ...tags, '-ICC_Profile<=in.icc', `in.${format}`, '-o', `out.${format}`];
  return makeFile('exiftool', args, { [`in.${format}`]: file, 'in.icc': profile });
}

/** Debian's ExifTool reads WebP, but cannot write it. */
async function webpWithIdentifiers(file: Buffer, icc: Buffer): Promise<Buffer> {
  const parts = {
    icc,
    exif: await makeFile('exiftool', [`-Artist=${SECRET}`, '-o', 'out.exif']),
    xmp: await makeFile('exiftool', [`-Creator=${SECRET}`, '-o', 'out.xmp']),
  };
  let tagged = file;
  for (const [kind, part] of Object.entries(parts)) {
    tagged = await makeFile('webpmux', ['-set', kind, 'part', 'in.webp', '-o', 'out.webp'], {
      part,
      'in.webp': tagged,
    });
  }
  return tagged;
}

/** Each variant of a format by name, and again with identifiers if the format is one that Fiveleaf cleans. */
export async function madePictures(format: PictureFormat): Promise<Map<string, Buffer>> {
  const first = await noise();
  const inputs = {
    'in.png': first,
    'next.png': await noise(2),
    'clear.png': await makeFile('convert', ['in.png', ...CLEAR.split(' '), 'png32:out.png'], { 'in.png': first }),
  };
  const made = new Map<string, Buffer>();
  for (const [name, recipe] of Object.entries(RECIPES[format])) {
    const [tool, ...args] = recipe.split(' ');
    const file = await makeFile(tool as 'convert', [...args, `out.${format}`], inputs);
    made.set(name, file);
    if (!CLEANED_FORMATS.includes(format)) continue;
    const profile = await tellingProfile(name.includes('grey') ? 'grey' : name === 'cmyk' ? 'cmyk' : 'p3');
    made.set(`${name}, tagged`, await withIdentifiers(file, format, profile));
  }
  return made;
}
