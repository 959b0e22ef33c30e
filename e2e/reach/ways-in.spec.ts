import {
  ENGINES,
  expect,
  hostBoard,
  listed,
  PATIENTLY,
  readAndReply,
  readAndReplyStrictly,
  test,
  verdictOn,
  webSocketSettings,
} from './fixtures';
import { WebNode } from './ground/browser';
import { StockKubo } from './ground/kubo';

const tcpAt = (prefix: string) => expect.stringMatching(new RegExp(`^${prefix}/tcp/\\d+$`));

for (const engine of ENGINES) {
  test(`${engine}: a server on a public address is found with no setting, and is green only once dialled`, async ({
    ground,
    install,
  }) => {
    const server = await ground.server();
    const { host, board } = await hostBoard(await install(server, { engine }));
    await expect.poll(() => listed(ground, board)).toContainEqual(tcpAt(`/ip4/${server.ip}`));
    expect(await verdictOn(host, board)).toMatchObject({
      desktop: { state: 'unproved' },
      browser: { state: 'no' },
      trackers: [{ url: ground.tracker.url, state: 'listed' }],
    });

    await readAndReply(await (await install((await ground.home()).laptop)).serve(), board);
    expect(await verdictOn(host, board)).toMatchObject({
      desktop: { state: 'yes' },
      browser: { state: 'no' },
      nextStep: { action: 'certificate' },
    });
    const desktopApp = await StockKubo.start(ground, await ground.home());
    await desktopApp.whenJoined(board);
    await readAndReplyStrictly(desktopApp, board);
  });

  test(`${engine}: a server with only IPv6 is found, and is not called green for readers without IPv6`, async ({
    ground,
    install,
  }) => {
    const server = await ground.server(6);
    const { host, board } = await hostBoard(await install(server, { engine }));
    await expect.poll(() => listed(ground, board)).toContainEqual(tcpAt(`/ip6/${server.ip6}`));
    await readAndReply(await (await install(await ground.server(6))).serve(), board);
    expect((await verdictOn(host, board)).desktop).toEqual({
      state: 'partly',
      reason: expect.stringContaining('IPv6'),
    });
  });

  test(`${engine}: a forwarded port is announced under publicHost, and a closed one is never green`, async ({
    ground,
    install,
  }) => {
    const home = await ground.home();
    ground.name('tea.example.org', home.ip);
    const settings = { engine, peerPort: 4005, publicHost: 'tea.example.org' };
    const { host, board } = await hostBoard(await install(home.laptop, settings));
    await expect.poll(() => listed(ground, board)).toEqual(['/dns4/tea.example.org/tcp/4005']);
    const reader = await (await install((await ground.home()).laptop)).serve();
    expect((await reader.run(['catalog', board])).stderr).toContain('did not answer');
    expect(await verdictOn(host, board)).toMatchObject({
      desktop: { state: 'unproved' },
      nextStep: { text: expect.stringContaining('TCP port 4005') },
    });

    home.forward(4005);
    await readAndReply(reader, board);
    expect((await verdictOn(host, board)).desktop.state).toBe('yes');
  });

  test(`${engine}: a laptop behind NAT dials a seeder on Kubo, and dials it again after an outage`, async ({
    ground,
    install,
  }) => {
    const home = await ground.home();
    const { host, board } = await hostBoard(await install(home.laptop, { engine }));
    await expect
      .poll(() => verdictOn(host, board))
      .toMatchObject({ desktop: { state: 'unproved' }, nextStep: { command: `fiveleaf seed add ${board}` } });

    const server = await ground.server();
    const seeder = await StockKubo.start(ground, server);
    await seeder.seed(board);
    await expect
      .poll(() => verdictOn(host, board), PATIENTLY)
      .toMatchObject({ desktop: { state: 'yes' }, browser: { state: 'no' }, seeders: [seeder.id] });
    const reader = await (await install((await ground.home()).laptop)).serve();
    await readAndReply(reader, board);

    // This reply is too large to be preloaded, and the seeder has its page only through the folder of updates.
    const long = await host.json('post', board, 'A long thread');
    await host.json('post', long.thread, 'Tea. '.repeat(2000));
    await expect
      .poll(
        async () => JSON.parse((await reader.run(['thread', long.thread, '--json'])).stdout || '{}').posts,
        PATIENTLY,
      )
      .toHaveLength(2);

    home.router.run(`ip route add unreachable ${server.ip}`);
    await expect
      .poll(() => verdictOn(host, board), PATIENTLY)
      .toMatchObject({ desktop: { state: 'unproved' }, seeders: [] });
    home.router.run(`ip route delete unreachable ${server.ip}`);
    await expect.poll(async () => (await verdictOn(host, board)).seeders, PATIENTLY).toEqual([seeder.id]);
    await readAndReply(reader, board, 'A later cup');
  });

  test(`${engine}: libp2p in Chromium reads and posts over a secure WebSocket`, async ({ ground, install }) => {
    const server = await ground.server();
    ground.name('tea.example.org', server.ip);
    const settings = { engine, ...webSocketSettings(ground, 'tea.example.org') };
    const { host, board } = await hostBoard(await install(server, settings));
    await expect.poll(() => listed(ground, board)).toContain('/dns4/tea.example.org/tcp/443/tls/ws');
    expect((await verdictOn(host, board)).browser.state).toBe('unproved');

    const browser = await WebNode.start(ground, (await ground.home()).laptop);
    expect(await browser.join(board)).toEqual(['/dns4/tea.example.org/tcp/443/tls/ws']);
    await readAndReplyStrictly(browser, board);
    const verdict = await verdictOn(host, board);
    expect(verdict).toMatchObject({ desktop: { state: 'yes' }, browser: { state: 'yes' }, warnings: [] });
    expect(verdict.nextStep).toBeUndefined();
  });
}

test('a forwarded port needs no publicHost, since the tracker fills in the address that it sees', async ({
  ground,
  install,
}) => {
  const home = await ground.home();
  home.forward(4005);
  const { board } = await hostBoard(await install(home.laptop, { peerPort: 4005 }));
  await expect.poll(() => listed(ground, board)).toEqual([`/ip4/${home.ip}/tcp/4005`]);
  await readAndReply(await (await install((await ground.home()).laptop)).serve(), board);
});

test('a home with IPv6 too is listed under both families', async ({ ground, install }) => {
  const home = await ground.home();
  ground.giveIpv6(home);
  const { board } = await hostBoard(await install(home.laptop, { peerPort: 4001 }));
  await expect
    .poll(() => listed(ground, board))
    .toEqual([`/ip4/${home.ip}/tcp/4001`, `/ip6/${home.laptop.ip6}/tcp/4001`]);
});

test('a laptop behind NAT dials its readers that have a public address, on Fiveleaf or on Kubo', async ({
  ground,
  install,
}) => {
  const { host, board } = await hostBoard(await install((await ground.home()).laptop));
  const reader = await (await install(await ground.server())).serve();
  await expect.poll(async () => (await reader.run(['catalog', board])).code, PATIENTLY).toBe(0);
  await readAndReply(reader, board);
  // A reader carries nobody else, so it proves nothing, not even while it is on the posting topic for a challenge.
  const asked = Promise.withResolvers<void>();
  const posting = reader.answering(['post', board, 'Left open', '--ask'], () => void asked.resolve());
  await asked.promise;
  const lookups = ground.tracker.seen.lookups;
  await expect.poll(() => ground.tracker.seen.lookups).toBeGreaterThan(lookups + 2);
  expect(await verdictOn(host, board)).toMatchObject({ desktop: { state: 'unproved' }, seeders: [] });
  await reader.stop();
  await posting;

  const desktopApp = await StockKubo.start(ground, await ground.server());
  await desktopApp.whenJoined(board);
  await readAndReplyStrictly(desktopApp, board);
});

test('a board on a Kubo that its owner runs gets the same verdict', async ({ ground, install }) => {
  const server = await ground.server();
  const kubo = await StockKubo.start(ground, server);
  const { host, board } = await hostBoard(await install(server, { engine: 'kubo-rpc', kuboRpcUrl: kubo.url }));
  await expect
    .poll(() => verdictOn(host, board), PATIENTLY)
    .toMatchObject({ desktop: { state: 'unproved' }, trackers: [{ state: 'listed' }] });
  await readAndReply(await (await install((await ground.home()).laptop)).serve(), board);
  expect(await verdictOn(host, board)).toMatchObject({
    desktop: { state: 'yes' },
    browser: { state: 'no' },
    nextStep: { text: expect.stringContaining('your Kubo’s config') },
  });
});

for (const [engine, version] of [
  ['embedded', 1],
  ['embedded', 2],
  ['kubo', 2],
] as const) {
  test(`${engine}: a router with UPnP ${version} maps the port, and the mapping is announced`, async ({
    ground,
    install,
  }) => {
    const home = await ground.home();
    await home.startUpnp({ version });
    const { host, board } = await hostBoard(await install(home.laptop, { engine }));
    await expect.poll(() => home.mappings(), PATIENTLY).toHaveLength(1);
    await expect
      .poll(() => listed(ground, board), PATIENTLY)
      .toContain(`/ip4/${home.ip}/tcp/${home.mappings()[0]!.outside}`);
    await readAndReply(await (await install((await ground.home()).laptop)).serve(), board);
    expect((await verdictOn(host, board)).desktop.state).toBe('yes');
  });
}
