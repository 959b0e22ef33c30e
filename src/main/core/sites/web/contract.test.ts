import { describe, expect, onTestFinished, test } from 'vitest';
import { parseAddress } from '#shared/links/parse-address';
import { linkPosts } from '#shared/markup/post-links';
import { LIMITS } from '#shared/model/limits';
import { SITE_KINDS } from '#shared/model/site';
import { TestImageboard } from '#support/imageboard';
import { MANNERS } from '#support/imageboards';
import type { Manner } from '#support/imageboards/manner';
import { POSTS, setUp, until } from '#support/unit/test-site';

// What every kind of site has to do. Only the waits are shorter than the real ones.

const kindsWith = (feature: keyof Manner['has']) => SITE_KINDS.filter((kind) => MANNERS[kind].has[feature]);

describe.each(SITE_KINDS)('%s', (kind) => {
  test('the catalog keeps the site’s order, and a thread has its posts, links and files', async () => {
    const { server, store, site, board, ref, posts } = await setUp(kind);
    server.set(10, [
      ...POSTS,
      { no: 13, com: `${server.manner.quote(10, 11)}<br><span class="quote">&gt;yes</span>` },
      { no: 14, files: 'deleted' },
    ]);
    server.set(5, [{ no: 5 }]);
    await site.refresh(board);
    expect(store.threads.listed(board).map(({ op, replyCount }) => [op.id, op.subject, replyCount])).toEqual([
      ['5', undefined, 0],
      ['10', 'Tea & toast', 4],
    ]);
    await site.refresh(ref);
    expect(posts().map(({ text }) => text)).toEqual(['First', 'Second', 'Third', '>>11\n>yes', '']);
    expect(linkPosts(posts())[1]!.links.backlinks.map(({ id }) => id)).toEqual(['13']);
    expect(posts()[0]!.files).toMatchObject([{ name: 'pot & cup.png', kind: 'image', width: 640 }]);
    expect(posts()[4]!.files).toMatchObject([{ deleted: true, url: '' }]);
  });

  test('its links lead back to the same place', async () => {
    const { site, board, ref } = await setUp(kind);
    expect(parseAddress(site.link(ref, '11'))).toEqual({ place: { view: 'thread', ...ref }, postId: '11', peers: [] });
    expect(parseAddress(site.link(board)).place).toEqual({ view: 'index', page: 1, ...board });
  });

  test('a preview fetches only the thumbnail, whose format is learnt, and a deleted file is never requested', async () => {
    const { server, site, ref, loader, posts } = await setUp(kind);
    server.set(10, [...POSTS, { no: 14, files: 'deleted' }]);
    await site.refresh(ref);
    const [first, second, deleted] = posts().flatMap(({ files }) => files);
    server.requests.length = 0;
    expect(await loader.load(first!.id, 'preview')).toMatchObject({ thumbnailOnly: true, width: 640, bytes: 9_000 });
    const tries = server.asked(/\.(png|jpg|webp)$/).length;
    expect(tries).toBeLessThanOrEqual(3);
    await loader.load(second!.id, 'preview');
    await expect(loader.load(deleted!.id, 'preview')).rejects.toThrow('No stored post links to this file');
    expect(server.asked(/\.(png|jpg|webp)$/)).toHaveLength(tries + 1);
    expect(server.asked(server.manner.file)).toEqual([]);
    expect(await loader.load(first!.id, 'file')).toMatchObject({ mime: 'image/png', width: 640 });
  });

  test('requests are conditional, also after a restart', async () => {
    const { server, site, board, ref, start } = await setUp(kind);
    const again = start();
    for (const each of [site, again.get(site.id)!]) for (const target of [board, ref]) await each.refresh(target);
    expect([server.asked(server.manner.catalog), server.asked(server.manner.thread)]).toEqual([
      [200, server.manner.has.undatedCatalog ? 200 : 304],
      [200, 304],
    ]);
  });

  test('a thread that has just been read is not asked for again, even by a new process', async () => {
    const { server, site, ref, start } = await setUp(kind, { sameDocument: 600_000 });
    await site.refresh(ref);
    const again = start();
    await Promise.all([site.refresh(ref), again.get(site.id)!.refresh(ref)]);
    expect(server.asked(server.manner.thread)).toEqual([200]);
  });

  test('the list tells which of 20 watched threads to read again; requests are spaced, and 503 means wait', async () => {
    const { server, store, site, board } = await setUp(kind, { request: 15 });
    server.set(10, []);
    const numbers = Array.from({ length: 20 }, (_, index) => 100 + index * 10);
    for (const no of numbers) server.set(no, [{ no }]);
    server.intercept = (_, response) =>
      server.requests.length % 7 === 0 && (response.writeHead(503).end('Slow down'), true);
    const began = performance.now();
    for (const no of numbers) site.follow({ ...board, thread: String(no) });
    await until(() => expect(Object.keys(store.threads.revisions(board))).toHaveLength(20));
    expect(server.requests.at(-1)!.at - began).toBeGreaterThanOrEqual((server.requests.length - 1) * 15);
    expect(server.asked(/./)).toContain(503);

    server.intercept = () => false;
    const rounds = (count: number, from = server.asked(server.manner.list).length) =>
      until(() => expect(server.asked(server.manner.list).length).toBeGreaterThan(from + count));
    await rounds(25);
    server.requests.length = 0;
    server.set(150, [{ no: 150 }, { no: 151, com: 'News' }]);
    await until(() => expect(store.threads.byId(board, '151')?.post.text).toBe('News'));
    await rounds(3);
    // A thread that moves between a catalog's pages while they are read is missed once, and so asked for twice.
    expect([[200], [200, 304]]).toContainEqual(server.asked(server.manner.thread));
  });

  test('one saved thread turns 404 and another times out: gone and unreachable, with every post', async () => {
    const { server, store, site, board, ref, summary, save } = await setUp(kind, { answer: 1_500 });
    const other = { ...board, thread: '20' };
    server.set(20, [{ no: 20 }, { no: 21 }]);
    await Promise.all([save(), site.refresh(other)]);
    const before = summary();
    server.set(10, []);
    server.intercept = (path) => server.manner.thread.exec(path)?.[1] === '20';
    for (const target of [ref, other]) site.follow(target);
    await until(() =>
      expect([store.threads.thread(ref)!.gone, site.reach('g', '20')?.state, site.reach('g')?.state]).toEqual([
        true,
        'failed',
        'live',
      ]),
    );
    expect(summary()).toEqual(before);
    expect(store.threads.view(other)).toMatchObject({ thread: { gone: false }, posts: { length: 2 } });
  });

  test('error pages, parts, old copies and oversized answers damage nothing that is saved', async () => {
    const { server, send, expectNoDamage } = await setUp(kind);
    const [op = {}, second = {}, third = {}] = server.threadJson(POSTS);
    const whole = server.manner.renderThread([op, second, third]);
    const notUnderstood = /other than JSON|not a thread/;
    await expectNoDamage([
      [send([{ ...op, com: 'Changed' }], { 'last-modified': 'Mon, 01 Jan 2001 00:00:00 GMT' })],
      [(response) => response.end('<html>Checking your browser</html>'), notUnderstood],
      [(response) => response.writeHead(500).end(), 'HTTP 500'],
      [(response) => response.end('{"message":"Try later"}'), 'not a thread'],
      [(response) => response.end(whole.slice(0, whole.indexOf('Second'))), notUnderstood],
      [
        (response) => response.writeHead(200, { 'content-length': LIMITS.siteAnswerBytes + 1 }).write('['),
        'larger than the limit',
      ],
      [send([{ ...op, no: 99 }]), 'sent thread 99'],
      [send([{ ...op, sub: '', com: '[this post was removed by a moderator]' }, second, third])],
      [
        send([
          { no: 10, time: op.time },
          { no: 11, resto: 10, time: second!.time, com: 'Sec', ...server.manner.deleted },
          third,
        ]),
      ],
    ]);
  });

  test('a saved thread is not replaced by a new one with its number', async () => {
    const { store, site, ref, summary, save, answerThread, send } = await setUp(kind);
    await save();
    const before = summary();
    answerThread(send([{ no: 10, time: 5, com: 'First, says another' }]));
    await site.refresh(ref);
    expect([summary(), store.threads.thread(ref)!.gone]).toEqual([before, true]);
  });

  test('saved files stay when the site’s media address changes', async () => {
    const { server, files, sites, site, ref, loader, posts, save } = await setUp(kind);
    await save();
    const { hash } = await loader.load(posts()[1]!.files[0]!.id);
    sites.add({ url: server.url, kind, mediaUrl: `${server.url}/moved` });
    await site.refresh(ref);
    files.removeUnneeded();
    const { id, url } = posts()[1]!.files[0]!;
    expect([url.includes('/moved/'), files.find(id)?.hash]).toEqual([!server.manner.has.filesElsewhere, hash]);
  });

  test('a spell of 404 for everything makes a followed thread unreachable, and it goes on afterwards', async () => {
    const { server, store, site, ref, posts, save } = await setUp(kind, { recheck: 0 });
    await save();
    site.follow(ref);
    await until(() => expect(server.asked(server.manner.list).length).toBeGreaterThan(1));
    server.intercept = (_, response) => (response.writeHead(404).end(), true);
    await until(() =>
      expect(server.asked(server.manner.list).filter((status) => status === 404).length).toBeGreaterThan(3),
    );
    expect([site.reach('g', '10')?.state, store.threads.thread(ref)!.gone]).toEqual(['failed', false]);
    server.intercept = () => false;
    server.set(10, [...POSTS, { no: 13 }]);
    await until(() => expect(posts()).toHaveLength(4));
  });

  test('a long Retry-After holds for the next process too, and redirects keep the pace', async () => {
    const { server, site, board, ref, start } = await setUp(kind, { request: 40 });
    const began = performance.now();
    server.intercept = (path, response) => (response.writeHead(302, { location: path }).end(), true);
    await expect(site.refresh(board)).rejects.toThrow('redirects more than');
    expect(server.requests.at(-1)!.at - began).toBeGreaterThanOrEqual(5 * 40);

    server.intercept = (_, response) => (response.writeHead(429, { 'retry-after': '120' }).end(), true);
    await expect(site.refresh(ref)).rejects.toThrow('is busy');
    const again = start();
    await expect(again.get(site.id)!.refresh(ref)).rejects.toThrow('is busy');
    expect(server.asked(server.manner.thread)).toHaveLength(1);
  });

  test('a post that the site deletes is kept and marked in a saved thread, and dropped from a cached one', async () => {
    const { server, store, site, ref, summary, save } = await setUp(kind);
    await save();
    server.set(10, [POSTS[0]!, POSTS[2]!, { no: 13, com: 'Fourth' }]);
    await site.refresh(ref);
    expect(summary()).toEqual([
      ['First', 1],
      ['Second', 1, 'removed'],
      ['Third', 0],
      ['Fourth', 0],
    ]);
    store.saved.remove(store.saved.idOf(ref)!);
    server.set(10, [POSTS[0]!, { no: 13, com: 'Fourth' }]);
    await site.refresh(ref);
    expect(summary()).toEqual([
      ['First', 1],
      ['Fourth', 0],
    ]);
  });

  test('saving a whole board reads each thread, and each new reply', async () => {
    const { server, store, site, board, posts } = await setUp(kind);
    store.savedBoards.set(store.boards.ensure(board), 'none');
    site.follow(board);
    await until(() => expect(posts()).toHaveLength(3));
    server.set(10, [...POSTS, { no: 13, com: 'Fourth' }]);
    await until(() => expect(posts().at(-1)!.text).toBe('Fourth'));
  });

  test('a site that is not added is not contacted, and neither is any other address for its files', async () => {
    const { server, sites, site, ref, loader, posts } = await setUp(kind);
    await site.refresh(ref);
    const elsewhere = await new TestImageboard(kind).listen();
    onTestFinished(() => elsewhere.close());
    await expect(site.fetchFile(`${elsewhere.url}/g/1.png`, { small: false, unhurried: false })).rejects.toThrow(
      server.manner.has.filesElsewhere ? 'does not contact' : 'is not at',
    );
    server.intercept = (_, response) => (response.writeHead(302, { location: `${elsewhere.url}/g/1.png` }).end(), true);
    await expect(loader.load(posts()[0]!.files[0]!.id)).rejects.toThrow('does not contact');
    sites.remove(site.id);
    server.requests.length = 0;
    await expect(site.refresh(ref)).rejects.toThrow('has not been added');
    await expect(loader.load(posts()[0]!.files[0]!.id)).rejects.toThrow('has not been added');
    expect([server.requests, elsewhere.requests]).toEqual([[], []]);
  });
});

describe.each(kindsWith('chanJson'))('%s, in its JSON', (kind) => {
  test('an answer that lacks posts, or has junk among them, damages nothing that is saved', async () => {
    const { server, send, expectNoDamage } = await setUp(kind);
    const [op = {}, second = {}, third = {}] = server.threadJson(POSTS);
    await expectNoDamage([
      [(response) => response.end('{"error":"Not found"}'), 'not a thread'],
      [send([]), 'not a thread'],
      [send([op, third])],
      [send([op, { ...second, ext: 'deleted' }, third])],
      [send([{ ...op, replies: 1 }, second])],
      [send([{ ...op, replies: undefined }, { junk: true }, third])],
    ]);
  });
});

describe.each(kindsWith('archive'))('%s, with its archive', (kind) => {
  test('a saved thread is not taken out of the archive by an old catalog', async () => {
    const { server, store, site, board, ref, save } = await setUp(kind);
    server.set(10, [{ ...POSTS[0]!, archived: 1 }, ...POSTS.slice(1)]);
    await save();
    server.set(10, [{ no: 10 }]);
    await site.refresh(board);
    expect(store.threads.thread(ref)).toMatchObject({ archived: true, replyCount: 2 });
  });

  test('a thread that leaves a saved board’s catalog is asked after', async () => {
    const { server, store, site, board, ref, posts } = await setUp(kind);
    store.savedBoards.set(store.boards.ensure(board), 'none');
    site.follow(board);
    await until(() => expect(posts()).toHaveLength(3));
    server.set(10, [{ ...POSTS[0]!, archived: 1 }, ...POSTS.slice(1), { no: 13, com: 'Last word' }]);
    await until(() => expect(store.threads.thread(ref)).toMatchObject({ saved: true, archived: true, gone: false }));
    expect(posts().at(-1)!.text).toBe('Last word');
  });
});

describe.each(kindsWith('md5'))('%s, with its checksums', (kind) => {
  test('a file that lacks its stated MD5 is marked', async () => {
    const { server, site, ref, loader, posts, answerThread, send } = await setUp(kind);
    answerThread(send([{ ...server.threadJson(POSTS)[0], md5: `${'A'.repeat(22)}==` }]));
    await site.refresh(ref);
    await loader.load(posts()[0]!.files[0]!.id);
    expect(posts()[0]!.files[0]!.stored).toMatchObject({ unproven: true });
  });
});
