import { once } from 'node:events';
import { createServer, type RequestListener, type ServerResponse } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import type { AddressInfo, Server } from 'node:net';
import { getCACertificates, setDefaultCACertificates } from 'node:tls';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import type { ApiEvent } from '#shared/api/events';
import { SITE_KINDS, type SiteKindName } from '#shared/model/site';
import { Emitter } from '#common/async/emitter';
import { WebClient } from '#common/http/web-client';
import { TestImageboard } from '#support/imageboard';
import { TestLibrary } from '#support/unit/library';
import { makeCertificate } from '../../../../../../e2e/today/web/certificate';
import { KINDS } from '../kinds';
import { Pacer } from '../pacer';
import { PACE } from '../site-client';
import { WebSites } from '../web-sites';
import type { GivenSite } from './site-finder';

function setUp(answerMs = 10_000) {
  const library = new TestLibrary();
  const { store, ingest } = library;
  const web = new WebClient(() => ({ network: 'local', proxy: '' }));
  const pace = { ...PACE, request: 1, sameDocument: 0, answer: answerMs };
  const sites = new WebSites({ store, ingest, events: new Emitter<ApiEvent>(), web, pace });
  onTestFinished(() => (sites.stop(), library.remove()));
  return { store, sites, find: (url: string, more: Partial<GivenSite> = {}) => sites.finder.find({ url, ...more }) };
}

async function imageboard(kind: SiteKindName): Promise<TestImageboard> {
  const server = await new TestImageboard(kind).listen();
  onTestFinished(() => server.close());
  server.set(10, [
    { no: 10, com: 'First', files: 1 },
    { no: 11, com: 'Second' },
  ]);
  return server;
}

async function listen(server: Server, scheme = 'http'): Promise<string> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `${scheme}://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
const serve = (handle: RequestListener) => listen(createServer(handle));
const hostOf = (url: string) => new URL(url).host;

/** Serves `pages`, and under `prefix` what the imageboard has. */
function inFront({ url }: TestImageboard, prefix: string, pages: Record<string, string> = {}): RequestListener {
  async function forward(path: string, response: ServerResponse): Promise<void> {
    if (path in pages) return void response.end(pages[path]);
    if (!path.startsWith(`${prefix}/`)) return void response.writeHead(404).end();
    const answer = await fetch(url + path.slice(prefix.length));
    response.writeHead(answer.status, { 'content-type': answer.headers.get('content-type') ?? '' });
    response.end(Buffer.from(await answer.arrayBuffer()));
  }
  return ({ url: path = '' }, response) => void forward(path, response);
}

describe.each(SITE_KINDS)('%s', (kind) => {
  const { pagePath } = KINDS[kind];

  test.each([
    [pagePath('g'), undefined],
    ['/g', undefined],
    ['/g/catalog.html', undefined],
    ['/g/2.html', undefined],
    ['/g/src/1700000000000.png', undefined],
    [pagePath('g', '10'), '10'],
    [pagePath('g', '10', '11'), '10'],
    ['/g/res/10-a-slug.html?from=chat', '10'],
    ['/g/thread/10.json', '10'],
    [pagePath('g', '404'), '404'],
  ])('is found from %s, in a few requests and none twice', async (path, thread) => {
    const [{ find }, server] = [setUp(), await imageboard(kind)];
    expect(await find(server.url + path)).toEqual({
      site: { url: server.url, kind },
      linked: { site: hostOf(server.url), board: 'g', thread },
    });
    const paths = server.requests.map((request) => request.path);
    expect(paths).toEqual([...new Set(paths)]);
    expect(paths.length).toBeLessThanOrEqual(2 * SITE_KINDS.length);
  });

  test('is found on a board with no thread, and with no scheme', async () => {
    const [{ find }, server] = [setUp(), await imageboard(kind)];
    server.set(10, []);
    server.intercept = (path, response) =>
      kind === 'vichan' && path === '/boards.json' && !!response.writeHead(404).end();
    expect((await find(`${hostOf(server.url)}/g/`)).site).toEqual({ url: server.url, kind });
  });

  test.each(['', '/chan', '/a/chan'])('is found under “%s”, from a board or the front page', async (prefix) => {
    const [{ find }, server] = [setUp(), await imageboard(kind)];
    const front = `<a href="rules/">Rules</a> <a href="https://else.test/b/">/b/</a> <A class=x HREF='g/'>/g/ - Tea</A>`;
    const url = await serve(inFront(server, prefix, { [`${prefix}/`]: front, [`${prefix}/index.html`]: front }));
    const site = { url: url + prefix, kind };
    expect(await find(`${url + prefix}/g/`)).toEqual({ site, linked: { site: hostOf(url) + prefix, board: 'g' } });
    for (const page of ['/', '/index.html']) expect(await find(url + prefix + page)).toEqual({ site });
  });

  test('is found through a front page’s frame', async () => {
    const [{ find }, server] = [setUp(), await imageboard(kind)];
    const pages = { '/': '<frameset><frame src="menu.html"></frameset>', '/menu.html': '<a href="/g/">Tea</a>' };
    const url = await serve(inFront(server, '', pages));
    expect(await find(url)).toEqual({ site: { url, kind } });
  });

  test('is added where its redirects lead, on https and in another folder', async () => {
    const [{ find }, server] = [setUp(), await imageboard(kind)];
    const [certificate, trusted] = [makeCertificate('127.0.0.1'), getCACertificates()];
    const url = await listen(createHttpsServer(certificate, inFront(server, '/new')), 'https');
    const old = await serve((request, response) =>
      response.writeHead(301, { location: `${url}/new${request.url}` }).end(),
    );
    await expect(find(`${old}/g/`)).rejects.toThrow('its certificate is self-signed');
    await expect(find(`${hostOf(url)}/new/g/`)).rejects.toThrow('its certificate is self-signed');
    setDefaultCACertificates([certificate.cert]);
    onTestFinished(() => setDefaultCACertificates(trusted));
    expect((await find(`${old}/g/`)).site).toEqual({ url: `${url}/new`, kind });
  });

  test('is not asked again once it is added, and keeps its settings', async () => {
    const [{ find, sites }, server] = [setUp(), await imageboard(kind)];
    const config = sites.add({ url: server.url, kind, mediaUrl: `${server.url}/files`, pace: 3 });
    expect(sites.add((await find(`${server.url}/g/`)).site)).toEqual(config);
    expect(sites.add((await find(server.url, { pace: 2 })).site)).toEqual({ ...config, pace: 2 });
    expect(server.requests).toEqual([]);
  });
});

test.each([
  ['/g/', 200],
  ['/g/wakaba.html', 403],
])('a Wakaba is found from %s although its folder answers %d with no board', async (linked, status) => {
  const site = inFront(await imageboard('wakaba'), '');
  const url = await serve((request, response) => {
    if (request.url === '/g/') return void response.writeHead(status).end('<h1>Index of /g</h1>');
    site(Object.assign(request, { url: request.url?.replace('wakaba.html', '') }), response);
  });
  expect((await setUp().find(url + linked)).site).toEqual({ url, kind: 'wakaba' });
});

test('a link to a thread of an added site keeps its address and settings, also with a kind', async () => {
  const { sites, find } = setUp();
  const { url, mediaUrl } = sites.add({
    url: 'http://127.0.0.1:9',
    kind: 'vichan',
    mediaUrl: 'http://127.0.0.1:9/files',
  });
  const { site } = await find('127.0.0.1:9/g/thread/100', { kind: '4chan' });
  expect(site).toMatchObject({ url, mediaUrl, kind: '4chan' });
});

test('each request waits its turn', async () => {
  const [{ find }, server] = [setUp(), await imageboard('vichan')];
  const turn = vi.spyOn(Pacer.prototype, 'turn');
  onTestFinished(() => turn.mockRestore());
  await find(`${server.url}/g/`);
  expect([turn.mock.calls.length, server.requests.length]).toEqual([3, 3]);
});

test('a front page with no links is found by the list of boards, and a board called /3/ under a folder', async () => {
  const [{ find }, server] = [setUp(), await imageboard('4chan')];
  expect((await find(server.url)).site).toEqual({ url: server.url, kind: '4chan' });
  const forward = inFront(server, '/chan');
  const url = await serve((request, response) =>
    forward(Object.assign(request, { url: request.url?.replace('/3/', '/g/') }), response),
  );
  expect((await find(`${url}/chan/3/`)).linked).toEqual({ site: `${hostOf(url)}/chan`, board: '3' });
});

// In local mode, any request to these hosts would fail.
test.each([
  ['4chan.org', undefined],
  ['https://www.4chan.org/index.php', undefined],
  ['boards.4channel.org/g/thread/5/a-slug#p6', { board: 'g', thread: '5' }],
  ['https://a.4cdn.org/g/catalog.json', { board: 'g' }],
  ['https://i.4cdn.org/g/1700000000000.jpg', { board: 'g' }],
])('%s is 4chan, unasked', async (link, linked) => {
  expect(await setUp().find(link)).toEqual({
    site: { url: '4chan.org', kind: '4chan' },
    linked: linked && { site: '4chan.org', ...linked },
  });
});

test.each([
  ['example.test', 'example.test'],
  ['https://www.example.test/chan/', 'example.test/chan'],
  ['https://example.test/chan/archive', 'example.test/chan/archive'],
  ['https://example.test/chan/g/res/5.html?a=b#6', 'example.test/chan'],
  [`https://example.test/g/res/5-${'slug'.repeat(50)}.html`, 'example.test'],
  ['example.test/g/catalog', 'example.test'],
])('with a kind, %s is the site %s, unasked', async (link, id) => {
  const { find, sites } = setUp();
  expect(sites.add((await find(link, { kind: 'vichan' })).site).id).toBe(id);
});

describe('a failure is put in words, and stores nothing', () => {
  const page =
    (html: string): RequestListener =>
    (request, response) =>
      response.writeHead(request.url?.includes('json') || request.url?.includes('api') ? 404 : 200).end(html);
  const status =
    (code: number, headers = {}): RequestListener =>
    (_, response) =>
      response.writeHead(code, headers).end();
  const vichan = '<a href="/b/res/1.html">Reply</a> - <a href="https://else.test/">vichan</a> -';
  const login = '<title>Sign in</title><input type="password">';
  // LynxChan's catalog has pages too.
  const otherProgram: RequestListener = ({ url }, response) =>
    url === '/b/catalog.json' ? response.end('[{"threadId":1,"page":1}]') : response.writeHead(404).end();
  const moved: RequestListener = ({ url }, response) =>
    response.writeHead(301, { location: `https://else.test${url}` }).end();

  test.each<[string, string, RequestListener]>([
    ['/b/', 'behind Cloudflare', status(403, { 'cf-mitigated': 'challenge' })],
    ['/b/', 'lets only browsers in', status(503)],
    ['/b/', 'may want a login or a browser', status(403)],
    ['/b/', 'HTTP 500', status(500)],
    ['/b/', 'wants a login', page(login)],
    ['/b/', 'has no page or board at /b/', status(404)],
    ['/b/', 'JSON switched off', page(vichan)],
    ['/b/res/1.html', 'JSON switched off', page(vichan)],
    ['/b/res/1.html', 'not an imageboard of a kind', page('<h1>Recipes</h1>')],
    ['/', 'not an imageboard of a kind', page('<a href="/soups/">Soups</a>')],
    ['/', 'give a link to a board or a thread', page('<h1>Welcome</h1>')],
    ['/', 'Give a link to one of its boards', status(403)],
    ['/b/', 'has no page or board', otherProgram],
    ['/b/', 'redirects to else.test', moved],
    ['/b/', 'redirects more than 5 times', status(302, { location: '/round' })],
  ])('%s: %s', async (path, words, handle) => {
    const { find, store } = setUp();
    await expect(find((await serve(handle)) + path)).rejects.toThrow(words);
    expect([store.sites.all(), store.db.all('SELECT * FROM site_requests')]).toEqual([[], []]);
  });

  test.each([
    ['example.test/g/', 'In local mode Fiveleaf does not contact example.test'],
    ['ftp://example.test', 'is not a link to a site'],
    ['https://me:secret@example.test', 'with no password'],
    ['tea and toast', 'is not a link to a site'],
    ['/g/', 'is not a link to a site'],
  ])('%s: %s', (link, words) => expect(setUp().find(link)).rejects.toThrow(words));

  test('a stated https is not given up, and silence ends', async () => {
    const url = await serve(() => undefined);
    await expect(setUp().find(url.replace('http', 'https'))).rejects.toThrow('does not speak HTTPS');
    await expect(setUp(1_000).find(url)).rejects.toThrow('did not answer within');
  });

  test('a search can be cancelled', async () => {
    const { find, sites } = setUp();
    const url: string = await serve(() => sites.finder.stop(url));
    await expect(find(url)).rejects.toThrow('was cancelled');
  });
});
