import {
  ENGINES,
  expect,
  hostBoard,
  PATIENTLY,
  readAndReply,
  readAndReplyStrictly,
  test,
  verdictOn,
  webSocketSettings,
} from './fixtures';
import { WebNode } from './ground/browser';
import { StockKubo } from './ground/kubo';

for (const engine of ENGINES) {
  test(`${engine}: a friend’s server carries a laptop’s board to readers behind NAT, and to a browser`, async ({
    ground,
    install,
  }) => {
    const { host, board } = await hostBoard(await install((await ground.home()).laptop));
    const server = await ground.server();
    ground.name('friend.example.org', server.ip);
    const friend = await (
      await install(server, { engine, ...webSocketSettings(ground, 'friend.example.org') })
    ).serve();
    expect(await friend.json('seed', 'add', board)).toEqual({ board });
    await expect
      .poll(() => verdictOn(host, board), PATIENTLY)
      .toMatchObject({
        desktop: { state: 'yes', reason: expect.stringContaining('1 seeder is connected') },
        browser: { state: 'yes', reason: expect.stringContaining('seeder') },
        seeders: [(await friend.address()).split('/').at(-1)],
      });

    const homes = [await ground.home(), await ground.home(), await ground.home()] as const;
    await readAndReply(await (await install(homes[0].laptop)).serve(), board);
    const browser = await WebNode.start(ground, homes[1].laptop);
    expect(await browser.join(board)).toEqual(['/dns4/friend.example.org/tcp/443/tls/ws']);
    await readAndReplyStrictly(browser, board);
    const desktopApp = await StockKubo.start(ground, homes[2]);
    await desktopApp.whenJoined(board);
    await readAndReplyStrictly(desktopApp, board, 'Fourth cup');
    const seeds = async () => (await friend.json('seed', 'list')).seeds;
    const lastRecord = async () =>
      JSON.parse((await desktopApp.cat(await desktopApp.resolve(board), 2 ** 20)).toString());
    const reachability = { desktop: { state: 'yes' }, browser: { state: 'yes' } };
    await expect(async () => {
      const publishedAt = (await lastRecord()).updatedAt;
      expect(await seeds()).toMatchObject([{ board, title: 'Tea', state: 'whole', publishedAt, reachability }]);
    }).toPass({ timeout: 30_000 });

    // Every laptop is shut, so that none can give the server a record back. The server restarts, and serves the board.
    await host.stop();
    for (const { laptop } of homes) laptop.run('ip link set eth0 down');
    await friend.stop();
    await friend.serve();
    const late = await (await install((await ground.home()).laptop)).serve();
    await expect.poll(seeds).toMatchObject([{ isServed: true }]);
    expect((await late.json('catalog', board)).threads).toMatchObject([{ text: 'First cup', replyCount: 3 }]);
  });
}

test('a seeder whose WebSocket a browser would refuse does not make browsers green', async ({ ground, install }) => {
  const { host, board } = await hostBoard(await install((await ground.home()).laptop));
  const server = await ground.server();
  ground.name('friend.example.org', server.ip);
  server.run(
    `nft 'add table inet f; add chain inet f in { type filter hook input priority 0; tcp dport 443 reject; }'`,
  );
  const friend = await (await install(server, webSocketSettings(ground, 'friend.example.org'))).serve();
  await friend.json('seed', 'add', board);
  await expect
    .poll(async () => (await friend.json('seed', 'list')).seeds, PATIENTLY)
    .toMatchObject([{ state: 'whole' }]);
  await expect
    .poll(() => verdictOn(host, board))
    .toMatchObject({ desktop: { state: 'yes' }, browser: { state: 'no' } });
  server.run('nft delete table inet f');
  await expect.poll(async () => (await verdictOn(host, board)).browser.state, PATIENTLY).toBe('yes');
});
