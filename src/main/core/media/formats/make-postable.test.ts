import sharp from 'sharp';
import { beforeEach, describe, expect, it } from 'vitest';
import { LIMITS } from '#shared/model/limits';
import { halves, heicOf, personalProfile, phoneHeic, PLANTED, withTags } from '#support/media/camera-files';
import { inProcessDecoder } from '#support/media/decoder';
import { sampleFile } from '#support/media/files';
import { exifToolReport, LACKS_FILE_TOOLS, makeFile, NO_FILE_TOOLS, runTool } from '#support/media/tools';
import { makePostable } from './make-postable';
import { makeThumbnail } from './thumbnail';

beforeEach(({ skip }) => skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS));

const post = (bytes: Uint8Array, name = 'file') => makePostable(inProcessDecoder, { name, bytes });

/** The pixel as ImageMagick reads it, with no heed to orientation or profile. */
async function pixelAt(file: Uint8Array, x: number, y: number): Promise<number[]> {
  return [...(await runTool('convert', ['file[0]', '-crop', `1x1+${x}+${y}`, '-depth', '8', 'rgba:-'], { file }))];
}

async function colourAt(file: Uint8Array, x: number, y: number): Promise<string> {
  const [red = 0, , blue = 0] = await pixelAt(file, x, y);
  return red > 2 * blue + 40 ? 'red' : blue > 2 * red + 40 ? 'blue' : `${red} red and ${blue} blue`;
}

function expectNear(pixel: number[], wanted: number[], by: number): void {
  for (const [index, value] of wanted.entries())
    expect(Math.abs(pixel[index]! - value), `${pixel.join()}`).toBeLessThanOrEqual(by);
}

const TURNED = [...PLANTED, '-Orientation#=6'];
const avifOf = async (...options: string[]) =>
  makeFile('avifenc', [...options, 'a.png', 'a.avif'], { 'a.png': await halves('a.png') });
const LAB = ['+type', '-colorspace', 'Lab'];
const DNG = ['-DNGVersion=1.4.0.0', '-IFD0:PhotometricInterpretation#=34892', '-Make=Maker', '-Model=Camera'];

describe('a photo on its side', () => {
  it.each([
    ['HEIC', 'image/jpeg', phoneHeic],
    ['AVIF', 'image/jpeg', async () => withTags(await avifOf('--irot', '3'), 'avif')],
    ['AVIF', 'image/jpeg', async () => withTags(await avifOf('--irot', '3', '--cicp', '12/13/6'), 'avif')],
    ['TIFF', 'image/png', async () => withTags(await halves('a.tif', '-compress', 'LZW'), 'tif', TURNED)],
    ['TIFF', 'image/png', async () => withTags(await halves('a.tif', '-depth', '16', '-endian', 'MSB'), 'tif', TURNED)],
    [
      'TIFF',
      'image/png',
      async () => withTags(await halves('a.tif', '-colorspace', 'CMYK', '-type', 'ColorSeparation'), 'tif', TURNED),
    ],
    ['TIFF', 'image/png', async () => withTags(await halves('a.tif', ...LAB, '-depth', '8'), 'tif', TURNED)],
    ['TIFF', 'image/png', async () => withTags(await halves('a.tif', ...LAB, '-depth', '16'), 'tif', TURNED)],
    [
      'DNG',
      'image/jpeg',
      async () => withTags(await halves('a.tif', '-depth', '16', '-compress', 'None'), 'tif', [...TURNED, ...DNG]),
    ],
  ])('in %s becomes an upright %s with no metadata (%#)', async (format, mime, make) => {
    const file = await make();
    expect(await exifToolReport(file)).toMatch(/GPSLatitude[^]*SECRET|SECRET[^]*GPSLatitude/);
    const { bytes, facts, original } = await post(file);
    expect(facts).toMatchObject({ mime, width: 64, height: 96 });
    expect(original).toEqual({ format, bytes: file.length, width: 64, height: 96 });
    expect([await colourAt(bytes, 56, 8), await colourAt(bytes, 8, 88)]).toEqual(['red', 'blue']);
    expect(await exifToolReport(bytes)).not.toMatch(/SECRET|GPS|Orientation|Warning/);
  });
});

describe('a bitmap', () => {
  it.each([
    ['BMP2:a.bmp'],
    ['BMP3:a.bmp'],
    ['a.bmp'],
    ['BMP3:a.bmp', '-type', 'Palette', '-compress', 'RLE'],
    ['a.bmp', '-define', 'bmp:subtype=RGB565'],
    ['a.ico'],
  ])('is posted as PNG, and has a thumbnail as it is: %s (%#)', async (name, ...options) => {
    const file = await halves(name, ...options);
    const { bytes, facts } = await post(file);
    expect(facts).toMatchObject({ mime: 'image/png', width: 96, height: 64 });
    for (const picture of [bytes, await makeThumbnail(inProcessDecoder, file)])
      expect([await colourAt(picture, 8, 8), await colourAt(picture, 88, 56)]).toEqual(['red', 'blue']);
  });
});

describe('conversion', () => {
  it('keeps transparency', async () => {
    const file = await heicOf('a.png', await halves('PNG32:a.png', '-transparent', 'blue'));
    const { bytes, facts } = await post(file);
    expect(facts.mime).toBe('image/png');
    expect([(await pixelAt(bytes, 8, 8))[3], (await pixelAt(bytes, 88, 8))[3]]).toEqual([255, 0]);
  });

  it('reads JPEG XL', async () => {
    const file = await makeFile('ffmpeg', ['-i', 'a.png', 'a.jxl'], { 'a.png': await halves('a.png') });
    const { bytes, original } = await post(await withTags(file, 'jxl'));
    expect(original).toMatchObject({ format: 'JPEG XL', width: 96, height: 64 });
    expect([await colourAt(bytes, 8, 8), await colourAt(bytes, 88, 56)]).toEqual(['red', 'blue']);
    expect(await exifToolReport(bytes)).not.toMatch(/SECRET|GPS/);
  });

  it('keeps the colours of a profile, and not who made it', async () => {
    const inputs = { 'p3.icc': await personalProfile() };
    const photo = await makeFile(
      'convert',
      ['-size', '64x64', 'xc:rgb(200,80,60)', '-profile', 'p3.icc', 'a.jpg'],
      inputs,
    );
    const file = await heicOf('a.jpg', photo);
    expect(await exifToolReport(file)).toMatch(/ProfileDescription +: SECR/);
    const { bytes } = await post(file);
    expect(await exifToolReport(bytes)).not.toContain('SECR');
    const shown = async (picture: Uint8Array) => [...(await sharp(picture).raw().toBuffer()).subarray(0, 3)];
    expect((await shown(photo))[0]).toBeGreaterThan(210);
    expectNear(await shown(bytes), await shown(photo), 4);
  });

  it.each([
    ['Display P3', 'p=smpte432:t=iec61966-2-1', '12/13/6'],
    ['HDR with PQ', 'p=bt2020:t=smpte2084', '9/16/9'],
  ])('and thumbnails restore colours that are named as in video: %s', async (_name, target, cicp) => {
    const inputs = { 'a.png': await makeFile('convert', ['-size', '64x64', 'xc:rgb(180,70,40)', 'PNG24:a.png']) };
    const filter = `format=gbrp,zscale=pin=bt709:tin=iec61966-2-1:min=gbr:rin=full:${target}:m=gbr:r=full:npl=203,format=gbrp`;
    const coded = await makeFile('ffmpeg', ['-i', 'a.png', '-vf', filter, '-pix_fmt', 'rgb24', 'b.png'], inputs);
    expect((await pixelAt(coded, 8, 8))[0]).toBeLessThan(172);
    const file = await makeFile('avifenc', ['--ignore-icc', '--cicp', cicp, '-d', '10', 'b.png', 'b.avif'], {
      'b.png': coded,
    });
    expectNear(await pixelAt((await post(file)).bytes, 8, 8), [180, 70, 40], 7);
    expectNear(await pixelAt(await makeThumbnail(inProcessDecoder, file), 8, 8), [180, 70, 40], 7);
  });

  it('keeps an AVIF’s animation', async () => {
    const frames = { 'a.png': await halves('a.png'), 'b.png': await halves('b.png', '-flop') };
    const file = await makeFile('avifenc', ['--fps', '5', 'a.png', 'b.png', 'a.avif'], frames);
    const { bytes, facts, original } = await post(file);
    expect(facts).toMatchObject({ mime: 'image/webp', width: 96, height: 64 });
    expect(original?.pages).toBeUndefined();
    expect(await sharp(bytes).metadata()).toMatchObject({ pages: 2, delay: [200, 200], loop: 0 });
    expect(await colourAt(await makeThumbnail(inProcessDecoder, file), 8, 8)).toBe('red');
  });

  it('says how many pages it has left out', async () => {
    const { bytes, original } = await post(await halves('a.tif', '(', '+clone', '-flop', ')', '(', '+clone', ')'));
    expect(original).toMatchObject({ format: 'TIFF', pages: 3 });
    expect(await colourAt(bytes, 8, 8)).toBe('red');
  });

  it('takes the largest picture of an icon', async () => {
    const icon = await halves('a.ico', '-resize', '64x64!', '-define', 'icon:auto-resize=16,48,32');
    expect((await post(icon)).facts).toMatchObject({ width: 48, height: 48 });
  });

  it.each([
    ['HEIC', async () => (await phoneHeic()).subarray(0, 200)],
    ['TIFF', async () => (await halves('a.tif')).subarray(0, 40)],
  ])('calls a %s with no pixels damaged', async (_format, make) => {
    await expect(post(await make())).rejects.toThrow('damaged');
  });

  it('leaves alone what needs none', async () => {
    expect((await post(await sampleFile('photo.jpg'))).original).toBeUndefined();
  });

  it('is not needed for a photo that fits once the film inside it has gone', async () => {
    const photo = await halves('a.jpg');
    const { bytes, original } = await post(
      Buffer.concat([photo, await sampleFile('clip.mp4'), Buffer.alloc(LIMITS.fileBytes)]),
    );
    expect([original, bytes.length <= photo.length]).toEqual([undefined, true]);
  });
});

it('takes a song that fits once its cover has gone, and tells what to do with a long video', async () => {
  const inputs = {
    'a.mp3': await sampleFile('tone.mp3'),
    'a.png': Buffer.concat([await halves('a.png'), Buffer.alloc(LIMITS.fileBytes)]),
  };
  const song = await makeFile('ffmpeg', '-i a.mp3 -f image2 -i a.png -map 0:a -map 1 -c copy b.mp3'.split(' '), inputs);
  expect(song.length).toBeGreaterThan(LIMITS.fileBytes);
  expect((await post(song)).bytes.length).toBeLessThanOrEqual(inputs['a.mp3'].length);
  const film = Buffer.concat([await sampleFile('clip.mp4'), Buffer.alloc(LIMITS.fileBytes)]);
  await expect(post(film)).rejects.toThrow('shorten the recording');
});

it('shows another’s photo of “50 megapixels”, which has a few more', async () => {
  const photo = await makeFile('ffmpeg', '-f lavfi -i color=red:size=8160x6144 -frames:v 1 a.jpg'.split(' '));
  expect(await colourAt(await makeThumbnail(inProcessDecoder, photo), 8, 8)).toBe('red');
}, 60_000);
