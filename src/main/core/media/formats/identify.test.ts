import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '#shared/model/limits';
import { plain, sampleFile } from '#support/media/files';
import { identifyMedia } from './identify';

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>';

function problem(code: string, words: string): object {
  return { name: 'FiveleafError', code, message: expect.stringContaining(words) };
}

describe('identifyMedia', () => {
  it.each([
    ['photo.jpg', 'image', 'image/jpeg', 40, 60],
    ['progressive.jpg', 'image', 'image/jpeg', 40, 60],
    ['photo.png', 'image', 'image/png', 40, 60],
    ['photo.webp', 'image', 'image/webp', 40, 60],
    ['moving.webp', 'image', 'image/webp', 30, 20],
    ['moving.gif', 'image', 'image/gif', 30, 20],
    ['clip.webm', 'video', 'video/webm', 64, 48],
    ['live.webm', 'video', 'video/webm', 64, 48],
    ['clip.mp4', 'video', 'video/mp4', 64, 48],
    ['fragmented.mp4', 'video', 'video/mp4', 64, 48],
    ['rotated.mov', 'video', 'video/quicktime', 48, 64],
  ])('knows %s, and its size as displayed', async (name, kind, mime, width, height) => {
    const extension = name.split('.')[1];
    expect(await identifyMedia(await sampleFile(name))).toEqual({ kind, mime, extension, width, height });
  });

  it.each([
    ['tone.mp3', 'audio/mpeg'],
    ['tone.wav', 'audio/wav'],
    ['tone.ogg', 'audio/ogg'],
    ['opus.ogg', 'audio/ogg'],
    ['tone.flac', 'audio/flac'],
    ['tone.m4a', 'audio/mp4'],
  ])('knows %s as sound', async (name, mime) => {
    expect(await identifyMedia(await sampleFile(name))).toEqual({ kind: 'audio', mime, extension: name.split('.')[1] });
  });

  it.each([false, true])('measures a WebP with no extended header (lossless: %s)', async (lossless) => {
    const webp = await plain(300, 17).webp({ lossless }).toBuffer();
    expect(await identifyMedia(webp)).toMatchObject({ width: 300, height: 17 });
  });

  it('reads a view into a larger buffer', async () => {
    const padded = new Uint8Array([1, 2, 3, ...(await sampleFile('photo.jpg'))]);
    expect(await identifyMedia(padded.subarray(3))).toMatchObject({ extension: 'jpg', width: 40 });
  });

  it.each([
    ['empty', () => ''],
    ['SVG', () => `<?xml version="1.0"?>${SVG}`],
    ['HTML', () => `<!DOCTYPE html><body>${SVG}`],
    ['plain text', () => 'just some words'],
    ['unknown', () => Buffer.alloc(64, 0x99)],
    ['GZ', () => gzipSync(SVG)],
    ['TIF', () => plain(8, 8).tiff().toBuffer()],
  ])('refuses a file that is %s, and says so', async (words, make) => {
    const content = await make();
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    await expect(identifyMedia(bytes)).rejects.toMatchObject(problem('unsupported', words));
  });

  it('refuses a WebM in which no frame belongs to a track, since cleaning would leave none', async () => {
    const file = await sampleFile('live.webm');
    for (const number of [1, 2]) {
      const at = file.indexOf(Buffer.of(0xd7, 0x81, number));
      if (at >= 0) file[at + 2] = 9;
    }
    await expect(identifyMedia(file)).rejects.toMatchObject(problem('unsupported', 'its tracks are empty'));
  });

  it('refuses a file over the size limit', async () => {
    const file = Buffer.concat([await sampleFile('photo.jpg')], LIMITS.fileBytes + 1);
    await expect(identifyMedia(file)).rejects.toMatchObject(problem('too-large', '16 MB'));
  });

  it('refuses too many pixels on the word of the header', async () => {
    const jpeg = await plain(8, 8).jpeg().toBuffer();
    const frame = jpeg.indexOf(Buffer.of(0xff, 0xc0));
    jpeg.writeUInt16BE(20_000, frame + 5);
    jpeg.writeUInt16BE(30_000, frame + 7);
    await expect(identifyMedia(jpeg)).rejects.toMatchObject(problem('too-large', '30000 × 20000'));
  });

  it('refuses a GIF whose small screen hides a huge frame', async () => {
    const gif = await plain(8, 8).gif().toBuffer();
    const frame = gif.indexOf(Buffer.of(0x2c, 0, 0, 0, 0, 8, 0, 8, 0));
    gif.fill(0xff, frame + 5, frame + 9);
    await expect(identifyMedia(gif)).rejects.toMatchObject(problem('too-large', '65535 × 65535'));
  });

  it('gives up on a file made of millions of empty parts', async () => {
    const jpeg = Buffer.concat([Buffer.of(0xff, 0xd8), Buffer.alloc(8_000_000, Buffer.of(0xff, 0xfe, 0, 2))]);
    await expect(identifyMedia(jpeg)).rejects.toMatchObject(problem('unsupported', 'more parts'));
  });
});
