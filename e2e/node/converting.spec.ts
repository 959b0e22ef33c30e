import { randomBytes } from 'node:crypto';
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { LIMITS } from '#shared/model/limits';
import { halves, phoneHeic, PLANTED, withTags } from '../support/media/camera-files';
import { plain } from '../support/media/files';
import { exifToolReport, LACKS_FILE_TOOLS, makeFile, NO_FILE_TOOLS } from '../support/media/tools';
import { expect, test, type FiveleafNode } from '../support/node';

test.skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS);

async function poster(node: FiveleafNode) {
  const board = await (await node.serve()).createBoard();
  const place = (name: string, bytes: Uint8Array): string => {
    writeFileSync(path.join(node.home, name), bytes);
    return path.join(node.home, name);
  };
  const run = (file: string) => node.run(['post', board, path.basename(file), '--file', file, '--json']);
  async function post(name: string, bytes: Uint8Array) {
    const { code, stdout, stderr } = await run(place(name, bytes));
    expect(code, stderr).toBe(0);
    const { thread, file } = JSON.parse(stdout);
    const [attachment] = (await node.json('thread', thread)).posts[0].files;
    return { stderr, file, url: attachment.url, posted: readFileSync(attachment.path) };
  }
  return { place, run, post };
}

/** Random pixels, which no format can make small. */
function noise(size: string, pixels: string, frames: number, name: string, ...options: string[]): Promise<Buffer> {
  const [width = 0, height = 0] = size.split('x').map(Number);
  const source = ['-f', 'rawvideo', '-s', size, '-pix_fmt', pixels, '-i', 'noise', '-frames:v', String(frames)];
  return makeFile('ffmpeg', [...source, ...options, name], { noise: randomBytes(width * height * frames * 4) });
}

test('a phone’s HEIC is posted as an upright JPEG, and the command says so', async ({ newNode }) => {
  const node = newNode();
  const heic = await phoneHeic();
  const { stderr, file, url, posted } = await (await poster(node)).post('IMG_0001.HEIC', heic);
  expect(stderr).toMatch(/^Converted: from HEIC \(64×96, \d+ K?B\) to JPEG \(64×96, \d+ K?B\)\.$/m);
  expect(file).toMatchObject({ mime: 'image/jpeg', original: { format: 'HEIC', bytes: heic.length } });
  expect(url).toMatch(/\/IMG_0001\.jpg$/);
  expect(await exifToolReport(posted)).not.toMatch(/SECRET|GPS/);
  // The process that saw the metadata has gone. The one that is left makes thumbnails.
  expect(node.decoderPids()).toHaveLength(1);
});

test('the poster of an HEVC video is warned', async ({ newNode }) => {
  const { post } = await poster(newNode());
  const video = (codec: string) => noise('64x64', 'yuv420p', 5, 'a.mp4', '-c:v', codec);
  expect((await post('hevc.mp4', await video('libx265'))).stderr).toContain(
    'coded as HEVC, which many readers cannot play',
  );
  expect((await post('h264.mp4', await video('libx264'))).stderr).not.toContain('coded as');
});

test('a picture past the limit of pixels or bytes is shrunk to fit', { tag: '@long' }, async ({ newNode }) => {
  const { post } = await poster(newNode());

  await test.step('108 megapixels, on its side', async () => {
    const wide = await makeFile('ffmpeg', ['-i', 'a.png', '-s', '12000x9000', 'a.jpg'], {
      'a.png': await halves('a.png'),
    });
    const { stderr, posted } = await post('wide.jpg', await withTags(wide, 'jpg', [...PLANTED, '-Orientation#=6']));
    expect(stderr).toMatch(/Shrunk to fit 50 megapixels: from JPEG \(9000×12000, .*\) to JPEG \(6123×8164, /);
    const [red] = await sharp(posted).extract({ left: 6000, top: 100, width: 1, height: 1 }).raw().toBuffer();
    expect(red).toBeGreaterThan(200);
    expect(await exifToolReport(posted)).not.toMatch(/SECRET|GPS|Orientation/);
  });

  for (const [name, mime, pixels, size, frames, ...options] of [
    ['grain.png', 'image/jpeg', 'rgb24', '3000x2000', 1],
    ['clear.png', 'image/webp', 'rgba', '2400x2000', 1],
    ['grain.jpg', 'image/jpeg', 'yuvj420p', '6000x4000', 1, '-q:v', '3'],
    ['grain.gif', 'image/gif', 'rgb8', '1000x700', 20],
  ] as const) {
    await test.step(name, async () => {
      const original = await noise(size, pixels, frames, name, ...options);
      expect(original.length).toBeGreaterThan(LIMITS.fileBytes);
      const { stderr, file, posted } = await post(name, original);
      expect(file.mime).toBe(mime);
      expect(posted.length).toBeLessThanOrEqual(LIMITS.fileBytes);
      expect(stderr).toContain(`(${size.replace('x', '×')}, `);
      expect(stderr).toContain('to fit 16 MB');
      const { pages = 1, hasAlpha, width } = await sharp(posted).metadata();
      expect(pages).toBe(frames);
      expect(width).toBeGreaterThan(parseInt(size) / 2);
      if (name === 'clear.png') expect(hasAlpha).toBe(true);
    });
  }
});

test('a picture far larger than any camera’s is refused, with the limit', async ({ newNode }) => {
  const { place, run } = await poster(newNode());
  const jpeg = await plain(64, 64).jpeg().toBuffer();
  const heic = await phoneHeic();
  jpeg.writeUInt32BE(30_000 * 0x10001, jpeg.indexOf('\xff\xc0', 0, 'latin1') + 5);
  for (const offset of [8, 12]) heic.writeUInt32BE(30_000, heic.indexOf('ispe') + offset);
  for (const file of [place('a.jpg', jpeg), place('a.heic', heic)]) {
    expect(await run(file)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('30000 × 30000 pixels; the limit is 500 megapixels'),
    });
  }
  const heavy = place('heavy.jpg', jpeg);
  truncateSync(heavy, LIMITS.sourceBytes + 2 ** 20);
  expect((await run(heavy)).stderr).toContain('513 MB, over the limit of 512 MB');
});
