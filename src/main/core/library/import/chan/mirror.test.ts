import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { ZipFile } from 'yazl';
import { formatBoard } from '#shared/links/place';
import { chanFile, chanPost, writeTree } from '#support/unit/chan-json';
import { noisyPicture, TestLibrary } from '#support/unit/library';
import { withWebSites } from '#support/unit/web-sites';
import { importThreads } from '..';

type Tree = Parameters<typeof writeTree>[1];

function setUp(tree: Tree) {
  const base = new TestLibrary();
  onTestFinished(() => base.remove());
  const { parts, webSites } = withWebSites(base);
  const root = path.join(base.folder, 'in');
  writeTree(root, tree);
  async function run(name = '', board?: string) {
    const report = await importThreads(parts, path.join(root, name), { board });
    const threads = report.threads.map((ref) => {
      const { posts } = base.store.threads.view(ref);
      const files = posts.flatMap((post) =>
        post.files.map(({ stored }) => (stored?.thumbnailOnly ? 'small' : stored?.bytes)),
      );
      return [`${formatBoard(ref)}/${ref.thread}`, posts.length, base.store.threads.thread(ref)?.complete, ...files];
    });
    return { ...report, threads };
  }
  return { run, webSites };
}

const [first, second, small] = [await noisyPicture(20), await noisyPicture(21), await noisyPicture(8)];
const under = (folder: string, tree: Tree): Tree =>
  Object.fromEntries(Object.entries(tree).map(([name, content]) => [`${folder}/${name}`, content]));

const op = chanPost(1, 0, 'first', { ...chanFile('11', first), locked: 0 });
const replies = [chanPost(2, 1, 'second', chanFile('12', second)), chanPost(3, 1, 'third', chanFile('13', first))];
const listed = { ...op, replies: 2, omitted_posts: 1 };
/** Thread 5 is only listed, and of the file 13 there is only the thumbnail. */
const other = chanPost(5, 0, 'other', { locked: 0, replies: 4 });
const BOARD: Tree = {
  '0.json': { threads: [{ posts: [listed, replies[1]] }] },
  '1.json': { threads: [{ posts: [other] }] },
  'catalog.json': [{ page: 0, threads: [listed, other] }],
  'threads.json': [{ page: 0, threads: [{ no: 1, last_modified: 1 }] }],
  'res/1+50.json': { posts: [op, replies[1]] },
  'res/1-first.json': { posts: [op, replies[0]] },
  'res/1.json': { posts: [op, ...replies] },
  'src/11.png': first,
  'src/12.png': second,
  'thumb/13.webp': small,
};
const threadsOn = (board: string) => [
  [`${board}/1`, 3, true, first.length, second.length, 'small'],
  [`${board}/5`, 1, false],
];
const COUNTS = [
  '3 files are marked as unverified, coming from an unsigned copy.',
  'Not there in full: 1 file.',
  '1 thread has fewer replies here than on the site.',
];

it.each([
  ['www.example.test/b', '', 'example.test/b'],
  ['example.test/b', 'example.test', 'example.test/b'],
  ['example.test/b', 'example.test/b', 'example.test/b'],
  ['example.test/chan/λ', '', 'example.test/chan/λ'],
  ['127.0.0.1+8080/b', '', '127.0.0.1:8080/b'],
  ['copy/b', 'copy', 'imported.invalid/b'],
  ['jane.doe/saved/b', 'jane.doe/saved', 'imported.invalid/b'],
])('a vichan’s %s, imported from “%s”, gives each thread once on %s', async (folder, from, board) => {
  const { run } = setUp(under(folder, BOARD));
  const report = await run(from);
  expect(report).toMatchObject({ threads: threadsOn(board), posts: 4, rejected: [] });
  expect(report.warnings.filter((line) => !line.includes('is not known'))).toEqual(COUNTS);
  expect((await run(from)).threads).toEqual(threadsOn(board));
});

it('a zip of a board’s folder is that board', async () => {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(BOARD))
    zip.addBuffer(Buffer.isBuffer(content) ? content : Buffer.from(JSON.stringify(content)), name);
  zip.end();
  const { run } = setUp({ 'downloads/tea.zip': await buffer(zip.outputStream) });
  expect((await run('downloads/tea.zip')).threads).toEqual(threadsOn('imported.invalid/tea'));
});

it('a thread under two hosts, and loose, is one thread with the posts and files of all', async () => {
  const { 'src/12.png': late, ...early } = BOARD;
  const { run } = setUp({
    'a-loose-copy.json': { posts: [op, chanPost(4, 1, 'deleted since')] },
    ...under('new.test/b', early),
    ...under('old.test/b', { 'res/1.json': { posts: [op, replies[0]] }, 'src/12.png': late! }),
  });
  expect(await run()).toMatchObject({
    threads: [['new.test/b/1', 4, true, first.length, second.length, 'small'], threadsOn('new.test/b')[1]],
    posts: 5,
    warnings: COUNTS,
  });
});

it('boards that share numbers stay apart, and an empty one is no fault', async () => {
  const { run } = setUp({
    ...under('example.test/a', BOARD),
    ...under('example.test/img', BOARD),
    ...under('example.test/empty', { '0.json': { threads: [] }, 'threads.json': [] }),
    'example.test/boards.json': { boards: [] },
  });
  const { threads, rejected } = await run();
  expect([new Set(threads), rejected]).toEqual([
    new Set(['a', 'img'].flatMap((each) => threadsOn(`example.test/${each}`))),
    [],
  ]);
});

it('an added site is recognised from further down, and a given board wins', async () => {
  const { run, webSites } = setUp(under('example.test/chan/b', BOARD));
  webSites.add({ url: 'example.test/chan', kind: 'vichan', mediaUrl: 'files.test' });
  expect((await run('example.test/chan/b')).threads).toEqual(threadsOn('example.test/chan/b'));
  expect((await run('', 'other.test/c')).threads).toEqual(threadsOn('other.test/c'));
});

it('a catalog imported later joins its threads, and an excerpt alone is incomplete', async () => {
  const { run } = setUp(under('b', BOARD));
  expect((await run('b/res/1+50.json')).threads[0]?.slice(0, 3)).toEqual(['imported.invalid/b/1', 2, false]);
  await run('b');
  expect((await run('b/catalog.json')).threads).toEqual(threadsOn('imported.invalid/b'));
});

it('a mirror of 4chan has its files under another host', async () => {
  const posts = [chanPost(1, 0, 'first', chanFile(11, first)), chanPost(2, 1, 'second', chanFile(12, second))];
  const { run } = setUp({
    ...under('a.4cdn.org/g', {
      '1.json': { threads: [{ posts }] },
      'catalog.json': [{ page: 1, threads: [{ ...posts[0], replies: 1 }] }],
      'archive.json': [1],
      'thread/1.json': { posts },
      'thread/1-tail.json': { posts: [{ no: 1, tail_id: 1 }] },
    }),
    ...under('i.4cdn.org/g', { '11.png': first, '12s.jpg': small }),
  });
  expect(await run()).toMatchObject({
    threads: [['4chan.org/g/1', 2, true, first.length, 'small']],
    rejected: [],
    warnings: [expect.stringContaining('2 files are'), 'Not there in full: 1 file.'],
  });
});

it('a fork’s store of files is read, but no other folder that a post names', async () => {
  const stating = (no: number, place: string) =>
    chanPost(no, 1, '', { ...chanFile(`${no}`, second), file_path: place });
  const posts = [{ ...op, fpath: 1 }, stating(2, '/private/a.png'), stating(3, '/b/..%2Fprivate/a.png')];
  const { run } = setUp(
    under('example.test', { 'b/res/1.json': { posts }, 'file_store/11.png': first, 'private/a.png': second }),
  );
  expect((await run()).threads).toEqual([['example.test/b/1', 3, true, first.length, undefined, undefined]]);
});
