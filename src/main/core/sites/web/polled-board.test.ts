import { describe, expect, test } from 'vitest';
import { SITE_KINDS } from '#shared/model/site';
import { POSTS, setUp, until } from '#support/unit/test-site';

const NUMBERS = Array.from({ length: 12 }, (_, index) => 100 + index * 10);

/** Resolves once the board's list has been asked for this many more times. */
function rounds(server, count: number) {
  const lists = () => server.asked(server.manner.list).length + server.asked(server.manner.catalog).length;
  const from = lists();
  return until(() => expect(lists()).toBeGreaterThan(from + count));
}

describe.each(SITE_KINDS)('%s', (kind) => {
  test('a saged reply and a deleted one are noticed in the list', async () => {
    const { server, store, site, ref, summary, save } = await setUp(kind);
    await save();
    site.follow(ref);
    await rounds(server, 6);
    server.set(10, [...POSTS, { no: 13, com: 'Quietly', email: 'sage' }]);
    await until(() => expect(store.threads.byId(ref, '13')?.post.text).toBe('Quietly'));
    await rounds(server, 6);
    server.set(10, POSTS);
    await until(() => expect(summary().at(-1)).toEqual(['Quietly', 0, 'removed']));
  });

  test('a board’s tab in the background learns of a new thread, and reads no thread', async () => {
    const { server, store, site, board } = await setUp(kind);
    site.follow(board, 'tab');
    await until(() => expect(store.threads.bumpOrder(board)).toEqual(['10']));
    server.set(20, [{ no: 20, com: 'Newer' }]);
    await until(() => expect(store.threads.bumpOrder(board)).toContain('20'));
    expect(site.listOrder?.('g')).toEqual(['20', '10']);
    expect(server.asked(server.manner.thread)).toEqual([]);
  });

  test('a file that is deleted in the thread on the screen is noticed', async () => {
    const { server, site, ref, summary } = await setUp(kind);
    site.follow(ref, 'viewed');
    await until(() => expect(summary()[1]).toEqual(['Second', 1]));
    await rounds(server, 6);
    server.set(10, [POSTS[0], { ...POSTS[1], files: 'deleted' }, POSTS[2]]);
    await until(() => expect(summary()[1]).toEqual(['Second', 0]));
  });

  test.each(['saved board', 'watched threads'])('with a %s, a start asks only for what has changed', async (what) => {
    const { server, store, sites, site, board, start } = await setUp(kind);
    server.set(10, []);
    for (const no of NUMBERS) server.set(no, [{ no }]);
    if (what === 'saved board') store.savedBoards.set(store.boards.ensure(board), 'none');
    const targets = what === 'saved board' ? [board] : NUMBERS.map((no) => ({ ...board, thread: String(no) }));
    for (const target of targets) site.follow(target);
    await until(() => expect(store.threads.standings(board).filter(({ listedAs }) => listedAs)).toHaveLength(12));
    sites.stop();

    const threadsAskedAtStart = async () => {
      server.requests.length = 0;
      const again = start();
      for (const target of targets) again.get(site.id)!.follow(target);
      await rounds(server, 12);
      again.stop();
      return server.requests.flatMap(({ path }) => server.manner.thread.exec(path)?.[1] ?? []);
    };
    expect(await threadsAskedAtStart()).toEqual([]);
    server.set(150, [{ no: 150 }, { no: 151 }]);
    expect(await threadsAskedAtStart()).toEqual(['150']);
  });
});

test('what the user looks at goes before a board that is being saved', async () => {
  const { server, store, site, board, ref, loader, posts } = await setUp('4chan', { request: 30, list: 60_000 });
  await site.refresh(ref);
  for (let no = 1000; no < 1150; no++) server.set(no, [{ no }]);
  store.savedBoards.set(store.boards.ensure(board), 'none');
  site.follow(board);
  await until(() => expect(server.asked(/thread\/1\d{3}\./).length).toBeGreaterThan(1));
  const [queued, shown] = posts().map(({ files }) => files[0]?.id);
  const background = loader.load(queued, 'file', true);

  site.follow({ ...board, board: 'v' }, 'viewed');
  site.follow({ ...board, board: 'w', thread: '7' }, 'viewed');
  site.follow({ ...board, thread: '1000' }, 'passive');
  await Promise.all([loader.load(shown, 'preview'), loader.load(queued), background]);
  for (const path of [/^\/v\/catalog/, /^\/w\/thread\/7/, /thread\/1000\./])
    await until(() => expect(server.asked(path)).not.toEqual([]));
  // The catalog lists thread 1000 last, so in turn it would come after the 149 others.
  expect(server.requests.findIndex(({ path }) => path.includes('/1000.'))).toBeLessThan(100);
  expect(
    server.requests.findLastIndex(({ path }) => /^\/[vw]\/(catalog|thread\/)|\.(png|jpg)$/.test(path)),
  ).toBeLessThan(100);
});

test('a thread whose copy lags behind the list is asked for again, but not for ever', async () => {
  const { server, site, ref, posts, answerThread, send } = await setUp('vichan');
  answerThread(send(server.threadJson(POSTS.slice(0, 2))));
  site.follow(ref);
  await until(() => expect(server.asked(server.manner.thread)).toHaveLength(3));
  await rounds(server, 12);
  expect([server.asked(server.manner.thread).length, posts().length]).toEqual([3, 2]);
});

test('a deleted file, which vichan’s catalog does not show, is found by a later check of a watched thread', async () => {
  const { server, site, ref, summary } = await setUp('vichan', { recheck: 200 });
  site.follow(ref);
  await until(() => expect(summary()[1]).toEqual(['Second', 1]));
  server.set(10, [POSTS[0], { ...POSTS[1], files: 'deleted' }, POSTS[2]]);
  await until(() => expect(summary()[1]).toEqual(['Second', 0]));
});

describe('archive.json', () => {
  test('it lists the archived threads, the newest first, and a board that has none lists none', async () => {
    const { server, site, board } = await setUp('4chan');
    for (const no of [5, 30, 7]) server.set(no, [{ no, archived: 1 }]);
    expect(await site.listArchive(board)).toEqual(['30', '7', '5']);
    expect(await site.listArchive(board)).toEqual(['30', '7', '5']);
    expect(server.asked(/archive/)).toEqual([200, 304]);
    expect(await site.listArchive({ ...board, board: 'b' })).toEqual([]);
    server.intercept = (_, response) => (response.end('{"error":1}'), true);
    await expect(site.listArchive(board)).rejects.toThrow('not a list of archived threads');
  });

  test('a saved board gains the threads that began and ended while it was not read, and no older ones', async () => {
    const { server, store, sites, site, board, start } = await setUp('4chan');
    server.set(5, [{ no: 5, archived: 1 }]);
    store.savedBoards.set(store.boards.ensure(board), 'none');
    await site.refresh(board);
    await site.refreshThreads(board, ['10']);
    sites.stop();
    server.set(20, [
      { no: 20, archived: 1 },
      { no: 21, com: 'Overnight' },
    ]);
    start().get(site.id)!.follow(board);
    await until(() => expect(store.threads.byId(board, '21')?.post.text).toBe('Overnight'));
    expect(
      store.saved
        .all(board)
        .map(({ thread }) => thread)
        .sort(),
    ).toEqual(['10', '20']);
  });
});

test('a link to a thread on vichan has its slug, without which the site has no page', async () => {
  const { server, site, ref } = await setUp('vichan');
  server.set(10, [{ no: 10, semantic_url: 'чай/../x' }]);
  await site.refresh(ref);
  expect(site.link(ref, '11')).toBe(`${server.url}/g/res/10-%D1%87%D0%B0%D0%B9%2F..%2Fx.html#11`);
});

test.each([200, 403, 404])(
  'a Wakaba whose folder answers %d with no board is read from wakaba.html',
  async (status) => {
    const { server, store, site, board, start } = await setUp('wakaba');
    server.intercept = (path, response) => {
      if (path === '/g/') response.writeHead(status).end('<h1>Index of /g</h1>');
      if (path === '/g/wakaba.html')
        response.end(server.manner.renderBoard('/g/', [{ posts: server.threadJson(POSTS) }]));
      return response.writableEnded;
    };
    for (const each of [site, start().get(site.id)!]) await each.refresh(board);
    expect(store.threads.listed(board).map(({ op }) => op.text)).toEqual(['First']);
    expect(server.requests.map(({ path }) => path)).toEqual(['/g/', '/g/wakaba.html', '/g/wakaba.html']);
  },
);

test('a board that a command has read first gets its title when it is opened', async () => {
  const { store, site, board } = await setUp('4chan');
  await site.refresh(board);
  site.follow(board, 'viewed');
  await until(() => expect(store.boards.get(board)?.details?.title).toBe('/g/ – Green tea'));
});
