import { writeFileSync } from 'node:fs';
import { ipnsTopicOf, Tracker } from '../support/tracker';
import {
  ENGINES,
  expect,
  hostBoard,
  listed,
  PATIENTLY,
  readAndReply,
  test,
  verdictOn,
  webSocketSettings,
} from './fixtures';
import { WebNode } from './ground/browser';
import { kill, whenSaid } from './ground/machine';

test('a tracker that answers 200 and stores nothing, or another address, is named while an honest one serves', async ({
  ground,
  install,
}) => {
  const [silent, lying, broken] = ['silent', 'lying', 'broken'].map((name) => {
    const tracker = new Tracker({ keepsPrivate: false });
    ground.serveTracker(`${name}.example.org`, tracker);
    return tracker;
  }) as [Tracker, Tracker, Tracker];
  silent.rewrite = () => [];
  lying.rewrite = () => [`/ip4/${ground.ip}/tcp/9`];
  broken.isBroken = ground.tracker.isBroken = true;
  const trackers = [silent, lying, broken, ground.tracker].map(({ url }) => url).join(' ');
  const { host, board } = await hostBoard(await install(await ground.server(), { trackers }));
  await expect
    .poll(() => verdictOn(host, board), PATIENTLY)
    .toMatchObject({
      desktop: { state: 'no', reason: expect.stringContaining('No tracker lists') },
      trackers: [
        { state: 'missing', problem: 'silent.example.org accepted the announcement, but does not list this node.' },
        { state: 'missing', problem: expect.stringContaining('an address that is not its own') },
        {
          state: 'failed',
          problem: expect.stringContaining('broken.example.org answered with HTTP 503. It is busy or down'),
        },
        { state: 'failed' },
      ],
    });
  expect((await host.run(['status'])).stdout).toContain('Tracker: silent.example.org accepted the announcement');

  ground.tracker.isBroken = false;
  await expect.poll(() => listed(ground, board), PATIENTLY).toHaveLength(1);
  await readAndReply(await (await install((await ground.home()).laptop, { trackers })).serve(), board);
  await expect.poll(async () => (await verdictOn(host, board)).desktop.state).toBe('yes');
});

test('a tracker’s cached answer is not taken for a lie, and one that forgets is told again', async ({
  ground,
  install,
}) => {
  ground.tracker.caches = true;
  const server = await ground.server();
  const { host, board } = await hostBoard(await install(server));
  await expect.poll(async () => (await verdictOn(host, board)).trackers).toMatchObject([{ state: 'listed' }]);
  ground.readdress(server);
  await expect.poll(() => listed(ground, board)).toEqual([expect.stringContaining(server.ip)]);
  expect((await verdictOn(host, board)).trackers).toEqual([{ url: ground.tracker.url, state: 'checking' }]);

  ground.tracker.caches = false;
  await expect.poll(async () => (await verdictOn(host, board)).trackers).toMatchObject([{ state: 'listed' }]);
  ground.tracker.forget();
  await expect.poll(() => Object.keys(ground.tracker.peersOf(ipnsTopicOf(board)))).toHaveLength(1);
});

test('a publicHost that does not exist or leads elsewhere is named, even though an old invite still gets in', async ({
  ground,
  install,
}) => {
  const server = await ground.server();
  const { host, board } = await hostBoard(await install(server));
  const invite = await host.address();
  await host.json('settings', 'publicHost', 'tea.example.org');
  await readAndReply(await (await install((await ground.home()).laptop)).serve('--peer', invite), board);
  expect((await verdictOn(host, board)).desktop).toEqual({
    state: 'no',
    reason: 'This node announces the name tea.example.org, which does not exist.',
  });
  ground.name('tea.example.org', ground.ip);
  await expect
    .poll(async () => (await verdictOn(host, board)).desktop)
    .toEqual({ state: 'unproved', reason: expect.stringContaining('does not lead to its own public address') });
  ground.name('tea.example.org', server.ip);
  await expect.poll(async () => (await verdictOn(host, board)).desktop.state).toBe('yes');
});

for (const engine of ENGINES) {
  test(`${engine}: a port in use is a warning, and is taken back once it is free`, async ({ ground, install }) => {
    const server = await ground.server();
    const { host, board } = await hostBoard(await install(server, { engine }));
    const invite = await host.address();
    const port = invite.split('/')[4]!;
    await host.stop();
    const squatter = server.spawn([
      process.execPath,
      '-e',
      `net.createServer().listen(${port}, () => console.log('up'))`,
    ]);
    await whenSaid(squatter, /up/);

    await host.serve();
    expect((await verdictOn(host, board)).warnings).toEqual([
      expect.stringContaining(`Port ${port} is in use by another program`),
    ]);
    await readAndReply(await (await install((await ground.home()).laptop)).serve(), board);

    await kill(squatter);
    await expect.poll(() => listed(ground, board)).toContain(`/ip4/${server.ip}/tcp/${port}`);
    expect((await verdictOn(host, board)).warnings).toEqual([]);
    const invited = await (await install((await ground.home()).laptop, { trackers: '' })).serve('--peer', invite);
    await readAndReply(invited, board, 'An invited cup');
    await host.stop();
    expect(await (await host.serve()).address()).toBe(invite);
  });
}

test('an expired certificate closes only the browsers’ way, and its renewal opens that with no restart', async ({
  ground,
  install,
}) => {
  const server = await ground.server();
  ground.name('tea.example.org', server.ip);
  const settings = webSocketSettings(ground, 'tea.example.org');
  const replace = (days: [number, number]) => {
    const { cert, key } = ground.certify('tea.example.org', days);
    writeFileSync(String(settings.tlsCertificate), cert);
    writeFileSync(String(settings.tlsKey), key);
  };
  replace([-90, -1]);
  const { host, board } = await hostBoard(await install(server, settings));
  await readAndReply(await (await install((await ground.home()).laptop)).serve(), board);
  expect(await verdictOn(host, board)).toMatchObject({
    desktop: { state: 'yes' },
    browser: { state: 'no' },
    warnings: [expect.stringMatching(/expired on \d{4}-\d\d-\d\d\. Renew it\.$/)],
  });
  const browser = await WebNode.start(ground, (await ground.home()).laptop);
  expect(await browser.join(board)).toEqual([]);

  const peer = host.peerPid();
  replace([-1, 90]);
  await expect.poll(() => browser.join(board)).toEqual(['/dns4/tea.example.org/tcp/443/tls/ws']);
  await expect.poll(() => verdictOn(host, board)).toMatchObject({ browser: { state: 'yes' }, warnings: [] });
  expect(host.peerPid()).toBe(peer);
});
