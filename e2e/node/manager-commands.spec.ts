import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { configure, managerFile, stateOf, writeConfig } from '../support/manager';
import { LAUNCHER, type FiveleafNode } from '../support/node';
import { expect, test } from '../support/rpc-node';

const configOf = (node: FiveleafNode, name: string) => JSON.parse(readFileSync(managerFile(node, name), 'utf8'));

/** Starts a command with more in its environment, and collects what it prints. */
function launch(node: FiveleafNode, args: string[], env: object = {}) {
  const child = spawn(process.execPath, [LAUNCHER, ...args], {
    env: { ...node.env, VISUAL: '', ...env },
    timeout: 120_000,
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  return { child, output: () => output, code: once(child, 'close').then(([code]) => code) };
}

test('the config commands keep their output and exit codes, and write nothing that is wrong', async ({ newNode }) => {
  const node = newNode();
  const folder = managerFile(node);
  const file = 'boards/a.bso/config.json';
  const run = (line: string) => node.run(line.split(' '));
  expect((await run('board list')).stdout).toBe('No boards configured. Use "5chan board add <address>" to add one.\n');
  configure(node, 'b.bso');
  configure(node, 'a.bso', { pages: 0, bumpLimit: 9, note: 'mine' });
  expect(await run('board list')).toEqual({
    code: 1,
    stdout: 'b.bso\n',
    stderr: expect.stringMatching(/config.json: "pages"/),
  });

  expect((await run('board edit a.bso --pages 2 --reset bump-limit --disable retention')).stdout).toBe(
    `Updated board "a.bso" in ${folder}\n`,
  );
  const repaired = { address: 'a.bso', pages: 2, note: 'mine', enabled: { retention: false } };
  for (const [line, code] of [
    ['board edit a.bso --pages 0', 2],
    ['board edit a.bso --pages 1.5', 2],
    ['board edit a.bso', 2],
    ['board edit a.bso -i --pages 3', 2],
    ['board edit a.bso --reset colour', 2],
    ['board edit c.bso --pages 3', 2],
    ['board edit a.bso --pages 3 --reset pages', 1],
    ['defaults set --pages 3 --reset pages', 2],
    ['board add c.bso c.bso --apply-defaults', 2],
    ['board remove ..', 2],
    ['board remove c.bso', 1],
    ['logs', 2],
  ] as const) {
    expect(await run(line), line).toEqual({ code, stdout: '', stderr: expect.stringMatching(/^fiveleaf: .+\n$/) });
  }
  expect(configOf(node, file)).toEqual(repaired);
  expect(await launch(node, ['board', 'edit', 'a.bso', '-i'], { EDITOR: 'sed -i s/2/5/' }).code).toBe(0);
  expect(configOf(node, file)).toEqual({ ...repaired, pages: 5 });

  writeConfig(node, 'global.json', { userAgent: 'mine' });
  expect((await run('defaults set --per-page=20')).stdout).toBe(`Updated defaults in ${folder}\n`);
  const edit = (text: string) =>
    launch(node, ['defaults', 'set', '-i'], { TEXT: text, EDITOR: 'printf %s "$TEXT" >', TMPDIR: node.home }).code;
  expect(await edit('{ "colour": 1 }')).toBe(2);
  expect(await launch(node, ['board', 'edit', 'a.bso', '-i'], { EDITOR: 'false' }).code).toBe(1);
  expect(configOf(node, 'global.json')).toEqual({ userAgent: 'mine', defaults: { perPage: 20 } });
  expect(await edit('\uFEFF{ "pages": 4, // four\r\n }')).toBe(0);
  expect(configOf(node, 'global.json').defaults).toEqual({ pages: 4 });

  expect((await run('board remove b.bso')).stdout).toBe(`Removed board "b.bso" from ${folder}\n`);
  expect((await run('board list')).stdout).toBe('a.bso\n');
  expect((await run('help board -n')).stdout).toContain('--skip-apply-defaults');
});

test(
  'start manages a board that is added while it runs, logs it, and lets go when it is removed',
  { tag: '@long' },
  async ({ newNode, rpcNode }) => {
    test.slow();
    const node = newNode();
    const board = await rpcNode.createBoard({ settings: { challenges: [] } });
    for (const content of ['A', 'B']) await rpcNode.post(board, { content });
    const hosted = await rpcNode.board(board);
    await hosted.edit({ features: { noUpvotes: false } });
    writeConfig(node, 'global.json', { rpcUrl: rpcNode.url });

    const daemon = launch(node, ['start'], { HEARTBEAT_INTERVAL_SECONDS: '0.2' });
    await expect.poll(daemon.output).toContain('Started 0 board manager(s)');
    const follower = launch(node, ['logs', '-f', '--stderr']);
    await expect.poll(() => existsSync(path.join(node.home, 'logs/heartbeat'))).toBe(true);

    const stranger = await node.run(['board', 'add', board, 'other.bso', '--apply-defaults']);
    expect(stranger).toMatchObject({ code: 1, stderr: expect.not.stringContaining('secret-key') });
    expect((await node.run(['board', 'add', board])).code).toBe(2);
    expect(await node.json('board', 'list')).toEqual({ boards: [] });

    expect(
      (await node.run(['board', 'add', board, '--apply-defaults', '--per-page', '1', '--pages', '1'])).stdout,
    ).toBe(
      `Applied board settings defaults (features) to "${board}"\nAdded board "${board}" to ${managerFile(node)}\n`,
    );
    expect(configOf(node, `boards/${board}/config.json`)).toEqual({ address: board, perPage: 1, pages: 1 });
    expect(hosted.features).toMatchObject({ noUpvotes: false, noDownvotes: true });
    await expect.poll(follower.output).toContain('archiving thread');
    await expect.poll(() => Object.keys(stateOf(node, board).archivedThreads)).toHaveLength(1);
    await expect.poll(daemon.output).toContain(`[board ${board}] heartbeat — last update: `);
    expect(Object.keys(hosted.roles ?? {})).toHaveLength(1);

    await test.step('it starts the core again if that dies', async () => {
      const { pid } = node.contact;
      process.kill(pid, 'SIGKILL');
      await expect.poll(() => follower.output().match(/board manager running for/g)).toHaveLength(2);
      expect(node.contact.pid).not.toBe(pid);
    });

    expect(await node.run(['board', 'remove', board])).toMatchObject({ code: 0, stderr: '' });
    await expect.poll(() => Object.keys(hosted.roles ?? {})).toEqual([]);
    for (const { child } of [daemon, follower]) child.kill('SIGTERM');
    expect([await daemon.code, await follower.code]).toEqual([0, 0]);
    expect(existsSync(managerFile(node, 'boards', board))).toBe(false);
    expect((await node.run(['logs', '--stdout', '--since', '1h'])).stdout).toMatch(
      /Z\] \[stdout\] Shutting down\.\.\.\n/,
    );
    expect((await node.json('logs', '-n', '2')).entries).toHaveLength(2);
    expect((await node.run(['logs', '--until', '1h'])).stdout).toBe('');

    await test.step('a new board takes the bundled challenges, and a preset file is read as people save it', async () => {
      const fresh = await rpcNode.createBoard({ settings: undefined });
      const preset = path.join(node.home, 'preset.jsonc');
      // The first board keeps its own challenges, so it accepts this preset. The second fails on the unknown challenge.
      const boardSettings = {
        description: 'New',
        features: { noAudio: true },
        settings: { challenges: [{ name: 'x' }] },
      };
      writeFileSync(preset, JSON.stringify({ boardManagerSettings: {}, boardSettings }));
      const { features } = hosted;
      expect(await node.run(['board', 'add', board, fresh, '--apply-defaults', '--defaults-preset', preset])).toEqual({
        code: 1,
        stdout: '',
        stderr: expect.stringMatching(`No board was added. "${fresh}" did not take the preset`),
      });
      expect([hosted.description, hosted.features]).toEqual([undefined, features]);
      expect(await node.json('board', 'list')).toEqual({ boards: [] });

      expect((await node.run(['board', 'add', fresh, '--apply-defaults'])).stdout).toContain('(features, settings)');
      expect((await rpcNode.board(fresh)).settings?.challenges?.map(({ name }) => name)).toEqual(['fail', 'text-math']);
      writeFileSync(preset, '\uFEFF{"boardManagerSettings": {"pages": 2,}, // mine\r\n"boardSettings": {}}', 'utf16le');
      await node.json('board', 'add', board, '--apply-defaults', '--defaults-preset', preset);
      expect(configOf(node, `boards/${board}/config.json`)).toEqual({ address: board, pages: 2 });
    });

    await rpcNode.stop();
    expect(await node.run(['start'])).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/Daemon failed to start: All 2 [^]*Full log: /),
    });
  },
);
