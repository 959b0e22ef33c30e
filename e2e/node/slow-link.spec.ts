import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { inThread } from '../support/api';
import { TestImageboard } from '../support/imageboard';
import { expect, test } from '../support/node';
import { serveRange } from '../support/ranges';
import { SlowLink } from '../support/slow-link';
import { fetchOverSlowLink, noise } from '../support/slow-peers';
import { seedPost } from '../support/ui';

test.describe.configure({ timeout: 300_000 });

test(
  'a picture arrives from a peer, though each block takes over 30 seconds',
  { tag: '@long' },
  async ({ newNode }) => {
    await fetchOverSlowLink(await newNode().serve(), await newNode().serve());
  },
);

test('a board is read whose record and pages take over a minute', { tag: '@long' }, async ({ newNode }) => {
  const host = await newNode().serve();
  const board = await host.createBoard();
  const thread = await seedPost(host, board, { text: 'Long' });
  for (let count = 0; count < 30; count++)
    await seedPost(host, `${board}/thread/${thread}`, { text: randomBytes(15_000).toString('hex') });
  const link = new SlowLink(12_000);
  const api = await (await newNode().serve('--peer', await link.toPeer(await host.address()))).api();
  await api.call('thread.refresh', inThread(board, thread)).finally(() => link.close());
  expect((await api.call('thread.get', inThread(board, thread))).posts).toHaveLength(31);
});

test(
  'a site’s picture that takes over 30 seconds is saved, across a break and a restart',
  { tag: '@long' },
  async ({ newNode }) => {
    const server = await new TestImageboard('4chan').listen();
    const picture = await noise(1150).toBuffer();
    const starts: number[] = [];
    server.set(10, [{ no: 10, files: 1 }]);
    server.intercept = (path, response) => {
      if (!server.manner.file.test(path)) return false;
      starts.push(Number(/\d+/.exec(response.req.headers.range ?? '0')));
      serveRange(response, picture);
      return true;
    };
    const link = await new SlowLink(75_000).to(Number(new URL(server.url).port));
    const url = `http://127.0.0.1:${link.port}`;
    const whenDownloaded = (bytes: number) =>
      expect.poll(() => link.downloaded, { timeout: 120_000 }).toBeGreaterThan(bytes);
    try {
      const node = await newNode().serve();
      await (await node.api()).call('sites.add', { url, kind: '4chan' });
      const saving = node.run(['save', `${url}/g/thread/10`]);
      await whenDownloaded(2_800_000);
      link.cut();
      await whenDownloaded(3_400_000);
      await node.stop('SIGKILL');
      await saving;
      await node.serve();
      expect(await node.json('save', `${url}/g/thread/10`)).toMatchObject({ files: 1, missing: 0 });
      const { posts } = await node.json('thread', `${url}/g/thread/10`);
      expect(readFileSync(posts[0].files[0].path).equals(picture)).toBe(true);
      expect(starts.map((start) => Math.floor(start / 2_500_000))).toEqual([0, 1, 1]);
    } finally {
      link.close();
      server.close();
    }
  },
);
