import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { ZipFile } from 'yazl';
import { identifyMedia } from '../media/formats/identify';
import { mediaIdOf } from '../store/media-index';
import { exportThread } from './export';
import { importThreads } from './import';
import { BOARD, madeUpPost, noisyPicture, refOf, TestLibrary, withPicture } from '#support/unit/library';

let from: TestLibrary;
let to: TestLibrary;
let out: string;
const ref = refOf('p1');
const manifest = () => path.join(out, 'manifest.json');

beforeEach(async () => {
  [from, to] = [new TestLibrary(), new TestLibrary()];
  out = path.join(from.folder, 'out');
  const names = ['image.png', 'IMAGE.png', `${'長'.repeat(296)}.png`, '../con.png', 'NUL.png'];
  const replies = names.map((name, index) => withPicture(index + 2, `https://files.test/${index}.png`, name));
  const op = madeUpPost(1, '>green <b>\n>>2 https://example.test/a', { subject: '>why? a/b: c' });
  from.store.saved.add(from.read(op, [...replies, madeUpPost(7, 'long '.repeat(5000))]));
  for (const { files } of replies) {
    const bytes = await noisyPicture(20);
    await from.files.add(mediaIdOf(files[0]!.url), bytes, await identifyMedia(bytes));
  }
});

afterEach(() => [from, to].forEach((library) => library.remove()));

async function expectRefused(place: string, cause: RegExp) {
  await expect(importThreads(to, place)).rejects.toThrow(cause);
  expect([
    to.store.db.all('SELECT * FROM posts'),
    to.store.db.all('SELECT * FROM media_files'),
    to.filesOnDisk(),
  ]).toEqual([[], [], []]);
}

/** The zip library refuses to write a bad zip, so a good one is altered. */
async function zipOf(names: string[], alter: (bytes: Buffer) => Buffer): Promise<string> {
  const zip = new ZipFile();
  for (const name of names) zip.addBuffer(Buffer.from('{}'.padEnd(1000)), name);
  zip.end();
  writeFileSync(`${out}.zip`, alter(await buffer(zip.outputStream)));
  return `${out}.zip`;
}

function stateSizes(bytes: Buffer, size: number): Buffer {
  for (let at = -1; (at = bytes.indexOf('PK\u0001\u0002', at + 1)) >= 0;) bytes.writeUInt32LE(size, at + 24);
  return bytes;
}

it('writes each file under a name that Windows takes, and overwrites nothing of the user’s', async () => {
  await exportThread(from, ref, out, true);
  expect(readdirSync(out).toSorted()).toEqual([
    'IMAGE (2).png',
    '_NUL.png',
    '_con.png',
    'image.png',
    `${'長'.repeat(50)}.png`,
  ]);
  expect((await exportThread(from, ref, out, true)).path).toBe(path.join(out, '1 why a b c'));
});

it('writes the thread in 4chan’s shape, with its outside links', async () => {
  await exportThread(from, ref, out, false);
  const [op, reply] = JSON.parse(readFileSync(path.join(out, 'thread.json'), 'utf8')).posts;
  expect(op).toMatchObject({
    no: 1,
    resto: 0,
    replies: 6,
    images: 5,
    sub: '&gt;why? a/b: c',
    now: '11/14/23(Tue)17:13:21',
  });
  expect(op.com).toBe(
    '<span class="quote">&gt;green &lt;b&gt;</span><br><a href="#p2" class="quotelink">&gt;&gt;2</a> https://example.test/a',
  );
  expect(reply).toMatchObject({
    resto: 1,
    filename: 'image',
    ext: '.png',
    w: 20,
    md5: expect.stringMatching(/^.{22}==$/),
  });
  expect(readFileSync(path.join(out, 'external_links.txt'), 'utf8')).toBe('https://example.test/a\n');
});

it('replaces an earlier export only if nothing in that is lost', async () => {
  const zip = `${out}.zip`;
  for (const place of [out, zip, out, zip])
    expect(await exportThread(from, ref, place, false)).toMatchObject({ path: place });
  from.store.hidden.set(BOARD, 'p6', 'post', true);
  const later = await exportThread(from, ref, out, false);
  expect(later).toMatchObject({ path: path.join(out, '1 why a b c'), posts: 6, files: 4 });
  expect([out, later.path].map((folder) => existsSync(path.join(folder, 'files/_NUL.png')))).toEqual([true, false]);
  await expect(exportThread(from, ref, zip, false)).rejects.toThrow('Choose another name');
  writeFileSync(zip, 'precious');
  await expect(exportThread(from, ref, zip, false)).rejects.toThrow('Choose another name');
});

it('leaves a damaged file out of an export, and says so', async () => {
  writeFileSync(from.files.pathOf(from.files.find(mediaIdOf('https://files.test/0.png'))!), '');
  expect(await exportThread(from, ref, out, false)).toMatchObject({
    files: 4,
    warnings: [expect.stringContaining('damaged: 1 file')],
  });
  mkdirSync(path.join(from.folder, 'site'));
  writeFileSync(path.join(from.folder, 'site/manifest.json'), '{"name": "Another program’s"}');
  expect(await importThreads(to, from.folder)).toMatchObject({ posts: 7, rejected: [] });
});

it('imports a manifest as an editor may have saved it, and marks files that no link proves', async () => {
  await exportThread(from, ref, out, false);
  const text = JSON.stringify(JSON.parse(readFileSync(manifest(), 'utf8')), null, 1).replaceAll('\n', ' \r\n');
  writeFileSync(manifest(), Buffer.from(`\uFEFF${text}`, 'utf16le'));
  expect(await importThreads(to, from.folder)).toMatchObject({
    posts: 7,
    rejected: [],
    warnings: [expect.stringContaining('5 files')],
  });
  expect(to.store.threads.view(ref).posts[1]?.files[0]?.stored?.unproven).toBe(true);
});

it('leaves out a file that was altered or is not there', async () => {
  await exportThread(from, ref, out, false);
  writeFileSync(path.join(out, 'files/image.png'), await noisyPicture(20));
  rmSync(path.join(out, 'files/_NUL.png'));
  expect((await importThreads(to, out)).rejected).toEqual([
    expect.stringMatching(/image.png.*altered/),
    expect.stringMatching(/NUL.*not in the export/),
  ]);
  expect(to.filesOnDisk()).toHaveLength(6);
});

it('refuses a zip that leads out of itself, unpacks too far, lies about its size or is cut short', async () => {
  const escaping = (bytes: Buffer) => Buffer.from(bytes.toString('latin1').replaceAll('up/evil', '../evil'), 'latin1');
  await expectRefused(await zipOf(['manifest.json', 'up/evil'], escaping), /leads out of it: \.\.\/evil/);
  await expectRefused(await zipOf(['manifest.json', 'a', 'b'], (bytes) => stateSizes(bytes, 4e9)), /limit of 8 GB/);
  await expectRefused(await zipOf(['manifest.json'], (bytes) => stateSizes(bytes, 10)), /too many bytes/);
  await expectRefused(await zipOf(['manifest.json'], (bytes) => bytes.subarray(0, 60)), /not a whole zip/);
  await expectRefused(await zipOf(['other.json'], (bytes) => bytes), /no manifest.json/);
});

it('refuses a folder that leads out of itself, or is from a newer release', async () => {
  await exportThread(from, ref, out, false);
  const text = readFileSync(manifest(), 'utf8');
  writeFileSync(manifest(), text.replace('files/_NUL.png', '../fiveleaf.sqlite'));
  await expectRefused(out, /must not lead out/);
  writeFileSync(manifest(), text.replace('"version":1', '"version":2'));
  await expectRefused(out, /newer Fiveleaf/);
  writeFileSync(manifest(), text.replace('files/_NUL.png', 'files/link'));
  symlinkSync(path.join(from.folder, 'fiveleaf.sqlite'), path.join(out, 'files/link'));
  await expectRefused(out, /link that leads out/);
});

it('changes nothing when the database runs out of room, and imports once there is some', async () => {
  mkdirSync(out);
  const { path: zip } = await exportThread(from, ref, path.join(out, 'a.chan.zip'), false);
  to.store.db.get('PRAGMA max_page_count = 1');
  await expectRefused(zip, /the disk is full/);
  to.store.db.get('PRAGMA max_page_count = 100000');
  expect(await importThreads(to, zip)).toMatchObject({ posts: 7 });
});
