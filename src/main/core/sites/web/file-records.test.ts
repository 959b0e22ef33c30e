import { describe, expect, test } from 'vitest';
import { setUp } from '#support/unit/test-site';
import { postSchema } from './answers';
import { KINDS } from './kinds';
import { sitePostRecord } from './records';
import { configOf } from './site-config';

const postOf = (fields: object, kind = 'vichan') =>
  sitePostRecord(
    { config: configOf({ url: 'https://chan.test', kind }), board: 'g' },
    postSchema.parse({ no: 2, resto: 1, time: 3, ...fields }),
  );
const sized = (w: number, h: number, tn_w: number, tn_h: number) => ({ tim: '1', ext: '.png', w, h, tn_w, tn_h });

test.each([
  ['a flag', { ...sized(800, 600, 255, 192), spoiler: 1 }, true],
  ['a flag as text', { ...sized(800, 600, 255, 192), spoiler: '1' }, true],
  ['a boolean', { ...sized(800, 600, 255, 192), spoiler: true }, true],
  ['the thumbnail’s name', { ...sized(800, 600, 255, 192), thumb: 'spoiler' }, true],
  ['the cover’s path', { tim: '1', ext: 'png', thumb_path: '/static/assets/g/spoiler.png' }, true],
  ['the size of the usual cover', sized(800, 600, 128, 128), true],
  ['that size, though the flag is 0', { ...sized(800, 600, 128, 128), spoiler: 0 }, true],
  ['the size of a site’s own cover', sized(800, 600, 200, 90), true],
  ['a size that is larger than the picture', sized(60, 60, 100, 100), true],
  ['a video with the cover’s size', { ...sized(1280, 720, 128, 128), ext: '.webm' }, true],
  ['an ordinary thumbnail', sized(800, 600, 255, 192), false],
  ['the thumbnail of a turned photo', sized(4000, 3000, 192, 255), false],
  ['the thumbnail of a strip', sized(5000, 3, 255, 1), false],
  ['a named thumbnail of the cover’s size', { ...sized(512, 512, 128, 128), thumb: '1.jpg' }, false],
  ['a thumbnail whose name has the word', { tim: '1', ext: '.png', thumb_path: '/g/thumb/spoiler-alert.png' }, false],
  ['the icon of an archive', { tim: '1', ext: '.zip', tn_w: 128, tn_h: 128 }, false],
  ['the icon of a video', { ...sized(1280, 720, 141, 141), ext: '.mp4' }, false],
])('on vichan, %s: %j is a spoiler: %s', (_, file, spoiler) => {
  expect(postOf(file).files).toMatchObject([{ spoiler }]);
  expect(postOf({ extra_files: [file] }).files).toMatchObject([{ spoiler }]);
});

test('on 4chan, only the flag makes a spoiler', () => {
  expect(postOf(sized(800, 600, 128, 128), '4chan').files).toMatchObject([{ spoiler: false }]);
});

describe('where sizes leave doubt, the thumbnail is looked for', () => {
  async function read(files: object[], withThumbnails: number[]) {
    const parts = await setUp('vichan');
    const { server, site, ref, posts } = parts;
    const serve = (more: object[] = []) =>
      server.set(10, [...files.map((file, index) => ({ ...file, no: 10 + index, tim: String(10 + index) })), ...more]);
    serve();
    server.intercept = (path, response) =>
      path.includes('/thumb/') &&
      !withThumbnails.some((no) => path.includes(`/${no}.`)) &&
      (response.writeHead(404).end(), true);
    await site.refresh(ref);
    return { ...parts, serve, spoilers: () => posts().flatMap((post) => post.files.map(({ spoiler }) => spoiler)) };
  }

  test('a picture of the cover’s shape is uncovered if it has one, and that is remembered', async () => {
    const files = [
      sized(128, 128, 128, 128),
      sized(128, 128, 128, 128),
      sized(700, 700, 128, 128),
      sized(700, 700, 255, 255),
    ];
    const { server, site, ref, serve, spoilers, start } = await read(files, [10, 13]);
    expect(spoilers()).toEqual([false, true, true, false]);
    expect(server.asked(/thumb\/13/)).toEqual([]);
    serve([{ no: 30 }]);
    server.requests.length = 0;
    await start().get(site.id)!.refresh(ref);
    expect([spoilers(), server.asked(/thumb/)]).toEqual([[false, true, true, false], []]);
  });

  test('it is covered when a moderator deletes its thumbnail, which changes nothing in the JSON', async () => {
    const withThumbnails = [10];
    const { site, ref, serve, spoilers } = await read([sized(128, 128, 128, 128)], withThumbnails);
    expect(spoilers()).toEqual([false]);
    withThumbnails.pop();
    serve();
    await site.refresh(ref);
    expect(spoilers()).toEqual([true]);
  });

  test('the size of a site’s own cover is learnt, and a cropped thumbnail is no cover', async () => {
    const files = [
      sized(400, 200, 200, 100),
      sized(300, 900, 200, 100),
      sized(500, 900, 200, 100),
      sized(800, 600, 150, 150),
    ];
    const { server, spoilers } = await read(files, [13]);
    expect([spoilers(), server.asked(/thumb\/12/)]).toEqual([[true, true, true, false], []]);
  });
});

test('a saved picture is covered when a moderator makes it a spoiler', async () => {
  const { server, site, ref, posts, save } = await setUp('vichan');
  server.set(10, [{ no: 10, ...sized(800, 600, 255, 192) }]);
  await save();
  server.set(10, [{ no: 10, ...sized(800, 600, 128, 128) }]);
  await site.refresh(ref);
  expect(posts()[0].files).toMatchObject([{ spoiler: true }]);
});

test('a fork’s `files` are read, with their own addresses', () => {
  const files = [
    {
      ext: 'jpg',
      filename: 'cup',
      w: 8,
      h: 6,
      fsize: 90,
      file_path: '/g/src/7-0.jpg',
      thumb_path: '/g/thumb/7-0.webp',
    },
    { ext: 'pdf', filename: 'menu', file_path: '/g/src/7-1.pdf', thumb_path: '/static/file.png' },
    { ext: 'png', filename: 'gone', file_path: '/g/src/deleted' },
    { ext: '.gif', tim: '7-3', thumb: '7-3.jpg' },
    { full_path: '/media/a.png' },
  ];
  expect(
    postOf({ files }).files.map(({ url, name, thumbnailUrl, deleted }) => [url, name, thumbnailUrl, deleted]),
  ).toEqual([
    ['https://chan.test/g/src/7-0.jpg', 'cup.jpg', 'https://chan.test/g/thumb/7-0.webp', undefined],
    ['https://chan.test/g/src/7-1.pdf', 'menu.pdf', undefined, undefined],
    ['', '', undefined, true],
    ['https://chan.test/g/src/7-3.gif', '7-3.gif', 'https://chan.test/g/thumb/7-3.jpg', undefined],
    ['https://chan.test/media/a.png', 'a.png', undefined, undefined],
  ]);
});

test('a file that is described twice is listed once', () => {
  const file = { tim: '7', ext: '.png' };
  expect(postOf({ ...file, files: [file, { tim: '8', ext: '.png' }] }).files).toHaveLength(2);
});

test('`fpath` places a file and its thumbnail in the site’s shared store', () => {
  const { files } = postOf({ tim: 'ab', ext: '.gif', fpath: 1, extra_files: [{ tim: '5', ext: '.png', fpath: 0 }] });
  expect(files.map(({ url }) => url)).toEqual(['https://chan.test/file_store/ab.gif', 'https://chan.test/g/src/5.png']);
  expect(KINDS.vichan.thumbnailUrls(files[0].url)).toContain('https://chan.test/file_store/thumb/ab.gif');
});

test.each([
  [{ files: [{ filename: 'cup', where: 'elsewhere' }] }, '1 file whose address the site does not give'],
  [{ files: [{ filename: 'cup', file_path: 'javascript:alert(1)' }] }, '1 file whose address the site does not give'],
  [
    { files: Array.from({ length: 500 }, (_, tim) => ({ tim: tim + 1, ext: '.png' })) },
    'the files past the limit of 20',
  ],
  [{ com: 'a'.repeat(300_000) }, 'the text past the limit of 200,000 characters'],
])('what a post loses is said (%#)', (fields, notice) => {
  expect(postOf(fields).leftOut).toEqual([`Not shown: ${notice}.`]);
});

test('a stated thumbnail is fetched from its own address, and one on another host is not', async () => {
  const { server, site, ref, loader, posts } = await setUp('vichan');
  const files = [
    { file_path: '/g/src/1.png', thumb_path: '/g/thumb/91.webp' },
    { file_path: '/g/src/2.png', thumb_path: 'http://127.0.0.1:1/g/thumb/92.webp' },
  ];
  server.intercept = (path, response) =>
    server.manner.thread.test(path) && (response.end(JSON.stringify({ posts: [{ no: 10, time: 1, files }] })), true);
  await site.refresh(ref);
  for (const { id } of posts()[0].files) await loader.load(id, 'preview');
  expect(server.requests.slice(1).map(({ path }) => path)).toEqual(['/g/thumb/91.webp', '/g/thumb/2.webp']);
});
