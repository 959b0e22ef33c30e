import { fileURLToPath } from 'node:url';
import { LIMITS } from '../../src/shared/model/limits';
import { expect, hostBoard, listed, readAndReply, readAndReplyStrictly, test, webSocketSettings } from './fixtures';
import { WebNode } from './ground/browser';
import { whenSaid, type Machine } from './ground/machine';

const STRANGER = fileURLToPath(new URL('ground/stranger.ts', import.meta.url));

/** Opens 200 connections from that many of the machine's addresses, and returns those addresses. */
async function crowd(machine: Machine, kind: string, target: string, addresses: number): Promise<string[]> {
  const sources = Array.from({ length: addresses }, (_, index) => machine.ip.replace(/\d+$/, String(index + 2)));
  machine.run(sources.map((ip) => `ip address replace ${ip}/24 dev wan`).join('\n'));
  await whenSaid(machine.spawn([process.execPath, STRANGER, kind, '200', target, ...sources]), /holding/);
  return sources;
}

/** The connections that the server has accepted. Those in the kernel's queue belong to no process yet. */
const heldAt = (server: Machine, filter: string) =>
  server
    .run(`ss -Htnp state established '${filter}'`)
    .split('\n')
    .filter((line) => line.includes('users:')).length;

for (const kind of ['idle', 'slow', 'peers']) {
  test(`200 ${kind} connections from one address are cut down to its share, and a poster gets in`, async ({
    ground,
    install,
  }) => {
    const server = await ground.server();
    const { host, board } = await hostBoard(await install(server, { peerPort: 4001 }));
    const stranger = await ground.server();
    await crowd(stranger, kind, await host.address(), 1);
    const isWithinShare = () => {
      const held = heldAt(server, `sport = :4001 and dst ${stranger.ip}`);
      return held > 0 && held <= LIMITS.connectionsPerAddress;
    };
    await expect.poll(isWithinShare).toBe(true);
    await readAndReply(await (await install((await ground.home()).laptop)).serve(), board);
  });
}

test('a poster gets in past 200 idle peers from the poster’s own address', async ({ ground, install }) => {
  const { host, board } = await hostBoard(await install(await ground.server()));
  const shared = await ground.server();
  await crowd(shared, 'peers', await host.address(), 1);
  await readAndReply(await (await install(shared)).serve(), board);
});

test('an address that opens more streams than its share loses a connection', async ({ ground, install }) => {
  const { host, board } = await hostBoard(await install(await ground.server()));
  const stranger = await ground.server();
  await whenSaid(
    stranger.spawn([process.execPath, STRANGER, 'streams', '3', await host.address(), stranger.ip]),
    /cut off/,
  );
  await readAndReply(await (await install(stranger)).serve(), board);
});

test('on Kubo too, a poster gets in past 200 slow connections, from one address or from as many', async ({
  ground,
  install,
}) => {
  const { host, board } = await hostBoard(await install(await ground.server(), { engine: 'kubo' }));
  const reader = await (await install((await ground.home()).laptop)).serve();
  for (const addresses of [1, 200]) await crowd(await ground.server(), 'slow', await host.address(), addresses);
  await readAndReply(reader, board);
});

test('600 connections from as many addresses fill the node, and both kinds of poster still get in', async ({
  ground,
  install,
}) => {
  const server = await ground.server();
  ground.name('tea.example.org', server.ip);
  const { host, board } = await hostBoard(
    await install(server, { peerPort: 4001, ...webSocketSettings(ground, 'tea.example.org') }),
  );
  const id = (await host.address()).split('/').at(-1);
  const reader = await (await install((await ground.home()).laptop)).serve();
  const browser = await WebNode.start(ground, (await ground.home()).laptop);
  for (const [kind, port] of [
    ['peers', 4001],
    ['slow', 4001],
    ['slow-tls', 443],
  ] as const)
    await crowd(await ground.server(), kind, `/ip4/${server.ip}/tcp/${port}/p2p/${id}`, 200);
  const isFull = () => {
    const held = heldAt(server, 'sport = :4001 or sport = :443');
    return held > 0.75 * LIMITS.inboundConnections && held <= LIMITS.inboundConnections;
  };
  await expect.poll(isFull).toBe(true);

  await readAndReply(reader, board);
  await expect.poll(() => browser.join(board)).toEqual(listed(ground, board).filter((each) => each.endsWith('/ws')));
  await readAndReplyStrictly(browser, board);
});
