import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { NETWORK_DEFAULTS } from '../../src/shared/model/network';
import { LAUNCHER, type FiveleafNode } from '../support/node';
import { expect, listed, PATIENTLY, readAndReply, readAndReplyStrictly, test, verdictOn } from './fixtures';
import { startAutoTls } from './ground/auto-tls';
import { WebNode } from './ground/browser';
import type { Ground } from './ground/ground';
import { whenSaid, type Machine } from './ground/machine';

const MANUAL = readFileSync(new URL('../../docs/running-a-board.md', import.meta.url), 'utf8');

/** The shell blocks under a heading of the manual. */
function recipe(heading: string): string[] {
  const section = MANUAL.split(`\n### ${heading}\n`)[1]!.split('\n##')[0]!;
  return [...section.matchAll(/```sh\n([^`]+)```/g)].map(([, block]) => block!);
}

/** Types a recipe into a new Fiveleaf that has its default settings. Its last command is `fiveleaf serve`. */
async function follow(ground: Ground, machine: Machine, node: FiveleafNode, script: string): Promise<FiveleafNode> {
  writeFileSync(path.join(node.home, 'fiveleaf'), `#!/bin/sh\nexec ${process.execPath} ${LAUNCHER} "$@"\n`, {
    mode: 0o700,
  });
  node.through = machine.through;
  Object.assign(node.variables, { FIVELEAF_NETWORK: '', NODE_EXTRA_CA_CERTS: ground.authorityFile });
  // `exec` makes the server the process that the test stops.
  const shell = machine.spawn(['sh', '-ec', script.replace(/^fiveleaf serve$/m, 'exec $&')], {
    ...node.env,
    PATH: `${node.home}:${process.env.PATH}`,
  });
  await whenSaid(shell, /Fiveleaf is running at/);
  node.adopt(shell);
  return node;
}

// The default trackers' names lead to the ground's tracker, so the recipes need no extra line.
test.beforeEach(({ ground }) => {
  for (const url of NETWORK_DEFAULTS.trackers) ground.serveTracker(new URL(url).host, ground.tracker);
});

async function boardOf(host: FiveleafNode): Promise<string> {
  const [board] = (await host.json('status')).hosted;
  await host.json('post', board, 'First cup');
  return board;
}

test('“On a server”, word for word', async ({ ground, install, newNode }) => {
  await startAutoTls(ground);
  const host = await follow(ground, await ground.server(), newNode(), recipe('On a server')[0]!);
  const board = await boardOf(host);
  await readAndReply(await (await install((await ground.home()).laptop)).serve(), board);
  await expect.poll(() => listed(ground, board), PATIENTLY).toContainEqual(expect.stringContaining('/tcp/4001/tls/ws'));
  const browser = await WebNode.start(ground, (await ground.home()).laptop);
  await browser.join(board);
  await readAndReplyStrictly(browser, board);
  const { stdout } = await host.run(['status']);
  expect(stdout).toMatch(/Desktop readers: can reach it.*\n.*Browser readers: can reach it/);
  expect(stdout).not.toContain('Next step');
});

test('“On a laptop at home”, word for word, behind a router with UPnP', async ({ ground, install, newNode }) => {
  await startAutoTls(ground);
  const home = await ground.home();
  await home.startUpnp({ version: 1 });
  const [start, forBrowsers] = recipe('On a laptop at home');
  const host = await follow(ground, home.laptop, newNode(), start!);
  const board = await boardOf(host);
  await readAndReply(await (await install((await ground.home()).laptop)).serve(), board);
  expect((await host.run(['status'])).stdout).toContain(`(${forBrowsers!.trim()})`);

  await host.json(...forBrowsers!.trim().split(' ').slice(1));
  const browser = await WebNode.start(ground, (await ground.home()).laptop);
  await expect.poll(() => listed(ground, board), PATIENTLY).toContainEqual(expect.stringContaining('/tls/ws'));
  await expect.poll(() => browser.join(board)).toHaveLength(1);
  await readAndReplyStrictly(browser, board);
});

test('“On a laptop at home”, word for word, with a closed router and a friend who seeds', async ({
  ground,
  install,
  newNode,
}) => {
  await startAutoTls(ground);
  const host = await follow(ground, (await ground.home()).laptop, newNode(), recipe('On a laptop at home')[0]!);
  const board = await boardOf(host);
  await expect.poll(async () => (await verdictOn(host, board)).nextStep?.command).toBe(`fiveleaf seed add ${board}`);
  const seeding = recipe('On a server')[0]!.replace(/^fiveleaf board create.*$/m, `fiveleaf seed add ${board}`);
  await follow(ground, await ground.server(), newNode(), seeding);
  await expect
    .poll(() => verdictOn(host, board), PATIENTLY)
    .toMatchObject({ desktop: { state: 'yes' }, browser: { state: 'yes' } });
  await readAndReply(await (await install((await ground.home()).laptop)).serve(), board);
  const browser = await WebNode.start(ground, (await ground.home()).laptop);
  await browser.join(board);
  await readAndReplyStrictly(browser, board);
});
