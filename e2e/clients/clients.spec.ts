import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '../support/node';
import { installed, md5Of, ownScript, test, type ClientRun } from './fixtures';
import { serveUntidyLibrary, type KnownBoard, type KnownFile, type KnownPost } from './untidy-library';

/** The clients of 4chan's API know of one file to a post. */
const firstFile = ({ files }: KnownPost): KnownFile[] => files.slice(0, 1);
const savedMd5s = (files: KnownFile[]): string[] => files.flatMap(({ bytes }) => (bytes ? md5Of(bytes) : [])).sort();
const md5sUnder = ({ written }: ClientRun, prefix: string): string[] =>
  Object.entries(written)
    .flatMap(([file, md5]) => (file.startsWith(prefix) ? md5 : []))
    .sort();

function asPy4chanReads({ threads }: KnownBoard) {
  const readFile = ({ name, bytes }: KnownFile) => ({
    name,
    statedMd5: bytes ? md5Of(bytes) : '',
    md5: bytes ? md5Of(bytes) : null,
  });
  const readPost = (post: KnownPost) => ({
    no: post.no,
    text: post.text,
    year: expect.any(Number),
    file: firstFile(post).map(readFile)[0],
  });
  const read = Object.fromEntries(
    threads.map(({ no, archived, slug, posts }) => [
      no,
      { archived, slug, hasPage: true, newPosts: 0, posts: posts.map(readPost) },
    ]),
  );
  return { catalog: read, index: read, threads: read };
}

// One test, because making the library takes most of the time. Its checks are soft, so that each client is reported.
test('real clients of 4chan’s API finish an untidy library', async ({ python, newNode }) => {
  const node = newNode();
  const boards = await serveUntidyLibrary(node);
  const repointed = (args: string[], env?: NodeJS.ProcessEnv) =>
    python([ownScript('repoint.py'), node.apiUrl, ...args], env);

  await test.step('BASC-py4chan gets every post and file, by the catalog, the index and the thread list', async () => {
    const { code, stdout, stderr } = await repointed([ownScript('read_library.py')]);
    expect.soft({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect
      .soft(JSON.parse(stdout || '{}'))
      .toEqual(Object.fromEntries(boards.map((board) => [board.name, asPy4chanReads(board)])));
  });

  // One run to a board, since BASC-Archiver takes two threads of one number for the same thread.
  for (const { plainName, threads } of boards) {
    await test.step(`BASC-Archiver saves the JSON, the page and the files of /${plainName}/`, async () => {
      const links = threads.map(({ no }) => `https://boards.4chan.org/${plainName}/thread/${no}`);
      // It reads its JSON back in the system's encoding, which on Windows is not UTF-8.
      const notUtf8 = { LC_ALL: 'C', PYTHONUTF8: '0' };
      const run = await repointed([installed('thread-archiver'), ...links, '--runonce', '--runonce-poll=0.1'], notUtf8);
      expect.soft(run).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining('All threads have been') });
      for (const { no, posts } of threads) {
        const folder = `archive/4chan/${plainName}/${no}`;
        const read = (name: string): string =>
          run.written[`${folder}/${name}`] ? readFileSync(path.join(run.folder, folder, name), 'utf8') : '{}';
        const files = posts.flatMap(firstFile);
        expect.soft(JSON.parse(read(`${no}.json`))).toMatchObject({ posts: posts.map((post) => ({ no: post.no })) });
        expect.soft(md5sUnder(run, `${folder}/images/`), folder).toEqual(savedMd5s(files));

        const page = read(`${no}.html`);
        const pictures = files.filter(({ name, bytes }) => bytes && !name.endsWith('.pdf'));
        const linked = new Set([...page.matchAll(/(?:href|src)="([^"]+)"/g)].map(([, link]) => `${folder}/${link}`));
        const media = Object.keys(run.written).filter((file) => path.dirname(path.dirname(file)) === folder);
        expect.soft(page.match(/<article/g) ?? [], folder).toHaveLength(posts.length);
        expect.soft(md5sUnder(run, `${folder}/thumbs/`), folder).toHaveLength(pictures.length);
        expect.soft([...linked], folder).toEqual(expect.arrayContaining(media));
      }
    });
  }

  for (const { name, threads } of boards) {
    const posts = threads.flatMap((thread) => thread.posts);
    const unsaved = posts.flatMap(({ files }) => files).filter(({ bytes }) => !bytes);
    function expectFiles(run: ClientRun, site: string, pick: (post: KnownPost) => KnownFile[]): void {
      // It reports a file that the user chose not to save, goes on, and ends with 4.
      expect.soft(run.code, run.stderr).toBe(unsaved.length > 0 ? 4 : 0);
      expect
        .soft(run.stderr.match(/\[error\].*/g) ?? [])
        .toEqual(unsaved.map((file) => expect.stringContaining(file.name)));
      const inThread = (no: number) => [...new Set(md5sUnder(run, `${site}/${name}/${no}/`))];
      expect
        .soft(threads.map(({ no }) => inThread(no)))
        .toEqual(threads.map((thread) => savedMd5s(thread.posts.flatMap(pick))));
    }
    const options = (site: string) => [
      installed('gallery-dl'),
      '--config-ignore',
      '--destination=.',
      `--option=directory=["${site}", "{board}", "{thread}"]`,
    ];

    await test.step(`gallery-dl downloads /${name}/ as 4chan’s, and with every file as vichan’s`, async () => {
      expectFiles(await repointed([...options('4chan'), `https://boards.4chan.org/${name}/`]), '4chan', firstFile);
      const links = threads.map(({ no }) => `vichan:${node.apiUrl}/${name}/res/${no}.html`);
      expectFiles(await python([...options('vichan'), ...links]), 'vichan', ({ files }) => files);
    });
  }
});
