import { hash } from 'node:crypto';
import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import sharp from 'sharp';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { FIVECHAN } from '#shared/model/refs';
import { blockFile, deleteSaved } from '../removal';
import { BOARD, madeUpPost, refOf } from '#support/unit/library';
import { mediaIdOf } from '../../store/media-index';
import { base32 } from './file-digests';
import { TestApi } from '#support/unit/chan-api';

const LISTS = ['/b/threads.json', '/b/catalog.json', '/b/1.json', '/b/archive.json'];
const VIEWS = [...LISTS, '/b/thread/1.json', '/b/thread/1'];

let api: TestApi;
beforeEach(async () => void (api = await new TestApi().start()));
afterEach(() => api.end());

const json = async (path: string) => JSON.parse(await api.text(path));
const bytesAt = async (path: string) => Buffer.from(await (await api.get(path)).arrayBuffer());
const numbers = (posts: { no: number }[]) => posts.map(({ no }) => no);
const everything = async () => (await Promise.all(VIEWS.map((path) => api.text(path)))).join('\n');
const dateOf = async (path: string) =>
  (await fetch(api.url + path, { method: 'HEAD' })).headers.get('last-modified') ?? '';

describe('what is saved', () => {
  it('is listed in pages, in bump order, and nothing else is', async () => {
    const replies = Array.from({ length: 7 }, (_, index) => madeUpPost(101 + index, `reply ${index}`));
    for (let number = 1; number <= 15; number++) api.save(madeUpPost(number, 'older'));
    api.save(madeUpPost(100, '>green <b>', { subject: 'a & b' }), replies);
    api.store.threadWriter.gone(api.store.boards.ensure(BOARD), 'p3');
    api.store.saved.remove(api.save(madeUpPost(50, 'only cached')));

    expect((await json('/boards.json')).boards).toMatchObject([{ board: 'b', pages: 2, per_page: 15, source: BOARD }]);
    const [first, second] = await json('/b/threads.json');
    expect(first.threads[0]).toEqual({ no: 100, replies: 7, last_modified: expect.any(Number) });
    expect(second).toMatchObject({ page: 2, threads: [{ no: 1 }] });
    const [op] = (await json('/b/catalog.json'))[0].threads;
    expect(op).toMatchObject({
      sub: 'a &amp; b',
      com: '<span class="quote">&gt;green &lt;b&gt;</span>',
      omitted_posts: 2,
    });
    expect(numbers(op.last_replies)).toEqual([103, 104, 105, 106, 107]);
    expect(numbers((await json('/b/1.json')).threads[0].posts)).toEqual([100, 103, 104, 105, 106, 107]);
    expect(await json('/b/archive.json')).toEqual([3]);
    expect((await json('/b/thread/3.json')).posts).toMatchObject([{ resto: 0, archived: 1, closed: 1 }]);
    expect(await json('/b/post/102.json')).toMatchObject({ no: 102, resto: 100, board: 'b', com: 'reply 1' });
    expect(await api.text('/b/thread/100')).toContain('&gt;green &lt;b&gt;');
    for (const path of [
      '/b/0.json',
      '/b/3.json',
      '/b/thread/101.json',
      '/b/thread/50.json',
      '/b/post/50.json',
      '/c/1.json',
    ])
      expect(await api.status(path), path).toBe(404);
  });

  it('has its files at 4chan’s paths, with hashes that fit', async () => {
    const [whole, small] = [await api.picture('cup.png'), await api.picture('pot.png', true)];
    const absent = { ...whole.record, url: 'https://pictures.test/absent.webm', name: 'absent.webm' };
    api.save(madeUpPost(1, '', { files: [whole.record, small.record, absent] }));
    const post = await json('/b/post/1.json');
    const thumbnail = await bytesAt(`/b/${post.tim}s.jpg`);
    expect(await bytesAt(`/b/${post.tim}${post.ext}`)).toEqual(whole.bytes);
    expect(await sharp(thumbnail).metadata()).toMatchObject({ format: 'jpeg', width: post.tn_w });
    expect(post).toMatchObject({
      filename: 'cup',
      md5: hash('md5', whole.bytes, 'base64'),
      file_sha256: base32(hash('sha256', whole.bytes)),
      thumbnail_sha256: base32(hash('sha256', thumbnail)),
      extra_files: [{ ext: '.png' }, { ext: '.webm' }],
    });
    expect(base32(Buffer.from('foobar').toString('hex'))).toBe('MZXW6YTBOI');
    const [{ tim: second }, { tim: third }] = post.extra_files;
    const paths = [`${second}s.jpg`, `${second}.png`, `${third}.webm`, `${third}s.jpg`, `${post.tim}.html`];
    expect(await Promise.all(paths.map((path) => api.status(`/b/${path}`)))).toEqual([200, 404, 404, 404, 404]);
    const part = await api.get(`/b/${post.tim}.png`, { range: 'bytes=1-3' });
    expect([part.status, part.headers.get('content-type'), await part.text()]).toEqual([206, 'image/png', 'PNG']);
    for (const page of ['/b/thread/1.html', '/b/thread/1/', '/b/thread/1/any-slug']) {
      const [, ...links] = /<a href="([^"]+)"><img src="([^"]+)"/.exec(await api.text(page)) ?? [];
      const linked = await Promise.all(links.map((link) => bytesAt(new URL(link, api.url + page).pathname)));
      expect(linked, page).toEqual([whole.bytes, thumbnail]);
    }
  });

  it('gives a video whose thumbnail alone is stored its own extension and size', async () => {
    const { record } = await api.picture('clip.webm', true);
    api.save(madeUpPost(1, '', { files: [{ ...record, kind: 'video', width: 1280, height: 720 }] }));
    const post = await json('/b/post/1.json');
    expect(post).toMatchObject({ ext: '.webm', w: 1280, h: 720 });
    expect([await api.status(`/b/${post.tim}s.jpg`), await api.status(`/b/${post.tim}.webm`)]).toEqual([200, 404]);
  });

  it('keeps each tim apart and for good, and a site’s own where there is one', async () => {
    const [{ record }, named] = [await api.picture('a.png'), await api.picture('1546293948883.png')];
    const at = (number: number) => madeUpPost(number, '', { timestamp: 2 ** 40, files: [record] });
    const posts = [at(2), at(1_000_002), madeUpPost(1_000_003, '', { files: [named.record] })];
    const tims = async () => (await json('/b/thread/1.json')).posts.slice(1).map(({ tim }: { tim: number }) => tim);
    api.save(madeUpPost(1, ''), posts);
    expect(await bytesAt('/b/1546293948883.png')).toEqual(named.bytes);
    const before = await tims();
    expect(new Set(before.filter(Number.isSafeInteger)).size).toBe(3);

    deleteSaved(api, refOf('p1'));
    api.save(madeUpPost(1, ''), posts.slice(1));
    await api.start();
    expect(await tims()).toEqual(before.slice(1));
  });

  it('means the later post by a number that was handed out twice', async () => {
    api.save(madeUpPost(1, 'purged', { id: 'earlier', timestamp: 5 }));
    api.save(madeUpPost(1, 'later'), [madeUpPost(2, 'purged', { id: 'first', timestamp: 6 }), madeUpPost(2, 'later')]);
    expect(await everything()).not.toContain('purged');
    expect(numbers((await json('/b/thread/1.json')).posts)).toEqual([1, 2]);
  });

  it('has short board names, which stay', async () => {
    const fivechan = (last: string) => ({ site: FIVECHAN, board: `12D3KooW${last.repeat(44)}` });
    const names = async () => (await json('/boards.json')).boards.map(({ board }: { board: string }) => board);
    api.store.directory.setAlias('g', fivechan('a').board);
    api.store.boards.ensure(fivechan('a'));
    api.store.boards.setDetails(fivechan('b'), { title: ' Thé & Cakes!', rules: [] });
    api.store.boards.setDetails(fivechan('c'), { title: fivechan('c').board, rules: [] });
    const others = ['g', '日本'].map((board) => ({ site: 'example.org', board }));
    for (const board of [...['a', 'b', 'c'].map(fivechan), ...others]) api.save(madeUpPost(1, board.site), [], board);
    const before = await names();
    expect(before.join(' ')).toMatch(/^g thecakes[\da-f]{4} board[\da-f]{4} g[\da-f]{4} board[\da-f]{4}$/);

    api.store.directory.setAlias('g', fivechan('b').board);
    api.store.boards.setDetails(fivechan('b'), { title: 'Renamed', rules: [] });
    await api.start();
    expect(await names()).toEqual(before);
    expect(await json(`/${before[3]}/post/1.json`)).toMatchObject({ com: 'example.org' });
  });

  it('counts the replies of threads far down without what was hidden', async () => {
    const { record } = await api.picture('a.png');
    api.save(
      madeUpPost(1, ''),
      [2, 3, 4].map((number) => madeUpPost(number, '', { files: [record] })),
    );
    api.store.db.transaction(() => {
      for (let number = 10; number < 160; number++) api.save(madeUpPost(number, ''));
    });
    const last = async () => (await json('/b/catalog.json'))[10].threads;
    expect(await last()).toMatchObject([{ no: 1, replies: 3, images: 3 }]);
    api.store.hidden.set(BOARD, 'p2', 'post', true);
    api.store.hidden.set(BOARD, 'p3', 'file', true);
    expect(await last()).toMatchObject([{ no: 1, replies: 2, images: 1 }]);
  });
});

describe('what the user hid', () => {
  const FILE = mediaIdOf('https://pictures.test/b/secret-file.png');
  const BOTH = ['secret-text', 'secret-file'];
  const WAYS: [string, () => unknown, string[]][] = [
    ['a post', () => api.store.hidden.set(BOARD, 'p2', 'post', true), BOTH],
    ['its text', () => api.store.hidden.set(BOARD, 'p2', 'text', true), ['secret-text']],
    ['its file', () => api.store.hidden.set(BOARD, 'p2', 'file', true), ['secret-file']],
    ['a blocked file', () => blockFile(api, FILE), ['secret-file']],
    ['by a word', () => api.filter('word', 'secret-text'), BOTH],
    ['by a hash', () => api.filter('file', api.store.media.file(FILE)?.hash ?? ''), BOTH],
    ['with its replies', () => api.filter('post', 'p2', { withReplies: true }), [...BOTH, 'secret-answer']],
  ];
  let media: string[];

  beforeEach(async () => {
    const files = [(await api.picture('secret-file.png')).record];
    api.save(madeUpPost(1, 'opening'), [madeUpPost(2, 'secret-text', { files }), madeUpPost(3, '>>2 secret-answer')]);
    const { tim } = await json('/b/post/2.json');
    media = [`/b/${tim}.png`, `/b/${tim}s.jpg`];
  });

  it.each(WAYS)('is gone at once, and changes the dates: %s', async (_, hide, gone) => {
    const secrets = async () => {
      const text = (await everything()) + (await (await api.get('/b/post/2.json')).text());
      return [...BOTH, 'secret-answer'].filter((secret) => !text.includes(secret));
    };
    const paths = [...VIEWS, '/b/post/1.json', ...media];
    expect(await secrets()).toEqual([]);
    const dates = await Promise.all(paths.map(dateOf));
    const statuses = () =>
      Promise.all(paths.map((path, at) => api.status(path, { 'if-modified-since': dates[at] ?? '' })));
    expect(await statuses()).toEqual(paths.map(() => 304));
    hide();
    expect(await statuses()).toEqual(
      paths.map((path) => (media.includes(path) && gone.includes('secret-file') ? 404 : 200)),
    );
    expect(await secrets()).toEqual(gone);
    const [{ threads }] = await json('/b/threads.json');
    expect(threads[0].last_modified * 1000).toBe(Date.parse(await dateOf('/b/thread/1.json')));
    expect(threads[0].replies).toBe((await json('/b/thread/1.json')).posts.length - 1);
  });

  it('takes a thread with its opening post, until that is undone', async () => {
    const paths = ['/b/thread/1.json', '/b/thread/1', '/b/post/3.json', ...media];
    const state = async () => [
      ...new Set(await Promise.all(paths.map((path) => api.status(path)))),
      (await json('/b/catalog.json'))[0].threads.length,
    ];
    api.store.hidden.set(BOARD, 'p1', 'post', true);
    expect(await state()).toEqual([404, 0]);
    api.store.hidden.set(BOARD, 'p1', 'post', false);
    api.filter('word', 'opening', { action: 'highlight' });
    api.filter('word', 'opening', { board: { ...BOARD, board: 'other' } });
    expect(await state()).toEqual([200, 1]);
    const id = api.filter('regex', '^open');
    expect(await state()).toEqual([404, 0]);
    api.filters.remove(id);
    expect(await state()).toEqual([200, 1]);
  });
});

describe('a request', () => {
  beforeEach(() => void api.save(madeUpPost(1, 'opening')));

  it('gets 304 until its own thread changes, across a restart', async () => {
    const since = { 'if-modified-since': await dateOf('/b/thread/1.json') };
    api.save(madeUpPost(5, 'another thread'));
    await api.start();
    expect(await api.status('/b/thread/1.json', since)).toBe(304);
    for (const date of ['nonsense', new Date(0).toUTCString(), new Date(Date.now() + 3_600_000).toUTCString()])
      expect(await api.status('/b/thread/1.json', { 'if-modified-since': date }), date).toBe(200);
    api.save(madeUpPost(1, 'opening'), [madeUpPost(2, 'new')]);
    expect(await api.status('/b/thread/1.json', since)).toBe(200);
  });

  it('can only read, and not from another site', async () => {
    const posted = await fetch(`${api.url}/b/1.json`, { method: 'POST' });
    expect([posted.status, posted.headers.get('allow')]).toEqual([405, 'GET, HEAD']);
    const { headers } = await api.get('/b/1.json', { origin: 'https://example.test' });
    expect([headers.get('access-control-allow-origin'), headers.get('x-content-type-options')]).toEqual([
      null,
      'nosniff',
    ]);
    const request = get(`${api.url}/b/1.json`, { headers: { host: 'example.test' } });
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    expect(response.resume().statusCode).toBe(403);
  });

  it('for a wrong path is told so', async () => {
    for (const path of ['/b', '/b/%', '/b/..%2Ffiveleaf.sqlite', '/b/thread/9999999999999999.json', '/b/0s.jpg']) {
      const response = await api.get(path);
      expect([response.status, await response.json()], path).toEqual([
        404,
        { error: expect.stringContaining('no such') },
      ]);
    }
    expect(api.logged).toEqual([]);
  });
});
