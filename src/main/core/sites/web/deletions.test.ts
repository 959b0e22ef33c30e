import { describe, expect, test } from 'vitest';
import { SITE_KINDS } from '#shared/model/site';
import { POSTS, setUp, until } from '#support/unit/test-site';

const [FIRST, SECOND, THIRD] = POSTS;
const at = (seconds: number) => ({ 'last-modified': new Date((1_700_000_000 + seconds) * 1000).toUTCString() });

describe.each(SITE_KINDS)('%s', (kind) => {
  test('a deleted newest reply is marked in a saved thread, and dropped from a cached one', async () => {
    const { server, store, site, ref, summary, save } = await setUp(kind);
    await save();
    server.set(10, [FIRST, SECOND]);
    await site.refresh(ref);
    expect(summary().at(-1)).toEqual(['Third', 0, 'removed']);
    store.saved.remove(store.saved.idOf(ref)!);
    server.set(10, [FIRST]);
    await site.refresh(ref);
    await site.refresh(ref);
    expect(summary()).toEqual([['First', 1]]);
  });

  test('with “Honour deletions”, the newest reply and the only reply are dropped', async () => {
    const { server, store, site, ref, summary, save } = await setUp(kind);
    store.settings.set('honourDeletions', true);
    await save();
    for (const left of [[FIRST, SECOND], [FIRST]]) {
      server.set(10, left);
      await site.refresh(ref);
      expect(summary().map(([text]) => text)).toEqual(left.map(({ com }) => com));
    }
  });

  test('a file that is deleted alone is kept and marked, until deletions are honoured', async () => {
    const { server, store, files, site, ref, loader, posts, save } = await setUp(kind);
    await save();
    const { hash } = await loader.load(posts()[1].files[0].id);
    const deleted = [FIRST, { ...SECOND, files: 'deleted' }, THIRD];
    server.set(10, deleted);
    await site.refresh(ref);
    expect(posts().map(({ files: attached }) => attached.map(({ takenDown }) => takenDown))).toEqual([
      [undefined],
      [true],
      [],
    ]);
    expect([posts()[1].removal, files.find(posts()[1].files[0].id)?.hash]).toEqual([undefined, hash]);

    server.set(10, POSTS);
    await site.refresh(ref);
    expect(posts()[1].files[0].takenDown).toBeUndefined();

    store.settings.set('honourDeletions', true);
    server.set(10, deleted);
    await site.refresh(ref);
    expect(posts()[1].files.filter(({ url }) => url)).toEqual([]);
  });
});

test('of a post’s several files, only the deleted one is marked', async () => {
  const { server, site, ref, posts, save, answerThread, send } = await setUp('vichan');
  server.set(10, [{ ...FIRST, files: 3 }]);
  await save();
  const [op] = server.threadJson([{ ...FIRST, files: 3 }]);
  answerThread(send([{ ...op, extra_files: [{ ...op.extra_files[0], ext: 'deleted', tim: '' }, op.extra_files[1]] }]));
  await site.refresh(ref);
  expect(posts()[0].files.map(({ takenDown }) => takenDown)).toEqual([undefined, true, undefined]);
});

test('on a site that dates nothing, the newest reply is deleted once a second copy lacks it', async () => {
  const { server, site, ref, summary, save, answerThread, send } = await setUp('vichan');
  answerThread(send(server.threadJson(POSTS)));
  await save();
  answerThread(send(server.threadJson([FIRST, SECOND])));
  await site.refresh(ref);
  expect(summary().at(-1)).toEqual(['Third', 0]);
  site.follow(ref);
  await until(() => expect(summary().at(-1)).toEqual(['Third', 0, 'removed']));
});

test('a reply that only the catalog has shown is not deleted by copies from before it was posted', async () => {
  const { server, site, board, ref, summary, save, answerThread, send } = await setUp('4chan');
  await save();
  const [op, , , fourth] = server.threadJson([...POSTS, { no: 50, com: 'Fourth' }]);
  server.intercept = (_, response) => (
    response.end(JSON.stringify([{ threads: [{ ...op, last_replies: [fourth] }] }])),
    true
  );
  await site.refresh(board);
  for (const seconds of [20, 30, 40]) {
    answerThread(send(server.threadJson(POSTS), at(seconds)));
    await site.refresh(ref);
    expect(summary().at(-1)).toEqual(['Fourth', 0]);
  }
  answerThread(send(server.threadJson(POSTS), at(60)));
  await site.refresh(ref);
  expect(summary().at(-1)).toEqual(['Fourth', 0, 'removed']);
});

test('a change in the second in which a copy was written is not hidden by a 304', async () => {
  const { server, site, ref, posts } = await setUp('vichan');
  const date = new Date().toUTCString();
  let sent = POSTS.slice(0, 2);
  server.intercept = (_, response) => {
    if (response.req.headers['if-modified-since'] === date) response.writeHead(304).end();
    else
      response.writeHead(200, { date, 'last-modified': date }).end(server.manner.renderThread(server.threadJson(sent)));
    return true;
  };
  await site.refresh(ref);
  sent = POSTS;
  await site.refresh(ref);
  expect(posts()).toHaveLength(3);
});

describe.each([
  ['4chan', { sticky: 1, sticky_cap: 3 }],
  ['vichan', { cyclical: '1' }],
])('a thread on %s that keeps only its latest replies', (kind, cap) => {
  const thread = (numbers: number[], fields: object = cap) => [{ no: 10, ...fields }, ...numbers.map((no) => ({ no }))];
  const replies = (posts) =>
    posts
      .slice(1)
      .map(({ id, removal }) => (removal ? `(${id})` : id))
      .join(' ');

  test.each([false, true])(
    'a saved one keeps those that roll off, unmarked (honouring deletions: %s)',
    async (honour) => {
      const { server, store, site, ref, posts, save } = await setUp(kind);
      store.settings.set('honourDeletions', honour);
      server.set(10, thread([11, 12, 13]));
      await save();
      const after = async (sent) => (server.set(10, sent), await site.refresh(ref), replies(posts()));
      expect(await after(thread([13, 14, 15]))).toBe('11 12 13 14 15');
      // No reply has come, so nothing has pushed the oldest off.
      expect(await after(thread([14, 15]))).toBe(honour ? '11 12 14 15' : '11 12 (13) 14 15');
      expect(await after(thread([15, 16, 17], { archived: 1 }))).toMatch(/^11 12 (\(13\) )?14 15 16 17$/);
    },
  );

  test('a cached one drops them, as the site’s page does', async () => {
    const { server, site, ref, posts } = await setUp(kind);
    for (const numbers of [
      [11, 12, 13],
      [13, 14, 15],
    ]) {
      server.set(10, thread(numbers));
      await site.refresh(ref);
    }
    expect(replies(posts())).toBe('13 14 15');
  });
});

test('the oldest reply of a sticky that is below its cap does not roll off', async () => {
  const { server, site, ref, summary, save } = await setUp('4chan');
  const op = { ...FIRST, sticky_cap: 1000 };
  server.set(10, [op, SECOND, THIRD]);
  await save();
  server.set(10, [op, THIRD, { no: 13 }]);
  await site.refresh(ref);
  expect(summary()[1]).toEqual(['Second', 1, 'removed']);
});
