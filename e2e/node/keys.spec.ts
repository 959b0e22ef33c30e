import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { PARAMS, type Method } from '../../src/shared/api/methods';
import { inThread, on, photo } from '../support/api';
import { stateOf } from '../support/manager';
import { modesIn } from '../support/modes';
import { expect, test, type FiveleafNode } from '../support/node';

test.skip(process.platform === 'win32', 'Machine limit: it reads Unix permissions.');
// Under this usual umask a new file is readable by all. The nodes inherit it.
process.umask(0o022);

const openIn = (node: FiveleafNode) =>
  Object.entries(modesIn(node.home)).flatMap(([name, mode]) => (mode & 0o077 ? name : []));

/** Each private key as its 32 secret bytes: the identity's, the node's, the board's and the manager's. */
function keysOf(node: FiveleafNode, board: string): Buffer[] {
  function column<Value>(file: string, sql: string): Value[] {
    const db = new Sqlite(path.join(node.home, file), { readonly: true });
    const values = db.prepare<[], Value>(sql).pluck().all();
    db.close();
    return values;
  }
  const signers = Object.values<{ privateKey: string }>(stateOf(node, board).signers);
  const texts = [
    ...column<string>('fiveleaf.sqlite', 'SELECT private_key FROM identities'),
    ...signers.map(({ privateKey }) => privateKey),
  ];
  const wrapped = column<Buffer>('ipfs/ipfs.sqlite', 'SELECT private_key FROM node UNION SELECT private_key FROM keys');
  return [...texts.map((text) => Buffer.from(text, 'base64')), ...wrapped.map((key) => key.subarray(4, 36))];
}

/** The ways in which a key could be written: base64 without padding, as in pkc-js, and bytes as JSON writes them. */
function spellingsOf(key: Buffer): string[] {
  const encoded = (['base64', 'base64url', 'hex'] as const).map((encoding) => key.toString(encoding).slice(0, 40));
  const inProtobuf = Buffer.concat([Buffer.of(8, 1, 18, 64), key])
    .toString('base64')
    .slice(0, 48);
  return [...encoded, inProtobuf, key.join(','), JSON.stringify(new Uint8Array(key)).slice(0, -1)];
}

test('keys are in files that only the user can read, and in no answer, event or log', async ({ newNode }) => {
  const node = newNode();
  chmodSync(node.home, 0o755);
  const api = await (await node.serve()).api();
  const heard: unknown[] = [];
  api.onEvent((event) => heard.push(event));
  const board = await node.createBoard();
  await api.call('view.follow', on(board));
  heard.push(await api.call('manager.save', { board, settings: {} }));
  const { id } = await node.json('post', board, 'Hello', '--file', await photo(newNode(), 'a.jpg', 'red'));

  await test.step('every call that reads, of which any new one is tried too', async () => {
    const params = { ...inThread(board, id), postId: id, number: 1, id: 1, offline: true, rpcUrl: 'unused' };
    const reads = /\.(?:get|list|\w*[sS]tatus|describe|find|settings|queue|defaults|readBoard|threads|offerExport)$/;
    const answered: string[] = [];
    for (const method of (Object.keys(PARAMS) as Method[]).filter((name) => reads.test(name))) {
      const call = api.call(method, params as never);
      heard.push(await call.then((result) => [answered.push(method), result], String));
    }
    expect(answered).toEqual(
      expect.arrayContaining(['identities.list', 'hosting.settings', 'manager.get', 'manager.readBoard', 'thread.get']),
    );
    await expect.poll(() => stateOf(node, board).signers).toBeDefined();
    const keys = keysOf(node, board);
    expect(keys.map(({ length }) => length)).toEqual([32, 32, 32, 32]);
    const logs = path.join(node.home, 'logs');
    const text = JSON.stringify([heard, readdirSync(logs).map((name) => readFileSync(path.join(logs, name), 'utf8'))]);
    expect([...keys.flatMap(spellingsOf), node.contact.token].filter((secret) => text.includes(secret))).toEqual([]);
  });

  await test.step('what Fiveleaf writes', async () => {
    const exported = path.join(newNode().home, 'identity.json');
    await node.json('identity', 'export', 'First identity', '--out', exported);
    expect(statSync(exported).mode & 0o777).toBe(0o600);
    const holders = ['fiveleaf.sqlite-wal', 'ipfs/ipfs.sqlite-wal', `pkc/communities/${board}`, 'core.json'];
    expect(Object.keys(modesIn(node.home))).toEqual(expect.arrayContaining(holders));
    expect(openIn(node)).toEqual([]);
  });

  await test.step('what a copy of the folder has opened up', async () => {
    // Kill the node, so that SQLite's journal files stay.
    await node.stop('SIGKILL');
    for (const [name, mode] of Object.entries(modesIn(node.home)))
      chmodSync(path.join(node.home, name), mode & 0o100 ? 0o755 : 0o644);
    await node.serve();
    // A folder that others cannot open hides all that is in it, so only the top level counts.
    expect(openIn(node).filter((name) => !name.includes('/'))).toEqual([]);
  });
});
