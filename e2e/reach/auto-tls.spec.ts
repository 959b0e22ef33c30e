import { readFileSync } from 'node:fs';
import path from 'node:path';
import { shiftClock, YEAR_MS } from '../support/clock';
import { modesIn } from '../support/modes';
import { ENGINES, expect, hostBoard, listed, PATIENTLY, readAndReplyStrictly, test, verdictOn } from './fixtures';
import { startAutoTls } from './ground/auto-tls';
import { WebNode } from './ground/browser';

for (const engine of ENGINES) {
  test(`${engine}: once the owner agrees, AutoTLS gets a certificate that a browser accepts`, async ({
    ground,
    install,
  }) => {
    const { registered } = await startAutoTls(ground);
    const server = await ground.server();
    const { host, board } = await hostBoard(await install(server, { engine }));
    await expect.poll(async () => (await verdictOn(host, board)).trackers).toMatchObject([{ state: 'listed' }]);
    expect(registered).toEqual([]);

    expect((await host.run(['settings', 'autoTls', 'true'])).stderr).toContain('subscriber agreement');
    await expect.poll(() => listed(ground, board), PATIENTLY).toContainEqual(expect.stringContaining('/tls/ws'));
    const browser = await WebNode.start(ground, (await ground.home()).laptop);
    expect(await browser.join(board)).toEqual([
      expect.stringContaining(`/dns4/${server.ip.replaceAll('.', '-')}.${registered[0]}/tcp/`),
    ]);
    await readAndReplyStrictly(browser, board);
    expect(await verdictOn(host, board)).toMatchObject({ browser: { state: 'yes' }, warnings: [] });
  });
}

test('the certificate is kept across a restart, and ordered again near its end', async ({ ground, install }) => {
  const { registered } = await startAutoTls(ground);
  const node = await install(await ground.server(), { autoTls: true });
  shiftClock(node, 0);
  const { host, board } = await hostBoard(node);
  await expect.poll(async () => (await verdictOn(host, board)).browser.state, PATIENTLY).toBe('unproved');
  await host.stop();
  await host.serve();
  expect((await host.json('status')).peerAddresses).toContainEqual(expect.stringContaining('libp2p.direct'));
  expect(registered).toHaveLength(1);

  // Pebble's certificates last five years.
  const stored = () => readFileSync(path.join(host.home, 'ipfs', 'autotls.pem'), 'utf8');
  const first = stored();
  shiftClock(host, 4 * YEAR_MS);
  await expect.poll(stored, PATIENTLY).not.toBe(first);
  expect(modesIn(host.home)).toMatchObject({ 'ipfs/autotls.pem': 0o600, 'ipfs/autotls-account.json': 0o600 });
});

test('a host that cannot be dialled is told why it gets no certificate', async ({ ground, install }) => {
  await startAutoTls(ground);
  const home = await ground.home();
  const { host } = await hostBoard(await install(home.laptop, { autoTls: true, peerPort: 4001 }));
  await expect
    .poll(async () => (await host.json('status')).warnings, PATIENTLY)
    .toEqual([expect.stringContaining(`registration.libp2p.direct could not connect to /ip4/${home.ip}/tcp/4001`)]);
});
