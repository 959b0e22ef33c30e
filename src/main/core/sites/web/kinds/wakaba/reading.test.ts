import { expect, test } from 'vitest';
import { parseAddress } from '#shared/links/parse-address';
import { POSTS, setUp } from '#support/unit/test-site';

// What pages need of the board's readers, beyond the contract of every kind.

const SHORTENED = 'Fir<div class="abbrev">Too long.</div>';

/** A site whose index and thread page a test can rewrite separately. */
async function setUpPages() {
  const parts = await setUp('wakaba');
  const { server } = parts;
  const serve = (pattern: RegExp, change: (html: string) => string, posts = POSTS, headers = {}) => {
    const html = change(server.manner.renderThread(server.threadJson(posts)));
    server.intercept = (path, response) => pattern.test(path) && (response.writeHead(200, headers).end(html), true);
  };
  return { ...parts, serve };
}

test.each([false, true])('an index’s shortened text never replaces the whole one (saved: %s)', async (isSaved) => {
  const { server, store, site, board, ref, posts, serve } = await setUpPages();
  serve(server.manner.catalog, (html) => html.replace(/First|Third/g, SHORTENED));
  await site.refresh(board);
  expect(posts().map(({ text }) => text)).toEqual(['Fir…', 'Second', 'Fir…']);
  if (isSaved) store.saved.add(store.saved.idOf(ref)!, 'none');
  await site.refresh(ref);
  serve(server.manner.catalog, (html) => html.replace(/First|Third/g, SHORTENED), [...POSTS, { no: 13, com: 'New' }]);
  await site.refresh(board);
  expect(posts().map(({ text }) => text)).toEqual(['First', 'Second', 'Third', 'New']);
});

test('the index names the board, and its marks outlast a thread page that has none', async () => {
  const { server, store, site, board, ref, serve } = await setUpPages();
  serve(server.manner.catalog, (html) => html.replace('</label>', '<img src="sticky.gif"><img src="locked.gif">'));
  await site.refresh(board);
  await site.refresh(ref);
  expect(store.boards.get(board)?.details?.title).toBe('/g/ – Green tea');
  expect(store.threads.thread(ref)).toMatchObject({ pinned: true, locked: true });
  server.intercept = () => false;
  await site.refresh(board);
  expect(store.threads.thread(ref)).toMatchObject({ pinned: false, locked: false });
});

test('a saved thread learns its zone from its first picture, and keeps it after that is removed', async () => {
  const { server, store, site, ref, posts, save, serve } = await setUpPages();
  const inMoscow = (html: string) => html.replaceAll('14(Tue)22:13', '15(Wed)01:13');
  const hours = () => posts().map(({ timestamp }) => new Date(timestamp * 1000).getUTCHours());
  serve(server.manner.thread, inMoscow, [{ no: 10 }]);
  await save();
  expect(hours()).toEqual([1]);
  serve(server.manner.thread, inMoscow, [{ no: 10 }, { no: 11, files: 1 }]);
  await site.refresh(ref);
  expect(hours()).toEqual([22, 22]);
  serve(server.manner.thread, inMoscow, [{ no: 10 }, { no: 11, files: 'deleted' }, { no: 12 }]);
  await site.refresh(ref);
  expect([hours(), store.threads.thread(ref)!.gone]).toEqual([[22, 22, 22], false]);
});

test('a thread page from earlier in the same minute does not delete the reply that the index shows', async () => {
  const { server, site, board, ref, summary, serve } = await setUpPages();
  await site.refresh(board);
  serve(server.manner.thread, (html) => html, POSTS.slice(0, 2), { 'last-modified': 'Tue, 14 Nov 2023 22:13:31 GMT' });
  await site.refresh(ref);
  expect(summary().at(-1)).toEqual(['Third', 0]);
});

test('a board at the root of its host is read under the name “_”', async () => {
  const { server, site, serve, store } = await setUpPages();
  const board = { site: site.id, board: '_' };
  const ref = { ...board, thread: '10' };
  serve(/^\/(?:res\/10\.html)?$/, (html) => html.replaceAll('"/g/', '"/'));
  await site.refresh(board);
  await site.refresh(ref);
  expect(store.threads.view(ref).posts[1]!.files[0]!.url).toBe(`${server.url}/src/1700000000011.png`);
  expect([site.link(board), site.link(ref, '11')].map((link) => [link, parseAddress(link).place])).toEqual([
    [`${server.url}/wakaba.html`, { view: 'index', page: 1, ...board }],
    [`${server.url}/res/10.html#11`, { view: 'thread', ...ref }],
  ]);
});

test.each(['wakaba.html', 'board.html'])('%s is a board’s first page', (name) => {
  expect(parseAddress(`https://tea.test/b/${name}`).place).toEqual({
    view: 'index',
    page: 1,
    site: 'tea.test',
    board: 'b',
  });
});
