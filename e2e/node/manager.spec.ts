import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { draftOf, hostAndReader, on, textsOf, watchOutbox } from '../support/api';
import { configure, managerFile, stateOf, threadsOn, writeConfig } from '../support/manager';
import { expect, test, type FiveleafNode } from '../support/node';

/** Returns a function that posts and gives the post's id. It uses the API, to save a command's start-up time. */
async function posterAt(node: FiveleafNode, board: string) {
  const api = await node.api();
  const until = watchOutbox(api);
  return async (text: string, thread?: string) =>
    (await until(await api.call('outbox.post', { target: { ...on(board), thread }, draft: draftOf(text) }), 'accepted'))
      .postId;
}

test('capacity, bump limit and retention, as a second node sees them', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const api = await host.api();
  const post = await posterAt(reader, board);
  const save = (settings: object) => api.call('manager.save', { board, settings: { pages: 1, ...settings } });
  const seen = () => threadsOn(reader, board);

  await save({ perPage: 2 });
  const [a, b] = [await post('A'), await post('B')];
  await post('reply', a);
  await post('reply', b);
  const c = await post('C');
  await expect.poll(seen, 'a new thread pushes the oldest off, not itself').toBe('C B (A)');

  await save({ perPage: 3, bumpLimit: 2 });
  await post('D');
  // Within one second, the same words again would be dated a second ahead, and so outrank the next thread.
  await post('reply', c);
  await post('another reply', c);
  await expect.poll(seen).toBe('(C) D B (A)');
  const e = await post('E');
  await expect
    .poll(async () => (await api.call('manager.get', { board })).glance?.nextToFall.map(({ title }) => title))
    .toEqual(['B', 'D', 'E']);
  expect(await seen(), 'an archived thread takes no slot').toBe('E (C) D B (A)');

  await save({ perPage: 9 });
  await host.json('mod', board, e, 'archive');
  await host.json('mod', board, a, 'unarchive');
  await host.json('mod', board, c, 'pin');
  await expect.poll(() => Object.keys(stateOf(host, board).archivedThreads)).toEqual([e]);
  const retention = { perPage: 9, archivePurgeSeconds: 1 };
  await expect
    .poll(() => api.call('manager.preview', { board, settings: retention }))
    .toMatchObject([{ board, actions: [{ kind: 'purge', rule: 'retention', title: 'E' }] }]);
  await save(retention);
  await expect.poll(seen, 'only the thread that a person archived, and that still is').toBe('(C) A D B');

  await host.json('mod', board, b, 'archive');
  await expect.poll(seen, 'the timer needs no new post').toBe('(C) A D');
  const { journal } = await api.call('manager.get', { board });
  expect(journal.map((entry) => 'action' in entry && `${entry.action.rule} ${entry.action.title}`)).toEqual([
    'retention B',
    'retention E',
    'bumpLimit C',
    'capacity A',
  ]);
});

test('what authors delete is purged, but never with someone else’s reply', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const [post, postAsOwner] = [await posterAt(reader, board), await posterAt(host, board)];
  const [kept, alone, answered] = [await postAsOwner('Kept'), await post('Alone'), await post('Answered')];
  const reply = await post('Regret', kept);
  await post('My own reply', alone);
  await postAsOwner('Another’s reply', answered);
  for (const id of [answered, alone, reply]) await reader.json('delete', board, id);

  await expect.poll(async () => textsOf(await reader.json('thread', `${board}/thread/${kept}`))).toEqual(['Kept']);
  const { journal, glance } = await (await host.api()).call('manager.get', { board });
  // The manager may purge both posts in one pass, in either order.
  expect(new Set(journal.map(({ action }) => `${action?.rule} ${action?.postId}`))).toEqual(
    new Set([reply, alone].map((id) => `purgeDeleted ${id}`)),
  );
  expect(glance?.countdowns, 'it goes when an archived thread would').toMatchObject([{ postId: answered }]);
});

test('a broken file stops only its own board, and a damaged state is set aside', async ({ newNode }) => {
  const node = await newNode().serve();
  const [broken, whole] = [await node.createBoard(), await node.createBoard()];
  let api = await node.api();
  const statusOf = async (board: string) => (await api.call('manager.list', {})).find((each) => each.board === board);

  configure(node, broken, { perPage: 0 });
  const file = managerFile(node, 'boards', broken, 'config.json');
  await expect
    .poll(() => statusOf(broken))
    .toMatchObject({
      state: 'failed',
      problem: `Invalid file ${file}: "perPage" must be a whole number of at least 1.`,
    });
  expect(await statusOf(whole)).toMatchObject({ state: 'running' });
  for (const perPage of [0, -1, 1.5])
    await expect(api.call('manager.save', { board: whole, settings: { perPage } })).rejects.toMatchObject({
      code: 'bad-input',
    });
  await expect(api.call('manager.save', { board: '..', settings: {} })).rejects.toThrow('is not a board address');
  writeConfig(node, `boards/${broken}/config.json`, `\uFEFF{ "address": "${broken}",\r\n "note": "mine" }\r\n`);
  await expect.poll(() => statusOf(broken)).toMatchObject({ state: 'running' });
  await api.call('manager.save', { board: broken, settings: { pages: 2 } });
  expect(readFileSync(file, 'utf8')).toBe(`{\n  "address": "${broken}",\n  "note": "mine",\n  "pages": 2\n}\n`);

  await node.stop();
  const folder = managerFile(node, 'boards', whole);
  expect(existsSync(path.join(folder, 'state.json.lock'))).toBe(false);
  writeConfig(node, `boards/${whole}/state.json`, '{"signers": {');
  api = await (await node.serve()).api();
  await expect.poll(() => statusOf(whole)).toMatchObject({ state: 'running' });
  expect((await api.call('manager.get', { board: whole })).journal).toMatchObject([
    { notice: expect.stringContaining('was set aside as') },
  ]);
  const aside = readdirSync(folder).find((name) => name.startsWith('state.json.damaged'))!;
  expect(readFileSync(path.join(folder, aside), 'utf8')).toBe('{"signers": {');
  expect(statSync(path.join(folder, 'state.json')).mode & 0o777).toBe(0o600);
});

test('kill -9 in mid-batch loses and repeats nothing', { tag: '@long' }, async ({ newNode }) => {
  const node = await newNode().serve();
  const board = await node.createBoard();
  const post = await posterAt(node, board);
  const ids: string[] = [];
  for (let index = 0; index < 102; index++) ids.push(await post(String(index)));
  const archives = () => {
    const db = new Sqlite(path.join(node.home, 'pkc', 'communities', board), { readonly: true });
    const cids = db.prepare<[], string>('SELECT commentCid FROM commentModerations').pluck().all();
    db.close();
    return cids;
  };

  const [peer, journal] = [node.peerPid()!, managerFile(node, 'boards', board, 'actions.jsonl')];
  configure(node, board, { perPage: 2, pages: 1 });
  // A busy wait, because any pause here would let the whole batch finish before the kill.
  for (const deadline = Date.now() + 30_000; !existsSync(journal) && Date.now() < deadline;);
  process.kill(peer, 'SIGSTOP');
  await node.stop('SIGKILL');
  expect(archives().length).toBeGreaterThan(0);
  expect(archives().length).toBeLessThan(100);

  await node.serve();
  const expected = ids.slice(0, 100).sort();
  await expect.poll(() => Object.keys(stateOf(node, board).archivedThreads).sort()).toEqual(expected);
  expect(archives().sort()).toEqual(expected);
  expect(await threadsOn(node, board)).toMatch(/^101 100 \(99\) .* \(0\)$/);
});
