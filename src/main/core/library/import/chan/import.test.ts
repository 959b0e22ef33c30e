import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { afterEach, describe, expect, it } from 'vitest';
import { ZipFile } from 'yazl';
import type { ThreadRef } from '#shared/model/refs';
import { mediaIdOf } from '../../../store/media-index';
import { exportThread } from '../../export';
import { chanFile, chanPost, writeTree } from '#support/unit/chan-json';
import { noisyPicture, TestLibrary, withPicture } from '#support/unit/library';
import { withWebSites } from '#support/unit/web-sites';
import { importThreads } from '..';

const libraries: TestLibrary[] = [];
afterEach(() => libraries.splice(0).forEach((library) => library.remove()));

function setUp() {
  const base = new TestLibrary();
  libraries.push(base);
  const { store } = base;
  const { parts, webSites } = withWebSites(base);
  const at = (name: string) => path.join(base.folder, 'in', name);
  return {
    base,
    parts,
    store,
    webSites,
    at,
    write: (tree: Parameters<typeof writeTree>[1]) => writeTree(at(''), tree),
    run: (name: string, board?: string) => importThreads(parts, at(name), { board }),
    texts: (ref: ThreadRef) => store.threads.view(ref).posts.map(({ text }) => text),
    stored: (ref: ThreadRef) => store.threads.view(ref).posts.map((post) => post.files[0]?.stored),
  };
}

const [picture, small] = [await noisyPicture(20), await noisyPicture(8)];
const REF = { site: '4chan.org', board: 'g', thread: '100' };
const STAND_IN = { site: 'imported.invalid', board: 'unknown', thread: '100' };
const THREAD = 'archive/4chan/g/100';
const posts = [chanPost(100, 0, 'first', chanFile(11, picture)), chanPost(101, 100, 'second')];
const TREE = { [`${THREAD}/100.json`]: { posts }, [`${THREAD}/images/11.png`]: picture };

it('leaves out only the post whose record in an export is nested without end', async () => {
  const [from, to] = [setUp(), setUp()];
  from.write(TREE);
  await from.run('archive');
  await exportThread(from.parts, REF, to.at('export'), false);
  const manifest = JSON.parse(readFileSync(to.at('export/manifest.json'), 'utf8'));
  manifest.posts[1].record = 'nested';
  const nested = '['.repeat(20_000) + ']'.repeat(20_000);
  to.write({ 'export/manifest.json': JSON.stringify(manifest).replace('"nested"', nested) });
  expect(await to.run('export')).toMatchObject({ posts: 1, rejected: [expect.stringContaining('No.101')] });
});

describe('a BASC-Archiver folder', () => {
  it.each(['', 'archive', 'archive/4chan', 'archive/4chan/g', THREAD, `${THREAD}/100.json`])(
    'is imported from “%s”',
    async (level) => {
      const { write, run, texts, stored, webSites } = setUp();
      write(TREE);
      expect(await run(level)).toMatchObject({ threads: [REF], posts: 2, unsignedPosts: 2, rejected: [] });
      expect(texts(REF)).toEqual(['first', 'second']);
      expect(stored(REF)[0]).toMatchObject({ bytes: picture.length, unproven: true });
      expect(webSites.added()).toEqual([]);
    },
  );

  it.each([
    ['a.zip', `${THREAD}/`],
    ['a.zip', 'g/100/'],
    ['g.zip', '100/'],
    ['4chan/g/a.zip', '100/'],
    ['4chan/g/100.zip', ''],
  ])('is imported from %s that holds “%s”', async (name, prefix) => {
    const { write, run, stored } = setUp();
    const zip = new ZipFile();
    zip.addBuffer(Buffer.from(JSON.stringify({ posts })), `${prefix}100.json`);
    zip.addBuffer(picture, `${prefix}img/11.png`);
    zip.end();
    write({ [name]: await buffer(zip.outputStream) });
    expect((await run(name)).threads).toEqual([REF]);
    expect(stored(REF)[0]?.bytes).toBe(picture.length);
  });

  it('loses only what is no file at all, and falls back on thumbnails that are pictures', async () => {
    const { write, run, store } = setUp();
    const cut = picture.subarray(0, 200);
    write({
      [`${THREAD}/100.json`]: {
        posts: [
          ...[0, 1, 2].map((index) => chanPost(100 + index, index && 100, '', chanFile(index + 1, picture))),
          chanPost(103, 100, '', { tim: 4, ext: '.png' }),
          { no: 'x' },
        ],
      },
      [`${THREAD}/images/1.png`]: '',
      [`${THREAD}/thumbs/1s.jpg`]: small,
      [`${THREAD}/images/2.png`]: Buffer.from(picture).fill(0, 100, 101).fill(1, 101, 104),
      [`${THREAD}/images/3.png`]: '<html>503</html>',
      [`${THREAD}/thumbs/3s.jpg`]: '<html>503</html>',
      [`${THREAD}/images/4.png`]: cut,
      'archive/4chan/g/099/099.json': '{"posts": [',
    });
    const { threads, rejected } = await run('archive');
    expect(threads).toEqual([REF]);
    expect(rejected).toEqual(
      [/099.json.*cut short/, /1.png.*empty/, /3.png.*error page/, /3s.jpg/, /1 post/].map((line) =>
        expect.stringMatching(line),
      ),
    );
    const kept = store.threads.view(REF).posts.map(({ files: [file] }) => file?.stored ?? file?.opaque);
    expect(kept).toMatchObject([{ thumbnailOnly: true }, { differs: 'import' }, undefined, { bytes: cut.length }]);
  });

  it('reads nothing outside itself', async () => {
    const { write, run, at, base } = setUp();
    write({
      'private.png': picture,
      'other.json': { posts: [chanPost(7, 0, 'private')] },
      [`${THREAD}/100.json`]: {
        posts: [posts[0], chanPost(101, 100, '', chanFile('../../../../../private', picture))],
      },
      [`${THREAD}/images/orphan.png`]: picture,
    });
    symlinkSync(at('private.png'), at(`${THREAD}/images/11.png`));
    symlinkSync(at('other.json'), at('archive/7.json'));
    symlinkSync(at(''), at('archive/up'));
    expect(await run('archive')).toMatchObject({
      threads: [REF],
      rejected: [expect.stringContaining('leads out'), expect.stringContaining('leads out')],
    });
    expect(base.filesOnDisk()).toEqual([]);
  });

  it('changes nothing the second time, only adds later, and asks an added site for nothing', async () => {
    const { write, run, store, texts, webSites } = setUp();
    webSites.add({ url: '4chan.org', kind: '4chan', mediaUrl: 'http://127.0.0.1:1' });
    write({ ...TREE, [`${THREAD}/100.json`]: { posts: [...posts, chanPost(102, 100, 'third', chanFile(12, small))] } });
    const dump = () =>
      ['posts', 'attachments', 'media_ids', 'downloads', 'saved_threads'].map((table) =>
        // Revisions may differ: a new one only makes the API read the thread again.
        store.db.all<object>(`SELECT * FROM ${table}`).map((row) => ({ ...row, revision: undefined })),
      );
    await run('archive');
    const before = dump();
    await run('archive');
    expect(dump()).toEqual(before);
    write({
      [`${THREAD}/100.json`]: { posts: [posts[0], chanPost(101, 100, 'edited'), chanPost(103, 100, 'fourth')] },
    });
    await run('archive');
    expect(texts(REF)).toEqual(['first', 'second', 'third', 'fourth']);
    expect(store.threads.thread(REF)).toMatchObject({
      replyCount: 3,
      op: { files: [{ url: 'http://127.0.0.1:1/g/11.png' }] },
    });
    expect([store.saved.followed(), store.savedMedia.due(10)]).toEqual([[], []]);
  });
});

describe('bare JSON', () => {
  const quoting = (href: string, text: string) => [chanPost(100, 0, `<a href="${href}" class="quotelink">${text}</a>`)];

  it.each([
    ['the given board', 'a.json', [chanPost(100, 0, '', { board: 'v' })], 'https://boards.4chan.org/g/catalog', REF],
    ['Mitsuba’s field', 'a.json', [chanPost(100, 0, '', { board: 'g' })], undefined, REF],
    ['a quote', 'a.json', quoting('/g/thread/5#p6', '&gt;&gt;6'), undefined, REF],
    ['no quote of another board', 'a.json', quoting('/v/thread/5#p6', '&gt;&gt;&gt;/v/6'), undefined, STAND_IN],
    ['a mirror’s path', 'g/thread/100.json', posts, undefined, REF],
    ['vichan’s path', 'λ/res/100.json', [chanPost(100, 0, '', { locked: 0 })], undefined, { ...STAND_IN, board: 'λ' }],
    ['nothing', 'thread.json', posts, undefined, STAND_IN],
  ])('is placed by %s', async (_, name, thread, board, ref) => {
    const { write, run } = setUp();
    write({ [name]: { posts: thread } });
    expect((await run(name, board)).threads).toEqual([ref]);
  });

  it('puts all of an index page on the board that one thread names, and reads times in milliseconds', async () => {
    const { write, run, store } = setUp();
    const threads = [
      { posts: [chanPost(50, 0, '', { time: 1_500_000_000_000 })] },
      { posts: quoting('/g/thread/5', '&gt;&gt;5') },
    ];
    write({ 'index.json': { threads } });
    expect((await run('index.json')).threads).toEqual([{ ...REF, thread: '50' }, REF]);
    expect(store.threads.thread({ ...REF, thread: '50' })?.op.timestamp).toBe(1_500_000_000);
  });

  it('keeps apart threads that share numbers', async () => {
    const { write, run, texts } = setUp();
    write({
      'a.json': { posts },
      'b.json': { posts: [chanPost(100, 0, 'another')] },
      'c.json': { posts: [chanPost(99, 0, 'a third'), chanPost(101, 99, 'its reply')] },
    });
    const { threads } = await run('');
    expect(threads.map(texts)).toEqual([['first', 'second'], ['another'], ['a third', 'its reply']]);
    expect((await run('')).threads).toEqual(threads);
    await run('a.json', '4chan.org/g');
    expect((await run('b.json', '4chan.org/g')).warnings).toEqual([expect.stringContaining('reads differently')]);
    await expect(run('c.json', '4chan.org/g')).rejects.toThrow('Other posts are stored');
  });

  it('takes an index page’s threads as incomplete, until the rest comes', async () => {
    const { write, run, store } = setUp();
    write({
      'index.json': {
        threads: [{ posts: [chanPost(100, 0, 'first', { replies: 1, omitted_posts: 1 })] }, { posts: [] }],
      },
      'whole.json': { posts },
    });
    expect((await run('index.json')).rejected).toEqual([expect.stringContaining('Thread 2 of index.json')]);
    expect(store.threads.thread(STAND_IN)).toMatchObject({ complete: false, replyCount: 1 });
    for (const name of ['whole.json', 'index.json']) await run(name);
    expect(store.threads.thread(STAND_IN)?.complete).toBe(true);
  });

  it.each([
    [{ boards: [{ board: 'g' }] }, 'list of boards'],
    [[{ page: 1, threads: [{ no: 1, last_modified: 2 }] }], 'list of thread numbers'],
    ['<!doctype html>', 'web page'],
    ['', 'empty'],
  ])('says what %j is', async (content, words) => {
    const { write, run } = setUp();
    write({ upload: content });
    await expect(run('upload')).rejects.toThrow(words);
  });

  it.each(['g', 'tea.bso', '5chan/g', 'https://5chan.app/#/g'])('cannot be put on %s', async (board) => {
    const { write, run } = setUp();
    write({ 'a.json': { posts } });
    await expect(run('a.json', board)).rejects.toThrow('cannot go on a 5chan board');
  });
});

describe('an unsigned export', () => {
  async function exported() {
    const from = setUp();
    from.write(TREE);
    await from.run('archive');
    return exportThread(from.parts, REF, from.at('out'), false);
  }

  it('comes back unsigned, with its files', async () => {
    const { path: out, warnings } = await exported();
    expect(warnings).toEqual([expect.stringContaining('It is unsigned')]);
    const { parts, texts, stored } = setUp();
    expect(await importThreads(parts, out)).toMatchObject({ threads: [REF], unsignedPosts: 2, rejected: [] });
    expect(texts(REF)).toEqual(['first', 'second']);
    expect(stored(REF)[0]).toMatchObject({ bytes: picture.length, unproven: true });
  });

  it.each([
    ['https://files.test', true],
    [`https://gateway.test/ipfs/b${'a'.repeat(58)}`, false],
  ])('cannot supply a signed post’s file at %s', async (host, isPosted) => {
    const manifest = path.join((await exported()).path, 'manifest.json');
    writeFileSync(manifest, readFileSync(manifest, 'utf8').replaceAll('https://i.4cdn.org', host));
    const { parts, base, store } = setUp();
    if (isPosted) base.read(withPicture(1, `${host}/g/11.png`));
    expect((await importThreads(parts, manifest)).rejected).toEqual([expect.stringContaining('cannot supply')]);
    expect(store.media.file(mediaIdOf(`${host}/g/11.png`))).toBeUndefined();
  });
});

const SAMPLES = path.resolve('../shared/samples/chan');

it('loses no text of the recorded samples', async ({ skip }) => {
  skip(!existsSync(SAMPLES), 'Machine limit: the recorded samples are not beside the checkout.');
  type Posts = { posts: { no: number; com?: string }[] };
  const letters = (text: string) => text.replace(/\[\/?(?:code|spoiler)\]|[^\p{L}\p{N}]/gu, '');
  for (const name of readdirSync(SAMPLES).filter((each) => /-thread-|-index-/.test(each))) {
    const { parts, store } = setUp();
    const json = JSON.parse(readFileSync(path.join(SAMPLES, name), 'utf8')) as Posts & { threads?: Posts[] };
    const { threads, rejected } = await importThreads(parts, path.join(SAMPLES, name));
    const read = threads.flatMap((ref) => store.threads.view(ref).posts);
    const sent = (json.threads ?? [json]).flatMap((thread) => thread.posts);
    expect([rejected, read.map(({ number }) => number)]).toEqual([[], sent.map(({ no }) => no)]);
    expect(read.map(({ text }) => letters(text))).toEqual(
      sent.map(({ com = '' }) =>
        letters(
          com
            .replaceAll('&#91;', '[')
            .replaceAll('&#93;', ']')
            .replace(/<[^>]*>|&#?\w+;/g, ''),
        ),
      ),
    );
  }
});
