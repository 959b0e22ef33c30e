import { existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { hostAndReader, inThread, on, photo } from '../support/api';
import { sampleFile } from '../support/media/files';
import { expect, test, type FiveleafNode } from '../support/node';

/** The posts for which the host's IPFS node holds a copy. */
function copiesAt(host: FiveleafNode): string[] {
  const db = new Sqlite(path.join(host.home, 'ipfs', 'ipfs.sqlite'), { readonly: true });
  const holders = db.prepare<[], string>(`SELECT holder FROM holds WHERE holder LIKE 'board/%'`).pluck().all();
  db.close();
  return holders.map((holder) => holder.split('/').at(-1)!);
}

test('a picture loses its metadata, and outlives its poster’s connection', async ({ newNode }) => {
  const { board, peer, reader: poster } = await hostAndReader(newNode);
  const original = await photo(poster, 'My holiday #1.JPEG', 'teal');
  expect(readFileSync(original).includes('SECRET')).toBe(true);
  const { id, thread } = await poster.json('post', board, '', '--file', original, '--spoiler');
  await poster.stop();

  const latecomer = await newNode().serve('--peer', peer);
  const api = await latecomer.api();
  await api.call('thread.refresh', inThread(board, id));
  const file = (await api.call('thread.get', inThread(board, id))).posts[0]!.files[0]!;
  expect(file).toMatchObject({ kind: 'image', spoiler: true, width: 640, height: 480 });
  expect(file.url).toMatch(/^https:\/\/ipfsgateway\.xyz\/ipfs\/bafy\w+\/My_holiday_1\.jpg$/);
  await api.call('media.load', { id: file.id });
  const stored = (await latecomer.json('thread', thread)).posts[0].files[0].path;
  expect(readFileSync(stored).includes('SECRET')).toBe(false);
});

test('the host’s copies follow its switch, and go with a purge', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const op = await reader.json('post', board, 'Thread', '--file', await photo(reader, 'a.jpg', 'red'));
  const reply = await reader.json('post', op.thread, 'Reply', '--file', await photo(reader, 'b.jpg', 'green'));
  const other = await reader.json('post', board, 'Other', '--file', await photo(reader, 'c.jpg', 'blue'));
  const all: string[] = [op.id, reply.id, other.id];
  all.sort();
  await expect.poll(() => copiesAt(host).sort()).toEqual(all);

  const api = await host.api();
  await api.call('board.setKeepFiles', { ...on(board), keepFiles: false });
  await expect.poll(() => copiesAt(host)).toEqual([]);
  await api.call('board.setKeepFiles', { ...on(board), keepFiles: true });
  await expect.poll(() => copiesAt(host).sort()).toEqual(all);

  await host.json('mod', board, op.id, 'purge');
  await expect.poll(() => copiesAt(host)).toEqual([other.id]);
});

test('what an owner purges leaves their cache, except a picture that another post has', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const [shared, own] = [await photo(reader, 'a.jpg', 'red'), await photo(reader, 'b.jpg', 'green')];
  const doomed = await reader.json('post', board, 'Doomed', '--file', shared);
  await reader.json('post', doomed.thread, 'Doomed reply', '--file', own);
  const kept = await reader.json('post', board, 'Kept', '--file', shared);
  const api = await host.api();
  await api.call('thread.refresh', inThread(board, doomed.id));
  for (const { files } of (await api.call('thread.get', inThread(board, doomed.id))).posts)
    await api.call('media.load', files[0]!);
  const stored = () =>
    readdirSync(path.join(host.home, 'media'), { recursive: true, encoding: 'utf8' }).filter((name) =>
      name.includes('.'),
    );
  expect(stored()).toHaveLength(4);

  await host.json('mod', board, doomed.id, 'purge');
  await expect.poll(stored).toHaveLength(2);
  expect(await host.json('thread', doomed.thread, '--offline')).toMatchObject({
    state: 'gone',
    posts: [{ text: '', files: [] }],
  });
  expect(existsSync((await host.json('thread', kept.thread)).posts[0].files[0].path)).toBe(true);
});

test('a file that cannot be posted is refused with the cause', async ({ newNode }) => {
  const node = await newNode().serve();
  const board = await node.createBoard();
  const refusal = async (name: string) => {
    const { code, stderr } = await node.run(['post', board, 'x', '--file', path.join(node.home, name)]);
    expect(code).toBe(1);
    return stderr;
  };
  writeFileSync(path.join(node.home, 'huge.mp4'), await sampleFile('clip.mp4'));
  truncateSync(path.join(node.home, 'huge.mp4'), 20 * 1024 * 1024);
  writeFileSync(path.join(node.home, 'page.png'), '<svg xmlns="http://www.w3.org/2000/svg"><script>1</script></svg>');
  expect(await refusal('huge.mp4')).toContain('20 MB, over the limit of 16 MB');
  expect(await refusal('page.png')).toContain('SVG');
  expect(await refusal('missing.png')).toContain('There is no file');
  expect((await node.json('catalog', board)).threads).toEqual([]);
});

test('in local mode a link to a web site is shown but never fetched', async ({ newNode }) => {
  const node = await newNode().serve();
  const board = await node.createBoard();
  const { id } = await node.json('post', board, 'x', '--link', 'https://127.0.0.1:9/cat.png');
  const api = await node.api();
  const file = (await api.call('thread.get', inThread(board, id))).posts[0]!.files[0]!;
  await expect(api.call('media.load', { id: file.id })).rejects.toThrow('in local mode Fiveleaf contacts no web sites');
});
