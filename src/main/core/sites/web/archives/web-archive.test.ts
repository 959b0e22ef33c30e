import { expect, test } from 'vitest';
import type { SiteSearch } from '#shared/model/archive-site';
import type { ServedPost } from '#support/imageboard';
import { fuukaPost } from '#support/imageboards/foolfuuka';
import { libraryOnSite } from '#support/unit/site-library';
import { gatherContents } from '../../../account/backup/contents';
import { mergeSites } from '../../../account/backup/merge-sites';
import { SkippedItems } from '../../../account/backup/skipped';
import { seekPost } from '../../../reading/seek-post';

async function setUp(posts: ServedPost[]) {
  const made = await libraryOnSite(posts, 'foolfuuka');
  const { webSites, ref, parts, server } = made;
  const site = webSites.get(ref.site)!;
  return {
    ...made,
    site,
    read: async () => (await site.refresh(ref), parts.store.threads.view(ref).posts),
    search: (words: string, more: Partial<SiteSearch> = {}) =>
      webSites.archive(ref.site).search({ site: ref.site, board: 'g', field: 'text', words, page: 1, ...more }),
    answer(pattern: RegExp, json: unknown, status = 200) {
      server.intercept = (path, response) =>
        pattern.test(path) &&
        (response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(json)), true);
    },
  };
}

test('a post keeps what the archive says of it, and its plain fields stay text', async () => {
  const fuuka = { title: '<b>&amp;', name: 'A&B', trip: '!x', capcode: 'M', poster_hash: 'abcd', email: 'sage' };
  const { read } = await setUp([
    { no: 10, fuuka: { ...fuuka, poster_country: 'fi', poster_country_name: 'Finland' } },
    { no: 11, com: 'Gone', files: 1, fuuka: { deleted: '1', media: { spoiler: '1', media_filename: '<a>.b.png' } } },
    { no: 11, com: 'Boo', fuuka: { subnum: '1' } },
    { no: 12, fuuka: { num: 12, thread_num: 10, subnum: 0, deleted: 0 } },
  ]);
  const posts = await read();
  expect(posts).toMatchObject([
    { subject: '<b>&amp;', name: 'A&B', trip: '!x', role: 'moderator', sage: true, flags: [{ country: 'FI' }] },
    { text: 'Gone', wasDeleted: true, files: [{ name: '<a>.b.png', spoiler: true }] },
    { number: 12 },
  ]);
  expect(posts.map(({ leftOut }) => leftOut)).toEqual([
    undefined,
    [expect.stringContaining('1 ghost post')],
    undefined,
  ]);
});

test('a file is the archive’s own, another host’s, only a thumbnail, banned or withheld', async () => {
  const medias = [
    {},
    { media_link: null, remote_media_link: 'https://files.test/1.png' },
    { media_link: null },
    { media_status: 'banned' },
    { media_status: 'forbidden' },
  ];
  const { read, server } = await setUp(medias.map((media, index) => ({ no: 10 + index, files: 1, fuuka: { media } })));
  const seen = (await read()).map(({ files: [file], leftOut }) => [file?.url.replace(server.url, ''), leftOut?.[0]]);
  expect(seen).toEqual([
    ['/boards/g/image/1700/00/1700000000010.png', undefined],
    ['https://files.test/1.png', undefined],
    ['/boards/g/thumb/1700/00/1700000000012s.jpg', expect.stringContaining('only the thumbnail')],
    ['', undefined],
    [undefined, expect.stringContaining('does not serve')],
  ]);
});

test('a saved file follows the archive to another host, and is not taken for deleted', async () => {
  const attached = { name: 'a.txt', posted: Buffer.from('Tea') };
  const { server, save, read } = await setUp([{ no: 10, attached }]);
  await save();
  server.set(10, [{ no: 10, attached, fuuka: { media: { media_link: 'https://files.test/a.txt' } } }]);
  const [file] = (await read())[0]!.files;
  expect([file?.url, file?.takenDown, file?.opaque?.bytes]).toEqual(['https://files.test/a.txt', undefined, 3]);
});

test('only “not found” means that a thread is gone, and other errors are given in the archive’s words', async () => {
  const { read, answer, parts, ref, site } = await setUp([{ no: 10 }]);
  await read();
  answer(/thread/, { error: 'Down for <span>tea</span>&#46;' });
  await expect(read()).rejects.toThrow('says: “Down for tea.”');
  answer(/thread/, { 10: { posts: { 11: fuukaPost({ no: 11, resto: 10, time: 1 }) } } });
  await expect(read()).rejects.toThrow('not its first post');
  expect(parts.store.threads.thread(ref)?.gone).toBe(false);
  answer(/index/, { error: 'No board selected.' }, 422);
  await expect(site.refresh({ site: ref.site, board: 'zz' })).rejects.toThrow('has no board /zz/');
});

test.for([{}, { threads: [] }, [{ page: 1, threads: [] }], { 1: { no: 1 } }])('%j is not its catalog', async (json) => {
  const { answer, site, ref } = await setUp([]);
  answer(/./, json);
  await expect(site.refresh({ site: ref.site, board: 'g' })).rejects.toThrow('not a catalog');
  await expect(site.boards()).rejects.toThrow('not a list of boards');
});

test('of an index that has no end, the first three pages are read', async () => {
  const { server, site, parts, ref } = await setUp([]);
  for (let no = 1; no <= 45; no++) server.set(no, [{ no }]);
  const board = { site: ref.site, board: 'g' };
  await site.refresh(board);
  expect(parts.store.threads.listed(board).map(({ op }) => op.number)).toEqual(
    Array.from({ length: 30 }, (_, index) => 45 - index),
  );
});

test('a reply is found by its number alone', async () => {
  const { site, parts, ref } = await setUp([{ no: 10 }, { no: 11, com: 'Here' }]);
  const seek = (number: number) => seekPost(site, parts.store.threads, { site: ref.site, board: 'g' }, number);
  expect([await seek(11), await seek(12)]).toMatchObject([{ thread: ref, post: { text: 'Here' } }, undefined]);
});

test('a search is paged up to the archive’s limit, and a page is asked for once', async () => {
  const { search, server, ref } = await setUp(
    Array.from({ length: 60 }, (_, index) => ({ no: 10 + index, com: 'tea' })),
  );
  const pages = [];
  for (const page of [1, 2, 3, 1]) pages.push(await search('tea', { page }));
  expect(pages.map(({ hits, hasMore }) => [hits.length, hits[0]?.post.number, hasMore])).toEqual([
    [25, 69, true],
    [25, 44, false],
    [0, undefined, false],
    [25, 69, true],
  ]);
  expect(pages[0]).toMatchObject({ total: 60, limit: 50, hits: { 0: { thread: ref } } });
  expect(server.asked(/search/)).toHaveLength(3);
});

test('the words of a search stay words', async () => {
  const words = '100%25 a+b &page=9 #緑';
  const { search } = await setUp([
    { no: 10, com: words.replace('&', '&amp;') },
    { no: 11, com: '100% a b' },
  ]);
  expect((await search(words)).hits.map(({ post }) => post.text)).toEqual([words]);
  expect((await search('0%25')).hits).toHaveLength(1);
  expect(await search('coffee')).toEqual({ hits: [], total: 0, hasMore: false });
});

test('a search that is refused says why', async () => {
  const { search, answer, server } = await setUp([{ no: 10, com: 'tea' }]);
  await expect(search('tea', { board: 'zz' })).rejects.toThrow('has no board /zz/');
  answer(/search/, { error: 'Five searches a minute.' }, 429);
  await expect(search('tea')).rejects.toThrow('says: “Five searches a minute.”');
  expect(server.asked(/boards=g/)).toEqual([429]);
  answer(/search/, { error: 'Search is off.' });
  await expect(search('tea')).rejects.toThrow('says: “Search is off.”');
  // The original FoolFuuka sends a list, with no count.
  answer(/search/, [{ posts: [fuukaPost({ no: 10, time: 1 })] }]);
  expect(await search('tea')).toMatchObject({ hits: [{ post: { number: 10 } }], total: undefined, hasMore: false });
});

test('an archive is offered for the boards that it lists, of its own original, and for any if it has no list', async () => {
  const { webSites, ref, server, answer } = await setUp([]);
  const offered = (site: string, board: string) => webSites.archivesOf({ site, board });
  const listed = { shortname: 'g', name: 'Tea', search_enabled: false };
  answer(/site/, { site: { url: '/' }, archives: { 1: listed }, boards: { 2: { shortname: 'meta', name: 'Meta' } } });
  expect([
    await offered('4chan.org', 'g'),
    await offered('4chan.org', 'meta'),
    await offered('chan.test', 'g'),
  ]).toEqual([[ref.site], [], []]);
  expect(server.requests).toHaveLength(1);
  answer(/search/, { error: 'The search backend returned an error.' });
  await expect(webSites.archive(ref.site).search({ ...ref, field: 'text', words: 'a', page: 1 })).rejects.toThrow(
    'switched search off for /g/',
  );

  answer(/site/, { error: 'Requested resource does not exist.' }, 404);
  webSites.add({ url: server.url, kind: 'foolfuuka', archiveOf: 'https://www.chan.test/' });
  expect([await offered('chan.test', 'x'), await offered('4chan.org', 'g')]).toEqual([[ref.site], []]);
  expect(() => webSites.add({ url: server.url, kind: 'vichan', archiveOf: 'chan.test' })).toThrow('not an archive');
  webSites.remove(ref.site);
  expect(await offered('chan.test', 'x')).toEqual([]);
});

test.each([
  ['https://chan.test/forum/g/res/10-tea.html#12', 'chan.test/forum'],
  ['chan.test/forum/g/', 'chan.test/forum'],
  ['chan.test/forum/', 'chan.test/forum'],
  ['https://unadded.test/g/thread/10/tea', 'unadded.test'],
  ['unadded.test/forum', 'unadded.test/forum'],
])('an archive of %s is an archive of %s', async (archiveOf, original) => {
  const { webSites, server } = await setUp([]);
  for (const url of ['chan.test', 'chan.test/forum']) webSites.add({ url, kind: 'vichan' });
  expect(webSites.add({ url: server.url, kind: 'foolfuuka', archiveOf }).archiveOf).toBe(original);
});

test('an archive keeps its original when it is added again, and in a backup', async () => {
  const [from, to] = [await setUp([]), await setUp([])];
  from.webSites.add({ url: from.server.url, kind: 'foolfuuka', archiveOf: 'chan.test' });
  from.webSites.add({ url: from.server.url, kind: 'foolfuuka' });
  mergeSites(to.parts.store, gatherContents(from.parts.store).sites ?? [], new SkippedItems());
  to.webSites.loadAdded();
  expect(to.webSites.archive(from.ref.site).of).toBe('chan.test');
});
