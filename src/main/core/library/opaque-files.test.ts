import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { SITE_KINDS } from '#shared/model/site';
import type { ServedPost } from '#support/imageboard';
import { SCRIPTED_SVG, smallPdf } from '#support/media/documents';
import { LACKS_FILE_TOOLS, makeFile, NO_FILE_TOOLS } from '#support/media/tools';
import { chanFile, chanPost, writeTree } from '#support/unit/chan-json';
import { noisyPicture } from '#support/unit/library';
import { libraryOnSite } from '#support/unit/site-library';
import { MediaFiles } from '../media/media-files';
import { stagePosted } from '../media/posted-file';
import { checkLibrary } from './check';
import { exportThread } from './export';
import { importThreads } from './import';
import { blockFile, deleteSaved, dropFullFiles } from './removal';

const pdf = smallPdf('On tea');
const picture = await noisyPicture(20);
const postsWith = (files: Record<string, Buffer>): ServedPost[] =>
  Object.entries(files).map(([name, posted], index) => ({ no: 10 + index, attached: { name, posted } }));

it.for(SITE_KINDS)(
  'a full save on %s keeps every file that is not shown, byte for byte',
  async (kind, { skip }) => {
    skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS);
    const convert = (name: string) => makeFile('convert', ['-size', '64x64', 'plasma:', name]);
    const blank = ['-f', 'lavfi', '-i', 'color=s=9000x8000', '-frames:v', '1', '-pix_fmt', 'monob', 'a.png'];
    const posted = {
      'paper.pdf': pdf,
      'film.swf': await makeFile('ffmpeg', ['-f', 'lavfi', '-i', 'testsrc=d=0.2', 'a.swf']),
      'notes.txt': Buffer.from('<html> is how a page begins'),
      'unheard-of.xyzzy': gzipSync(pdf),
      'phone.heic': await makeFile('heif-enc', ['a.png', '-o', 'a.heic'], { 'a.png': await convert('a.png') }),
      'drawing.svg': SCRIPTED_SVG,
      'scan.tiff': await convert('a.tiff'),
      'misnamed.jpg': await convert('a.psd'),
      'old.avi': await makeFile('ffmpeg', ['-f', 'lavfi', '-i', 'testsrc=d=0.2', 'a.avi']),
      'vast.png': await makeFile('ffmpeg', blank),
    };
    const { save, attachments, parts, base } = await libraryOnSite(postsWith(posted), kind);
    expect(await save()).toMatchObject({ files: 10, notShown: 10, missing: 0 });
    const paths = attachments().map(({ id }) => parts.files.pathOf(parts.files.findAny(id)!));
    expect(paths.map((file) => readFileSync(file))).toEqual(Object.values(posted));
    expect(base.filesOnDisk().map((name) => path.extname(name))).toEqual(Array(10).fill('.bin'));
    expect(attachments().filter(({ stored, opaque }) => stored || !opaque?.saved || opaque.unproven)).toEqual([]);
    expect(attachments()[0]).toMatchObject({ kind: 'link', download: true });
    expect(attachments().at(-1)?.opaque?.whyNotShown).toContain('megapixels');
  },
  60_000,
);

it('counts a file that cannot be saved as missing, with its cause', async () => {
  const { save, server, parts } = await libraryOnSite([
    {
      no: 10,
      attached: { name: 'page.pdf', posted: pdf, sent: '<!DOCTYPE html><title>Checking your browser</title>' },
    },
    { no: 11, attached: { name: 'empty.zip', posted: pdf, sent: '' } },
    { no: 12, attached: { name: 'long.pdf', posted: Buffer.alloc(LIMITS.fileBytes + 1) } },
  ]);
  expect(await save()).toMatchObject({
    files: 0,
    missing: 3,
    failures: [
      { name: 'page.pdf', cause: expect.stringContaining('error page') },
      { name: 'empty.zip', cause: expect.stringContaining('empty') },
      { name: 'long.pdf', cause: expect.stringContaining('limit of 16 MB') },
    ],
  });
  expect(server.asked(/012\.pdf/)).toEqual([]);
  expect(parts.store.db.all('SELECT 1 FROM downloads WHERE due_at NOT NULL')).toHaveLength(2);
});

it('keeps a picture whose thumbnail cannot be made, and shows it once a check can make one', async () => {
  const { parts, base, save, attachments } = await libraryOnSite(postsWith({ 'slow.png': picture }));
  await save('none');
  const [file] = attachments();
  const failingWith = (code: 'too-large' | 'unreachable') => {
    const fail = () => Promise.reject(new FiveleafError(code, 'It took too long.'));
    const decoder = { thumbnail: fail, jpegThumbnail: fail, convert: fail };
    return new MediaFiles(path.join(base.folder, 'media'), parts.store.media, decoder);
  };
  await expect(stagePosted(failingWith('unreachable'), picture, file!)).rejects.toThrow('too long');
  parts.files.keep(file!.id, await stagePosted(failingWith('too-large'), picture, file!));
  expect(await save()).toMatchObject({ files: 1, notShown: 1 });
  expect(await checkLibrary(parts)).toMatchObject({ damage: [] });
  expect(await save()).toMatchObject({ files: 1, notShown: 0 });
  expect(
    base
      .filesOnDisk()
      .map((name) => path.extname(name))
      .sort(),
  ).toEqual(['.png', '.webp']);
});

it.each([
  [0, 1],
  [1, 0],
])('stores once, and still shows, a picture that is also posted as a download (%i, %i)', async (...order) => {
  const { save, loader, attachments, base } = await libraryOnSite(postsWith({ 'a.pdf': picture, 'a.png': picture }));
  await save('none');
  for (const index of order) await loader.load(attachments()[index]!.id);
  expect(attachments()).toMatchObject([{ opaque: { bytes: picture.length } }, { stored: { kind: 'image' } }]);
  expect(
    base
      .filesOnDisk()
      .map((name) => path.extname(name))
      .sort(),
  ).toEqual(['.png', '.webp']);
});

it('covers a PDF in levels, disk figures, checks, dropping, blocking and deleting', async () => {
  const { save, parts, library, base, ref, attachments } = await libraryOnSite(postsWith({ 'a.pdf': pdf }));
  const { store, files } = parts;
  const without = await save('thumbnails');
  expect([without.files, without.missing, base.filesOnDisk()]).toEqual([0, 0, []]);
  const cached = store.cache.bytes();
  expect([(await save()).bytes - without.bytes, store.cache.bytes()]).toEqual([pdf.length, cached]);

  const { id } = attachments()[0]!;
  const onDisk = files.pathOf(files.findAny(id)!);
  writeFileSync(onDisk, 'damaged');
  expect((await checkLibrary(parts, library.downloads)).damage).toMatchObject([{ repaired: true }]);
  expect(readFileSync(onDisk)).toEqual(pdf);

  await save('thumbnails');
  expect(store.cache.oldestFirst()).toMatchObject([{ bytes: pdf.length }]);
  for (const remove of [() => dropFullFiles(parts, ref), () => deleteSaved(parts, ref), () => blockFile(parts, id)]) {
    await save();
    expect(base.filesOnDisk()).toHaveLength(1);
    remove();
    expect(base.filesOnDisk()).toEqual([]);
  }
  expect(await save()).toMatchObject({ files: 0, missing: 0 });
});

it('exports them for download only, under names that cannot run, and imports them again', async () => {
  const page = Buffer.from('<!doctype html><script>alert(1)</script>');
  const posted = { 'a.pdf': pdf, 'b.svg': SCRIPTED_SVG, '../c.html': page };
  const from = await libraryOnSite(postsWith(posted));
  await from.save();
  const out = await exportThread(from.parts, from.ref, path.join(from.base.folder, 'out'), false);
  expect([out.files, readdirSync(path.join(out.path, 'files'))]).toEqual([3, ['a.pdf', 'b.svg.bin', 'c.html.bin']]);
  const html = readFileSync(path.join(out.path, 'index.html'), 'utf8');
  expect(html.match(/<a href="files\/[^"]+" download/g)).toHaveLength(3);
  expect(html).not.toMatch(/src="files/);

  const to = await libraryOnSite([]);
  expect(await importThreads(to.parts, out.path)).toMatchObject({ notShownFiles: 3, differingFiles: 0, rejected: [] });
  expect(to.library.details(from.ref)).toMatchObject({ media: 'full', files: 3, notShown: 3, missing: 0 });
});

it('imports them from an archiver’s folder', async () => {
  const { parts, base, library } = await libraryOnSite([]);
  writeTree(base.folder, {
    '4chan/po/1/1.json': { posts: [chanPost(1, 0, '', { ...chanFile(5, pdf), ext: '.pdf' })] },
    '4chan/po/1/images/5.pdf': pdf,
  });
  const { threads, warnings } = await importThreads(parts, path.join(base.folder, '4chan'));
  expect(warnings).toContain('Kept for download only: 1 file.');
  expect(library.details(threads[0]!)).toMatchObject({ files: 1, notShown: 1, missing: 0 });
});

it('the API lists them, and serves them only as downloads', async () => {
  const { save, base } = await libraryOnSite(postsWith({ 'it’s "tea"\r\n\u202e(1).pdf': pdf, 'b.svg': SCRIPTED_SVG }));
  await save();
  await base.start();
  const [{ board }] = JSON.parse(await base.text('/boards.json')).boards;
  const { posts } = JSON.parse(await base.text(`/${board}/thread/10.json`));
  expect(posts).toMatchObject([{ ext: '.pdf', fsize: pdf.length }, { ext: '.svg' }]);
  for (const [index, name] of ['it%E2%80%99s%20tea%20%281%29.pdf', 'b.svg'].entries()) {
    const response = await base.get(`/${board}/${posts[index].tim}${posts[index].ext}`);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'application/octet-stream',
      'content-disposition': `attachment; filename*=UTF-8''${name}`,
      'x-content-type-options': 'nosniff',
      'content-security-policy': expect.stringMatching(/^sandbox;/),
    });
    expect(Buffer.from(await response.arrayBuffer())).toEqual([pdf, SCRIPTED_SVG][index]);
    expect(await base.status(`/${board}/${posts[index].tim}s.jpg`)).toBe(404);
  }
});
