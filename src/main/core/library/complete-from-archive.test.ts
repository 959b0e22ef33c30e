import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { archiveMarks } from '#shared/model/archive-site';
import type { MediaLevel } from '#shared/model/saved';
import { TestImageboard, type ServedPost } from '#support/imageboard';
import { START } from '#support/imageboards/manner';
import { libraryOnSite } from '#support/unit/site-library';
import { completeFromArchive } from './complete-from-archive';
import { exportThread } from './export';
import { importThreads } from './import';

const SAVED: ServedPost[] = [
  { no: 10, com: 'First', files: 1 },
  { no: 12, com: 'Third', files: 'deleted' },
];
const WHOLE: ServedPost[] = [
  { no: 10, com: 'Reworded', files: 1 },
  { no: 11, com: 'Second', files: 1, fuuka: { deleted: '1' } },
  { no: 12, com: 'Third', files: 1 },
  { no: 13, com: 'Last word' },
];

/** A thread that was saved while its site served no files, and an archive of that site. */
async function setUp(copy: ServedPost[] = WHOLE, level: MediaLevel = 'full', saved: ServedPost[] = SAVED) {
  const made = await libraryOnSite(saved);
  const { server, webSites, ref, library, loader, parts } = made;
  server.intercept = (path, response) => !path.endsWith('.json') && (response.writeHead(404).end(), true);
  await made.save(level);
  const archive = await new TestImageboard('foolfuuka').listen();
  onTestFinished(() => archive.close());
  archive.set(10, copy);
  const { id } = webSites.add({ url: archive.url, kind: 'foolfuuka', archiveOf: server.url });
  server.requests.length = 0;
  const summary = ({ store } = parts) =>
    store.threads.view(ref).posts.map((post) => {
      const { stored, opaque } = post.files[0] ?? {};
      const held = stored?.thumbnailOnly ? 'thumbnail' : (stored ?? opaque) && 'file';
      const marks = archiveMarks(post).map((mark) => mark.replace(id, 'X'));
      return [post.text, held, ...marks, post.removal && 'removed'].filter(Boolean).join(', ');
    });
  const complete = () => completeFromArchive({ library, webSites, media: loader }, ref, id);
  return { ...made, archive, id, summary, complete, reread: () => webSites.get(ref.site)!.refresh(ref) };
}

const COMPLETED = [
  'First, file',
  'Second, file, Copy from X, Deleted from its board',
  'Third, file, File from X',
  'Last word, Copy from X',
];

test('what a saved thread lacks is added and marked, from the archive alone, and once', async () => {
  const { complete, summary, server, archive, id } = await setUp();
  expect(await complete()).toEqual({ archive: id, posts: [11, 13], files: 3, thumbnails: 0, honoured: 0, missing: 0 });
  expect([summary(), server.requests]).toEqual([COMPLETED, []]);
  expect(await complete()).toMatchObject({ posts: [], files: 0 });
  expect(archive.asked(archive.manner.file)).toHaveLength(3);
});

test('the additions outlast later reads, until the site sends the post itself', async () => {
  const { complete, summary, server, reread, attachments } = await setUp();
  await complete();
  server.set(10, [...SAVED, { no: 14, com: 'More' }]);
  await reread();
  expect(summary()).toEqual([...COMPLETED, 'More']);
  expect(attachments().filter(({ takenDown }) => takenDown)).toEqual([]);
  server.set(10, [
    SAVED[0]!,
    { no: 11, com: 'Its own', files: 1 },
    SAVED[1]!,
    { no: 13, com: 'Its own too' },
    { no: 14 },
  ]);
  await reread();
  expect(summary()).toEqual(['First, file', 'Its own, file', COMPLETED[2], 'Its own too', 'More']);
  expect(attachments()[1]?.url).toContain(server.url);
});

test('an export has the marks, and imports with them and with its files', async () => {
  const { complete, summary, parts, ref, base, id } = await setUp();
  await complete();
  const out = join(base.folder, 'export');
  await exportThread(parts, ref, out, false);
  expect(readFileSync(join(out, 'index.html'), 'utf8')).toContain(`[Copy from ${id}]`);
  expect(JSON.parse(readFileSync(join(out, 'thread.json'), 'utf8')).posts[1]).toMatchObject({ archive_copy: id });
  const other = await libraryOnSite([]);
  expect(await importThreads(other.parts, out)).toMatchObject({ rejected: [] });
  expect(summary(other.parts)).toEqual(COMPLETED);
});

test('a thread with the same number and another time is refused, unless only its time zone is wrong', async () => {
  const at = (seconds: number) => WHOLE.map((post) => ({ ...post, fuuka: { timestamp: START + post.no + seconds } }));
  const { complete, summary, archive, parts, ref } = await setUp(at(1));
  const before = summary();
  await expect(complete()).rejects.toThrow('is another thread');
  archive.set(10, []);
  await expect(complete()).rejects.toThrow('has no copy');
  expect(summary()).toEqual(before);
  archive.set(10, at(-5 * 3_600));
  await complete();
  expect(parts.store.threads.byId(ref, '13')?.post.timestamp).toBe(START + 13);
});

test.for([
  ['none', { files: 0, thumbnails: 0 }],
  ['thumbnails', { files: 0, thumbnails: 3 }],
] as const)('a thread that keeps %s gets no more', async ([level, counts]) => {
  const { complete, archive } = await setUp(WHOLE, level);
  expect(await complete()).toMatchObject({ posts: [11, 13], ...counts, missing: 0 });
  expect(archive.asked(archive.manner.file)).toEqual([]);
});

test('an archive of thumbnails gives those, and the files can still come later', async () => {
  const small = WHOLE.map((post) => ({ ...post, fuuka: { ...post.fuuka, media: { media_link: null } } }));
  const { complete, summary, archive, attachments } = await setUp(small);
  expect(await complete()).toMatchObject({ files: 0, thumbnails: 3, missing: 1 });
  expect(summary()[0]).toBe('First, thumbnail');
  archive.set(10, WHOLE);
  expect(await complete()).toMatchObject({ posts: [], files: 3, missing: 0 });
  expect([summary(), attachments().map(({ stored }) => stored?.width)]).toEqual([COMPLETED, [640, 640, 640]]);
});

test('a file with another MD5 is not taken, and a failure is reported', async () => {
  const file = (no: number, text: string) => ({ no, attached: { name: 'a.txt', posted: Buffer.from(text) } });
  const { complete, archive } = await setUp([file(10, 'Coffee'), file(11, 'Milk')], 'full', [file(10, 'Tea')]);
  archive.intercept = (path, response) => path.endsWith('11.txt') && (response.writeHead(404).end(), true);
  expect(await complete()).toMatchObject({ files: 0, missing: 2, failure: expect.stringContaining('HTTP 404') });
  expect(archive.asked(/10\.txt/)).toEqual([]);
});

test('a post that was deleted after it was saved stays marked when it gains its file', async () => {
  const { complete, summary, server, reread } = await setUp(WHOLE, 'full', [...SAVED, { no: 14, com: 'More' }]);
  server.set(10, [SAVED[0]!, { no: 14, com: 'More' }]);
  await reread();
  await complete();
  expect(summary()[2]).toBe('Third, file, File from X, removed');
});

test('deletions that the user honours are not undone', async () => {
  const { complete, summary, parts } = await setUp();
  parts.store.settings.set('honourDeletions', true);
  expect(await complete()).toMatchObject({ posts: [13], honoured: 2 });
  expect(summary()).toEqual(['First, file', 'Third', 'Last word, Copy from X']);
});

test('only a saved thread of the archive’s own original is completed', async () => {
  const { complete, archive, webSites, parts, ref } = await setUp();
  parts.store.saved.remove(parts.store.saved.idOf(ref)!);
  await expect(complete()).rejects.toThrow('is not saved');
  webSites.add({ url: archive.url, kind: 'foolfuuka', archiveOf: '4chan.org' });
  await expect(complete()).rejects.toThrow('is an archive of 4chan.org');
  expect(archive.requests).toEqual([]);
});
