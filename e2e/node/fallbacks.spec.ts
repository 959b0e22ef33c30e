import { sign } from 'node:crypto';
import path from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { mergeTests } from '@playwright/test';
import { encode } from 'cborg';
import { keyOfSeed } from '../../src/main/common/fivechan/keys';
import { on, photo, textsOf } from '../support/api';
import { sendJson, type Services } from '../support/services';
import { expect, test as withStock, type Stock } from '../support/stock-pkc';
import { test as withToday } from '../support/today';
import { seedPost } from '../support/ui';

const test = mergeTests(withStock, withToday);

type Host = Awaited<ReturnType<Stock['host']>>;
type BoardRecord = ReturnType<typeof JSON.parse>;

/**
 * Starts a gateway that, like PKC's, serves whole records and no raw blocks. `publish` turns the board's record into
 * what is sent.
 */
function gatewayOf(
  services: Services,
  { community, kubo }: Host,
  publish: (record: BoardRecord) => BoardRecord,
  alter = (text: string) => text,
) {
  return services.serve(async (_, response, { pathname, search }) => {
    if (search) return response.writeHead(403).end();
    if (pathname.startsWith('/ipns/'))
      return response.end(alter(JSON.stringify(publish(structuredClone(community.raw.communityIpfs)))));
    return response.end(alter((await buffer(kubo.cat(pathname, { timeout: '1s' }))).toString()));
  });
}

function providerOf(services: Services, { engine: { rpc } }: Host) {
  return services.serve(async (request, response) => {
    const headers = { authorization: rpc.authorization, 'content-type': request.headers['content-type'] ?? '' };
    const answer = await fetch(rpc.url + request.url, { method: 'POST', headers, body: await buffer(request) });
    response.writeHead(answer.status).flushHeaders();
    Readable.fromWeb(answer.body as never)
      .on('error', () => undefined)
      .pipe(response);
  });
}

/** The record with these fields, signed as a newer pkc-js would sign it. */
function withFields({ community }: Host, fields: (record: BoardRecord) => object) {
  return ({ signature, ...record }: BoardRecord) => {
    const signed = { ...record, ...fields(record) };
    const proof = sign(null, encode(signed), keyOfSeed(Buffer.from(community.signer.privateKey, 'base64')));
    return {
      ...signed,
      signature: {
        ...signature,
        signature: proof.toString('base64').replace(/=+$/, ''),
        signedPropertyNames: Object.keys(signed),
      },
    };
  };
}

test('gateway-only mode reads and posts through a proxy, by a newer board’s conventions, and meets no peer', async ({
  today,
  newNode,
  stock,
  services,
}) => {
  const flairs = { post: [{ text: 'flag:pony:AJ' }] };
  const challenges = [
    {
      name: 'question',
      options: { question: 'Say yes', answer: 'yes' },
      exclude: [{ publicationType: { post: true } }],
    },
  ];
  const host = await stock.host({
    features: { pseudonymityMode: 'per-post', postFlairs: true },
    flairs,
    settings: { challenges },
  });
  const { board } = host;
  const thread = `${board}/thread/${await host.post({ content: 'Opening' })}`;
  const publicOptions = { 'wordfilter/v1/rules': JSON.stringify([{ src: 'TEA', dst: 'coffee' }]) };
  const newer = withFields(host, (record) => ({
    pageSorts: { posts: { active: { publicOptions: { noBumpKeywords: 'sage' } } } },
    challenges: record.challenges.map((challenge: object) => ({ ...challenge, publicOptions })),
  }));
  const forging = await gatewayOf(services, host, (record) => ({
    ...record,
    title: 'Forged',
    updatedAt: record.updatedAt + 99,
  }));
  const [gateways, provider] = [
    [await services.silent(), forging, await gatewayOf(services, host, newer)],
    await providerOf(services, host),
  ];
  const [socks, catbox] = [await services.proxy('socks5'), today.files];
  const reader = await (
    await newNode().serve('--peer', host.peer)
  ).set({
    gatewayOnly: true,
    gateways,
    pubsubProviders: [await services.serve((_, response) => response.writeHead(502).end()), provider],
    proxy: socks.url,
    catbox: catbox.plainUploadUrl,
    fileHost: 'catbox',
  });

  await expect.poll(async () => (await reader.json('catalog', board)).threads).toHaveLength(1);
  const flags = [
    '--name',
    'Tea fan#secret',
    '--options',
    'sage dice+2d6+1 fortune',
    '--flair',
    'flag:pony:AJ',
    '--answer',
    'yes',
  ];
  await reader.json('post', thread, 'More tea [fortune]', ...flags, '--file', await photo(reader, 'a.jpg', '#333'));
  await expect
    .poll(() => JSON.stringify(host.community.raw.communityIpfs))
    .toContain('[dice=2d6+1]More coffee[fortune]\\nsage');
  expect(JSON.stringify(host.community.raw.communityIpfs)).not.toContain('secret');
  expect((await reader.json('thread', thread)).posts[1]).toMatchObject({
    name: 'coffee fan',
    trip: expect.stringMatching(/^![\w./]{10}$/),
    posterId: expect.stringMatching(/^\w{8}$/),
    flags: ['AJ'],
    text: 'More coffee',
    sage: true,
    rolls: [expect.stringMatching(/^Rolled \d, \d \+ 1 = \d+ \(2d6 \+ 1\)$/), expect.stringMatching(/^Your fortune: /)],
    files: [{ url: catbox.uploads[0]!.link }],
  });
  expect(catbox.uploads[0]!.bytes!.includes('SECRET')).toBe(false);

  const api = await reader.api();
  expect((await api.call('board.describe', on(board))).details?.title).toBe('Someone else’s board');
  const status = await api.call('node.status', {});
  expect([status.addresses, status.connectedCount, host.engine.network().connectedCount]).toEqual([[], 0, 0]);
  expect(status.endpoints.find(({ url }) => url === forging)?.problem).toContain('did not sign');
  expect([...socks.ports]).toEqual(
    expect.arrayContaining([...gateways, provider, catbox.plainUploadUrl].map((url) => Number(new URL(url).port))),
  );
});

test('with no peer, pages come from the gateway that does not lie, and an unreadable record says why', async ({
  newNode,
  stock,
  services,
}) => {
  const host = await stock.host();
  const { board, post } = host;
  const op = await post({ content: 'Opening' });
  // Too much for the board's record, so that the replies are on a page of their own.
  for (let count = 0; count < 8; count++)
    await post({ parentCid: op, postCid: op, content: `genuine ${count} ${'x'.repeat(36_000)}` });
  await expect.poll(() => host.community.posts.pages.hot?.comments[0]?.replyCount).toBe(8);
  let fields = {};
  const publish = withFields(host, () => fields);
  const lying = await gatewayOf(services, host, publish, (text) => text.replaceAll('genuine', 'forged!'));
  const tracker = await services.serve((_, response) =>
    sendJson(response, { Providers: [{ ID: board, Addrs: ['/ip4/127.0.0.1/tcp/1', 'nonsense'] }, 7] }),
  );
  const proxy = await services.proxy('http');
  const reader = await (
    await newNode().serve()
  ).set({
    gateways: [lying, await gatewayOf(services, host, publish)],
    trackers: [tracker, await services.silent()],
    proxy: proxy.url,
  });

  const texts = textsOf(await reader.json('thread', `${board}/thread/${op}`));
  expect(texts.slice(1).map((text) => text.slice(0, 9))).toEqual(
    [0, 1, 2, 3, 4, 5, 6, 7].map((count) => `genuine ${count}`),
  );
  expect(texts[0]).toBe('Opening');
  // Stock pkc-js lists a thread this long with an update that differs from the one that it signed. The thread's export
  // must still import.
  const out = path.join(reader.home, 'export');
  await reader.json('save', `${board}/thread/${op}`);
  await reader.json('archive', 'export', `${board}/thread/${op}`, '--out', out);
  expect(await newNode().run(['archive', 'import', out])).toMatchObject({ code: 0, stderr: '' });
  expect(proxy.ports).toContain(Number(new URL(tracker).port));

  fields = { updatedAt: host.community.updatedAt! + 9, encryption: { type: 'per-century' } };
  await expect
    .poll(async () => (await reader.run(['catalog', board])).stderr)
    .toMatch(/not in a form that Fiveleaf can read \(encryption\.publicKey/);
});

test('nodes that know only a tracker find each other, and the file too', async ({ newNode, services }) => {
  const tracker = await services.tracker();
  const trackers = [await services.silent(), tracker.url];
  const host = await (await newNode().serve()).set({ trackers });
  const board = await host.createBoard();
  const { thread } = await host.json('post', board, 'Opening', '--file', await photo(host, 'a.jpg', '#639'));
  await expect.poll(async () => (await host.json('status')).reachability[board].trackers[1].state).toBe('listed');
  const reader = await (await newNode().serve()).set({ trackers });
  await seedPost(reader, thread, { text: 'Found you' });
  expect(await reader.json('save', thread)).toMatchObject({ posts: 2, files: 1 });
  expect(tracker.seen.refused).toBe(0);
});
