import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '#shared/model/limits';
import { plain, sampleFile } from '#support/media/files';
import { inProcessDecoder } from '#support/media/decoder';
import { makeThumbnail as makeWith } from './thumbnail';

const makeThumbnail = (bytes: Uint8Array) => makeWith(inProcessDecoder, bytes);

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="77" height="77"/>';

async function isRed(picture: Uint8Array, left: number, top: number): Promise<boolean> {
  const pixel = await sharp(picture).extract({ left, top, width: 1, height: 1 }).raw().toBuffer();
  return pixel.readUInt8(0) > 200 && pixel.readUInt8(2) < 60;
}

describe('makeThumbnail', () => {
  it('shrinks the longest side to the limit', async () => {
    const side = LIMITS.thumbnailPixels;
    const thumbnail = await makeThumbnail(
      await plain(side, side * 2)
        .png()
        .toBuffer(),
    );
    expect(await sharp(thumbnail).metadata()).toMatchObject({ format: 'webp', width: side / 2, height: side });
  });

  it('copes with a picture one pixel high', async () => {
    const thumbnail = await makeThumbnail(await plain(4000, 1).png().toBuffer());
    expect(await sharp(thumbnail).metadata()).toMatchObject({ width: LIMITS.thumbnailPixels, height: 1 });
  });

  it.each(['photo.jpg', 'photo.png', 'photo.webp'])('turns %s upright without enlarging it', async (name) => {
    const thumbnail = await makeThumbnail(await sampleFile(name));
    expect(await sharp(thumbnail).metadata()).toMatchObject({ width: 40, height: 60 });
    expect([await isRed(thumbnail, 35, 5), await isRed(thumbnail, 5, 55)]).toEqual([true, false]);
  });

  it.each(['moving.gif', 'moving.webp'])('shows only the first frame of %s', async (name) => {
    const thumbnail = await makeThumbnail(await sampleFile(name));
    expect(await sharp(thumbnail, { animated: true }).metadata()).toMatchObject({ width: 30, height: 20 });
    expect(await isRed(thumbnail, 5, 5)).toBe(true);
  });

  it.each([SVG, `<!--    WEBPVP8 -->${SVG}`, `GIF89a${SVG}`])('does not render %s', async (text) => {
    await expect(makeThumbnail(Buffer.from(text))).rejects.toMatchObject({ code: 'unsupported' });
  });

  it('refuses video', async () => {
    await expect(makeThumbnail(await sampleFile('clip.webm'))).rejects.toThrow('Only pictures');
  });

  it('reports pixels that cannot be decoded', async () => {
    const webp = await plain(64, 64).webp({ lossless: true }).toBuffer();
    await expect(makeThumbnail(webp.fill(0xff, 25))).rejects.toThrow('cannot be decoded');
  });
});
