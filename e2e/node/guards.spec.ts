import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { request, type IncomingMessage } from 'node:http';
import { hostAndReader, inThread, photo } from '../support/api';
import { expect, test } from '../support/node';

const UPGRADE = {
  connection: 'Upgrade',
  upgrade: 'websocket',
  'sec-websocket-version': '13',
  'sec-websocket-key': 'AAAAAAAAAAAAAAAAAAAAAA==',
};

function ask(
  port: number,
  method: string,
  path: string,
  headers: Record<string, string> = {},
): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const answer = (response: IncomingMessage) => resolve(response.destroy());
    request({ host: '127.0.0.1', port, method, path, headers, agent: false }, answer)
      .on('upgrade', answer)
      .on('error', reject)
      .end();
  });
}

const statusOf = async (...args: Parameters<typeof ask>) => (await ask(...args)).statusCode;

/** The IP sockets that one of our processes has open. */
function socketsOf(pid: number) {
  const inodes = readdirSync(`/proc/${pid}/fd`).map((fd) => {
    try {
      return /^socket:\[(\d+)]$/.exec(readlinkSync(`/proc/${pid}/fd/${fd}`))?.[1];
    } catch {
      return undefined;
    }
  });
  return ['tcp', 'tcp6', 'udp', 'udp6'].flatMap((protocol) =>
    readFileSync(`/proc/${pid}/net/${protocol}`, 'utf8')
      .split('\n')
      .map((line) => line.trim().split(/\s+/))
      .filter((columns) => columns[9] !== undefined && inodes.includes(columns[9]))
      .map(([, local = '', remote = '', state]) => ({
        hosts: `${protocol} ${local.split(':')[0]} ${remote.split(':')[0]}`,
        listensOn: state === '0A' ? parseInt(local.split(':')[1]!, 16) : undefined,
      })),
  );
}

test('the core refuses requests with no token, or a foreign Host or Origin', async ({ newNode }) => {
  const { port, token } = (await newNode().serve()).contact;
  const authorization = `Bearer ${token}`;
  const routes = [
    ['GET', '/', {}, 200],
    ['GET', '/media/unknown/file', {}, 404],
    ['POST', '/api/uploads', {}, 415],
    ['GET', '/api/socket', UPGRADE, 101],
  ] as const;
  for (const [method, path, headers, welcome] of routes) {
    const status = (more: Record<string, string>) => statusOf(port, method, path, { ...headers, ...more });
    expect(await status({ authorization }), path).toBe(welcome);
    expect(await status({}), path).toBe(401);
    expect(await status({ authorization: `${authorization}x` }), path).toBe(401);
    expect(await status({ authorization, host: `evil.test:${port}` }), path).toBe(403);
    for (const origin of ['https://evil.test', 'null', `http://127.0.0.1:${port + 1}`]) {
      expect(await status({ authorization, origin }), path).toBe(403);
    }
  }
});

test('the login cookie opens the page and its media, and nothing else', async ({ newNode }) => {
  const node = await newNode().serve();
  const board = await node.createBoard();
  const { id } = await node.json('post', board, 'x', '--file', await photo(node, 'a.jpg', 'red'));
  const file = (await (await node.api()).call('thread.get', inThread(board, id))).posts[0]!.files[0]!;
  const { port, token } = node.contact;

  const page = await ask(port, 'GET', `/?token=${token}`);
  const policy = String(page.headers['content-security-policy']).split('; ');
  const closed = ['default-src', 'base-uri', 'form-action', 'frame-ancestors'].map((name) => `${name} 'none'`);
  expect(policy).toEqual(expect.arrayContaining([...closed, "script-src 'self'"]));
  // Only a frame may come from elsewhere.
  expect(policy.filter((rule) => !/^[\w-]+( ('self'|'none'|data:|blob:))+$/.test(rule))).toEqual([
    'frame-src https: http://127.0.0.1:* http://localhost:*',
  ]);
  const cookie = page.headers['set-cookie']![0]!.split(';')[0]!;
  expect(cookie).not.toContain(token);
  const thumbnail = await ask(port, 'GET', `/media/${file.id}/thumbnail`, { cookie });
  expect(thumbnail.headers).toMatchObject({ 'content-type': 'image/webp', 'x-content-type-options': 'nosniff' });
  const part = await ask(port, 'GET', `/media/${file.id}/file`, { cookie, range: 'bytes=10-19' });
  expect(part).toMatchObject({ statusCode: 206, headers: { 'content-length': '10', 'content-type': 'image/jpeg' } });
  expect(part.headers['content-security-policy']).toMatch(/^default-src 'none'(?!.*script)/);

  expect(await statusOf(port, 'GET', `/media/${file.id}/file`, { cookie, 'sec-fetch-site': 'same-site' })).toBe(401);
  expect(await statusOf(port, 'GET', '/api/socket', { ...UPGRADE, cookie })).toBe(401);
  expect(await statusOf(port, 'POST', '/api/uploads', { cookie })).toBe(401);
  for (const route of ['/api/backup', '/media/..\\api\\backup'])
    expect(await statusOf(port, 'GET', `${route}?board=${board}`, { cookie }), route).toBe(401);
  for (const path of ['/assets/../../node/core.js', '/assets/..%2f..%2fnode%2fcore.js', '//etc/passwd']) {
    expect(await statusOf(port, 'GET', path, { cookie }), path).toBe(404);
  }
});

test('a malformed call gets an error, and the core carries on', async ({ newNode }) => {
  const api = await (await newNode().serve()).api();
  const call = (method: string, params: unknown) => api.call(method as never, params as never);
  await expect(call('constructor', {})).rejects.toMatchObject({ code: 'bad-input' });
  await expect(call('board.get', { site: '5chan', board: 7 })).rejects.toThrow('board.get board');
  await expect(call('view.follow', { site: '5chan', board: '../..' })).rejects.toThrow('is not a board address');
  expect(await api.call('node.status', {})).toMatchObject({ network: 'local', peer: 'stopped' });
});

test('in local mode every socket is on loopback, and the engine’s port is guarded too', async ({ newNode }) => {
  test.skip(process.platform !== 'linux', 'Machine limit: it reads Linux’s /proc.');
  const { host, board, peer, reader } = await hostAndReader(newNode);
  await reader.json('post', board, 'Hello', '--file', await photo(reader, 'a.jpg', 'red'));

  const sockets = [host, reader].flatMap((node) => [node.contact.pid, node.peerPid()!]).flatMap(socketsOf);
  expect(new Set(sockets.map(({ hosts }) => hosts))).toEqual(
    new Set(['tcp 0100007F 00000000', 'tcp 0100007F 0100007F']),
  );

  const ports = socketsOf(host.peerPid()!).flatMap(({ listensOn }) => listensOn ?? []);
  const [rpc, ...others] = ports.filter((port) => !peer.includes(`/tcp/${port}/`));
  expect(others).toEqual([]);
  expect([401, 403]).toContain(await statusOf(rpc!, 'POST', '/api/v0/pubsub/ls'));
});
