import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { photo } from '../support/api';
import { LAUNCHER } from '../support/node';
import { noise, serveOn } from '../support/stand-in-user';
import { expect, test } from '../support/today';

test('on the public network a file goes only to the web hosts that were agreed to, and only once', async ({
  today,
  newNode,
}) => {
  const board = await today.board({ challenges: 'question' });
  const [catbox, x0] = [today.files, await today.fileHost()];
  const node = await serveOn(today, newNode(), { network: 'public', x0: x0.x0UploadUrl });
  const post = async (text: string, answer: string, colour: string) =>
    node.run(['post', board.key, text, '--answer', answer, '--file', await photo(node, 'a.jpg', colour)]);

  await test.step('without consent nothing leaves, and the command says how to give it', async () => {
    const { code, stderr } = await post('First', '4', '#111');
    expect(stderr).toMatch(/sees the file, its name, your IP address.*fiveleaf settings fileHost catbox/);
    expect([code, catbox.uploads, board.received]).toEqual([1, [], []]);
    await node.json('settings', 'fileHost', 'catbox');
  });

  await test.step('a host that fails is not replaced by one that was not agreed to', async () => {
    catbox.failWith = 503;
    expect((await post('First', '4', '#111')).stderr).toContain('did not take the file (The upload failed.)');
    expect([x0.uploads, board.received]).toEqual([[], []]);
  });

  await test.step('the second host takes over once it is', async () => {
    await node.json('settings', 'fallbackFileHost', 'x0');
    expect(await post('First', '4', '#111')).toMatchObject({ code: 0, stderr: '' });
    expect(x0.uploads).toMatchObject([{ state: 'stored', userAgent: `Fiveleaf/${manifest.version}` }]);
    catbox.failWith = undefined;
  });

  await test.step('a refused post keeps its link through a restart and a correction', async () => {
    expect((await post('Secnod', '5', '#222')).stderr).toContain('Wrong answer');
    await node.stop();
    await node.serve();
    expect(await (await node.api()).call('outbox.list', {})).toEqual([]);
    expect((await post('Second', '4', '#222')).code).toBe(0);
    expect(catbox.uploads.map(({ state }) => state)).toEqual(['refused', 'refused', 'stored']);
  });

  await board.publish();
  const client = today.client();
  const { threads } = await client.read(board);
  expect(Object.fromEntries(threads.map(({ comment }) => [comment.content, comment.link]))).toEqual({
    First: x0.uploads[0]!.link,
    Second: catbox.uploads[2]!.link,
  });
  for (const { comment } of threads) {
    const { width, bytes } = await client.picture(comment.link);
    expect([width, bytes.includes('SECRET')]).toEqual([640, false]);
  }
});

test('Ctrl+C stops a command’s upload, although its core runs on', async ({ today, newNode }) => {
  const board = await today.board({ plain: true });
  const x0 = await today.fileHost();
  const node = await serveOn(today, newNode(), { fileHost: 'catbox', fallbackFileHost: 'x0', x0: x0.x0UploadUrl });
  const file = path.join(node.home, 'noise.png');
  writeFileSync(file, await noise());
  const api = await node.api();
  today.files.stall();
  const command = spawn(process.execPath, [LAUNCHER, 'post', board.key, 'Noise', '--file', file], { env: node.env });
  await expect.poll(() => today.files.uploads[0]?.receivedBytes).toBeGreaterThan(0);
  command.kill('SIGINT');
  await once(command, 'exit');
  await expect.poll(() => today.files.uploads[0]!.state).toBe('aborted');
  await expect.poll(() => api.call('outbox.list', {})).toEqual([]);
  expect([x0.uploads, board.received]).toEqual([[], []]);
});

test('the sample board’s pictures stay on this node, whatever the file host', async ({ today, newNode }) => {
  const api = await (await serveOn(today, newNode(), { fileHost: 'catbox' })).api();
  const board = await api.call('board.createSample', {});
  await expect
    .poll(async () => (await api.call('board.get', board)).threads.flatMap(({ op }) => op.files).at(0)?.url)
    .toContain('/ipfs/');
  expect(today.files.uploads).toEqual([]);
});
