import { afterEach, expect, test } from 'vitest';
import type { ApiEvent } from '#shared/api/events';
import { tokensOf } from '#shared/markup/post-tokens';
import type { SiteKindName } from '#shared/model/site';
import { BOARD, madeUpPost, refOf, TestLibrary } from '#support/unit/library';
import { Emitter } from '#common/async/emitter';
import { PACE } from '../../sites/web/site-client';
import { TestImageboard } from '#support/imageboard';
import { WebSites } from '../../sites/web/web-sites';
import { WebClient } from '#common/http/web-client';
import { TestApi } from '#support/unit/chan-api';

const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

function addSite({ store, ingest }: TestLibrary, url: string, kind: SiteKindName) {
  const web = new WebClient(() => ({ network: 'local', proxy: '' }));
  const sites = new WebSites({
    store,
    ingest,
    events: new Emitter<ApiEvent>(),
    web,
    pace: { ...PACE, request: 1, sameDocument: 0 },
  });
  cleanUps.push(() => sites.stop());
  return sites.get(sites.add({ url, kind }).id)!;
}

async function setUp() {
  const [api, reader] = [await new TestApi().start(), new TestLibrary()];
  cleanUps.push(
    () => api.end(),
    () => reader.remove(),
  );
  return { api, reader, site: addSite(reader, api.url, '4chan') };
}

test('our own adapter reads a served thread back: markup, files, and what is hidden later', async () => {
  const { api, reader, site } = await setUp();
  const { record, bytes } = await api.picture('a & b.png');
  api.save(madeUpPost(1, '>tea & <b>\n[spoiler]x[/spoiler] [math]a<b[/math]', { subject: 'Q & A', files: [record] }), [
    madeUpPost(2, '>>1 https://example.test/a?b=1&c=2 [code]if (a < b)\n  c();[/code]'),
    madeUpPost(3, 'Last'),
  ]);
  const [listed] = await site.boards();
  const ref = { site: site.id, board: listed!.board, thread: '1' };
  await site.refresh({ site: site.id, board: ref.board });
  expect(reader.store.threads.listed(ref)).toMatchObject([{ op: { subject: 'Q & A' }, replyCount: 2 }]);
  await site.refresh(ref);
  const { posts } = reader.store.threads.view(ref);
  expect(posts.map(tokensOf)).toEqual(api.store.threads.view(refOf('p1')).posts.map(tokensOf));

  const { url, name } = posts[0]!.files[0]!;
  expect(name).toBe('a & b.png');
  expect(await site.fetchFile(url, { small: true, unhurried: false })).toMatchObject({ isThumbnail: true });
  expect(bytes.equals((await site.fetchFile(url, { small: false, unhurried: false })).bytes)).toBe(true);

  api.store.hidden.set(BOARD, 'p2', 'post', true);
  await site.refresh(ref);
  expect(reader.store.threads.view(ref).posts.map(({ number }) => number)).toEqual([1, 3]);
});

test('a thread that was saved from vichan is served with its several files and its deleted one', async () => {
  const { api, reader, site } = await setUp();
  const server = await new TestImageboard('vichan').listen();
  cleanUps.push(() => server.close());
  server.set(10, [
    { no: 10, files: 2 },
    { no: 11, files: 'deleted' },
  ]);
  const origin = addSite(api, server.url, 'vichan');
  const saved = { site: origin.id, board: 'g', thread: '10' };
  await origin.refresh(saved);
  api.store.saved.add(api.store.saved.idOf(saved)!, 'none');

  const ref = { ...saved, site: site.id };
  await site.refresh(ref);
  expect(
    reader.store.threads.view(ref).posts.map(({ files }) => files.map(({ name, deleted }) => deleted ?? name)),
  ).toEqual([['pot & cup.png', 'pot & cup.png'], [true]]);
});
