import { shiftClock } from '../support/clock';
import { expect, hostBoard, listed, PATIENTLY, readAndReply, test, verdictOn } from './fixtures';

const HALF_AN_HOUR_MS = 1_800_000;

test('a UPnP mapping is renewed, restored when the router restarts with a new address, and removed at the end', async ({
  ground,
  install,
}) => {
  const home = await ground.home();
  await home.startUpnp();
  const { host, board } = await hostBoard(await install(home.laptop, { peerPort: 4001 }));
  const secondsLeft = () => home.mappings()[0]?.secondsLeft;
  await expect.poll(secondsLeft).toBeLessThan(595);
  await expect.poll(secondsLeft, PATIENTLY).toBeGreaterThan(595);

  ground.readdress(home.router);
  await home.startUpnp();
  expect(home.mappings()).toEqual([]);
  await expect.poll(() => listed(ground, board), PATIENTLY).toEqual([`/ip4/${home.ip}/tcp/4001`]);
  await readAndReply(await (await install((await ground.home()).laptop)).serve(), board);

  await host.stop();
  expect(home.mappings()).toEqual([]);
});

test('a port that the router has given to another computer is mapped from the next one', async ({
  ground,
  install,
}) => {
  const home = await ground.home();
  await home.startUpnp({ config: ['secure_mode=no'] });
  home.upnpc('-a 192.168.1.77 4001 4001 TCP');
  const { board } = await hostBoard(await install(home.laptop, { peerPort: 4001 }));
  await expect.poll(() => listed(ground, board)).toEqual([`/ip4/${home.ip}/tcp/4002`]);
  await readAndReply(await (await install((await ground.home()).laptop)).serve(), board);
});

test('a router that refuses a mapping is named, and so is one behind the provider’s NAT', async ({
  ground,
  install,
}) => {
  const home = await ground.home();
  await home.startUpnp({ config: ['deny 0-65535 0.0.0.0/0 0-65535'] });
  const { host, board } = await hostBoard(await install(home.laptop));
  await expect
    .poll(async () => (await verdictOn(host, board)).desktop)
    .toEqual({ state: 'unproved', reason: expect.stringContaining('refused to open a port') });

  await host.stop();
  const { ip } = home;
  home.router.run(`ip address flush dev wan; ip address add 100.64.0.2/24 dev wan; ip address add ${ip}/24 dev wan
    ip route add default via ${ip.replace(/\d+$/, '1')}`);
  await home.startUpnp();
  await host.serve();
  await expect
    .poll(() => verdictOn(host, board))
    .toMatchObject({
      desktop: { state: 'no', reason: expect.stringContaining('no public address') },
      nextStep: { command: `fiveleaf seed add ${board}` },
    });
});

test('a server whose address changes announces the new one, and is unproved until it is dialled there', async ({
  ground,
  install,
}) => {
  const server = await ground.server();
  const { host, board } = await hostBoard(await install(server, { peerPort: 4001 }));
  const reader = await (await install((await ground.home()).laptop)).serve();
  await readAndReply(reader, board);
  await reader.stop();
  expect((await verdictOn(host, board)).desktop.state).toBe('yes');

  ground.readdress(server);
  await expect.poll(() => listed(ground, board)).toEqual([`/ip4/${server.ip}/tcp/4001`]);
  expect((await verdictOn(host, board)).desktop.state).toBe('unproved');
  await readAndReply(await reader.serve(), board, 'A later cup');
  expect((await verdictOn(host, board)).desktop.state).toBe('yes');
});

test('a forwarded port follows the router to a new address, and is unproved there', async ({ ground, install }) => {
  const home = await ground.home();
  home.forward(4001);
  const { host, board } = await hostBoard(await install(home.laptop, { peerPort: 4001 }));
  const reader = await (await install((await ground.home()).laptop)).serve();
  await readAndReply(reader, board);
  await reader.stop();
  expect((await verdictOn(host, board)).desktop.state).toBe('yes');
  ground.readdress(home.router);
  await expect.poll(() => listed(ground, board), PATIENTLY).toEqual([`/ip4/${home.ip}/tcp/4001`]);
  await expect.poll(async () => (await verdictOn(host, board)).desktop.state).toBe('unproved');
});

test('a stopped board, and a Fiveleaf that runs for one command, each name the command that helps', async ({
  ground,
  install,
}) => {
  const { host, board } = await hostBoard(await install(await ground.server()));
  await readAndReply(await (await install((await ground.home()).laptop)).serve(), board);
  expect(await host.json('board', 'stop', board)).toEqual({ board, running: false });
  const { desktop, nextStep } = await verdictOn(host, board);
  expect([desktop.state, nextStep.command]).toEqual(['no', `fiveleaf board start ${board}`]);
  await host.json('board', 'start', board);
  await expect.poll(async () => (await verdictOn(host, board)).desktop.state).toBe('yes');
  await host.stop();
  expect(await verdictOn(host, board)).toMatchObject({
    desktop: { state: 'no' },
    nextStep: { command: 'fiveleaf serve' },
  });
});

test('after sleep a laptop announces again, at the address that its router has by then', async ({
  ground,
  install,
}) => {
  const home = await ground.home();
  home.forward(4001);
  const node = await install(home.laptop, { peerPort: 4001 });
  shiftClock(node, 0);
  const { host, board } = await hostBoard(node);
  await expect.poll(async () => (await verdictOn(host, board)).trackers).toMatchObject([{ state: 'listed' }]);

  const peer = host.peerPid()!;
  process.kill(peer, 'SIGSTOP');
  ground.readdress(home.router);
  shiftClock(host, HALF_AN_HOUR_MS);
  process.kill(peer, 'SIGCONT');
  await expect.poll(() => listed(ground, board)).toEqual([`/ip4/${home.ip}/tcp/4001`]);
});

test('a reader that was waiting finds a host that comes back', async ({ ground, install }) => {
  const { host, board } = await hostBoard(await install(await ground.server()));
  await expect.poll(() => listed(ground, board)).toHaveLength(1);
  await host.stop();
  const reader = await (await install((await ground.home()).laptop)).serve();
  expect((await reader.run(['catalog', board])).stderr).toContain('did not answer');
  await host.serve();
  await readAndReply(reader, board);
  // A reader behind NAT has no address to offer, and leaves no trace on the tracker.
  expect(listed(ground, board)).toHaveLength(1);
  expect(ground.tracker.seen.accepted.size).toBe(1);
});
