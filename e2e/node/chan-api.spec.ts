import { readFileSync } from 'node:fs';
import { photo } from '../support/api';
import { expect, test } from '../support/node';
import { seedPost } from '../support/ui';

test('a saved 5chan thread is served by the API, and printed as text', async ({ newNode }) => {
  const node = await newNode().serve('--api-port', '0');
  const board = await node.createBoard('Tea');
  const cup = await photo(node, 'cup.jpg', '#c33');
  const { thread } = await node.json('post', board, '>be tea\nSteep it well.', '--file', cup);
  const reply = await seedPost(node, thread, { text: '>>1\nSteep it twice.' });
  const get = (path: string, since = '') => fetch(node.apiUrl + path, { headers: { 'if-modified-since': since } });
  const json = async (path: string) => JSON.parse(await (await get(path)).text());

  expect(await json('/boards.json')).toEqual({ boards: [] });
  await node.json('save', thread);
  const [{ board: name }] = (await json('/boards.json')).boards;
  const path = `/${name}/thread/1.json`;
  const { posts } = await json(path);
  expect(name).toMatch(/^tea[\da-f]{4}$/);
  expect(posts).toMatchObject([
    { no: 1, replies: 1, filename: 'cup', w: 640 },
    { no: 2, resto: 1, cid: reply },
  ]);
  const stored = (await node.json('thread', thread, '--offline')).posts[0].files[0].path;
  const file = await get(`/${name}/${posts[0].tim}${posts[0].ext}`);
  expect(Buffer.from(await file.arrayBuffer())).toEqual(readFileSync(stored));

  await test.step('text and babble', async () => {
    const text = async (...args: string[]) => (await node.run(['archive', 'text', ...args])).stdout;
    expect(await text(board, '--no-quotes')).toBe('>be tea\nSteep it well.\n\nSteep it twice.\n');
    expect(await text(thread, '--only-greentext')).toBe('>be tea\n');
    expect((await node.run(['archive', 'text', thread, '--only-greentext', '--no-greentext'])).code).toBe(2);
    const babble = (...args: string[]) =>
      node.json('archive', 'babble', board, '--no-greentext', '--no-quotes', ...args);
    const said = await babble();
    expect(said.sentences).toEqual(Array(10).fill(expect.stringMatching(/^Steep it (well|twice)\.$/)));
    expect(await babble('--seed', said.seed)).toEqual(said);
  });

  await test.step('hiding shows at once', async () => {
    const since = (await get(path)).headers.get('last-modified')!;
    await node.json('archive', 'hide', board, reply);
    expect(await (await get(path, since)).json()).toMatchObject({ posts: [{ no: 1, replies: 0 }] });
  });

  await test.step('a port that is taken fails the command, and is not remembered', async () => {
    const other = newNode();
    const outcome = await other.run(['serve', '--api-port', new URL(node.apiUrl).port]);
    expect(outcome).toMatchObject({ code: 1, stderr: expect.stringContaining('that port is in use') });
    expect(await other.json('settings', 'apiEnabled')).toEqual({ apiEnabled: false });
  });
});
