import path from 'node:path';
import Sqlite from 'better-sqlite3';
import type { BoardSettings } from '../../src/shared/model/board-settings';
import { draftOf, hostAndReader, on, watchOutbox } from '../support/api';
import { expect, type FiveleafNode } from '../support/node';
import { throughGateway } from '../support/through-gateway';
import { test } from '../support/today';

async function edit(host: FiveleafNode, board: string, change: (now: BoardSettings) => Partial<BoardSettings>) {
  const api = await host.api();
  const settings = await api.call('hosting.settings', on(board));
  await api.call('hosting.edit', { ...on(board), settings: { ...settings, ...change(settings) } });
}

const identitiesOf = async (node: FiveleafNode) => (await node.api()).call('identities.list', {});

function inStore<T>(node: FiveleafNode, work: (db: Sqlite.Database) => T): T {
  const db = new Sqlite(path.join(node.home, 'fiveleaf.sqlite'));
  try {
    return work(db);
  } finally {
    db.close();
  }
}

/** What the board has published about a post, as this node read it. */
const recordOf = (node: FiveleafNode, id: string) =>
  inStore(node, (db) =>
    String(db.prepare('SELECT proof FROM proofs JOIN posts ON post_id = id WHERE key = ?').pluck().get(id)),
  );
const signerOf = (node: FiveleafNode, id: string): string => JSON.parse(recordOf(node, id)).comment.signature.publicKey;

/** Leaves a stopped node as if it had sent a reply and missed the verdict. */
function leaveUnconfirmed(node: FiveleafNode, target: object, text: string, staffLabel: boolean, age = 0) {
  const action = { kind: 'post', draft: draftOf(text, { staffLabel }) };
  const entry = { key: text, target, action, identity: 1, status: { state: 'unconfirmed', reason: 'Lost.' } };
  const timestamp = Math.floor(Date.now() / 1000) - age;
  const submission = {
    kind: 'post',
    text,
    spoiler: false,
    quotes: [],
    timestamp,
    ...(!staffLabel && { alias: true }),
  };
  inStore(node, (db) =>
    db
      .prepare('INSERT INTO outbox (key, entry, submission, maybe_delivered) VALUES (?, ?, ?, 1)')
      .run(entry.key, JSON.stringify(entry), JSON.stringify(submission)),
  );
  return entry;
}

test('a Fiveleaf host aliases a moderator who asks, and still spares them its challenge', async ({ newNode }) => {
  const { host, board, reader: moderator } = await hostAndReader(newNode, 'math');
  const { identity: address } = await moderator.json('status');
  await edit(host, board, ({ staff }) => ({
    staff: [...staff, { address, role: 'moderator' }],
    limits: { maxLength: 3 },
  }));
  const op = await host.json('post', board, 'By the owner', '--anon');
  const labelled = await moderator.json('post', op.thread, 'Labelled');
  const anon = await moderator.json('post', op.thread, 'Unlabelled', '--anon');
  const { posts } = await host.json('thread', op.thread);
  expect(posts.map(({ role }: { role?: string }) => role)).toEqual([undefined, 'moderator', undefined]);
  const staffKey = signerOf(host, labelled.id);
  expect(JSON.parse(recordOf(host, anon.id)).comment.pseudonymityMode).toBe('per-reply');
  for (const trace of [staffKey, address, 'fiveleaf']) expect(recordOf(host, anon.id)).not.toContain(trace);
  expect(await identitiesOf(moderator)).toHaveLength(1);

  await (await host.api()).call('manager.save', { board, settings: { enabled: { purgeDeleted: false } } });
  await moderator.json('delete', board, anon.id);
  expect((await host.json('thread', op.thread)).posts[2]).toMatchObject({ deletedBy: 'author' });
  expect(recordOf(host, anon.id)).not.toContain(staffKey);

  // The same end of a ban on both posts would link them.
  const banned = await moderator.json('post', op.thread, 'Banned', '--anon');
  await host.json('mod', board, banned.id, 'ban');
  await host.json('thread', op.thread);
  const withReplies = recordOf(host, op.id);
  expect(withReplies).toContain(staffKey);
  expect(withReplies.match(/"banExpiresAt":/g)).toHaveLength(1);
});

test('a resend stays anon, or is refused if the board no longer gives aliases', async ({ newNode }) => {
  const host = await newNode().serve();
  const board = await host.createBoard();
  await host.stop();
  const [fresh, old, late] = [
    leaveUnconfirmed(host, on(board), 'Fresh', false),
    leaveUnconfirmed(host, on(board), 'Expired', false, 3600),
    leaveUnconfirmed(host, on(board), 'Late', false),
  ];
  leaveUnconfirmed(host, on(board), 'Labelled', true);
  const api = await (await host.serve()).api();
  const until = watchOutbox(api);
  const post = (text: string, staffLabel: boolean) =>
    api.call('outbox.post', { target: on(board), draft: draftOf(text, { staffLabel }) });

  expect(await post('Fresh', true)).toMatchObject({ key: fresh.key });
  await until(fresh, 'accepted');
  await until(await api.call('outbox.retry', old), 'accepted');
  await expect(post('Labelled', false)).rejects.toThrow('with your label');

  await edit(host, board, () => ({ pseudonymity: 'none' }));
  expect((await until(await api.call('outbox.retry', late), 'refused')).reason).toContain('no alias');
  await until(await api.call('outbox.retry', late), 'accepted');
  const { threads } = await host.json('catalog', board);
  expect(threads.map(({ role }: { role?: string }) => role)).toEqual([undefined, undefined, undefined]);
  expect(await identitiesOf(host)).toHaveLength(2);
});

test('on another host’s board, a separate identity signs the post and can delete it', async ({ today, newNode }) => {
  const node = await throughGateway(newNode(), today);
  const { identity: address } = await node.json('status');
  const roles = { [address]: { role: 'moderator' } };
  const board = await today.board({ title: 'Tea', plain: true, hasStats: true, roles });
  // The first post is sent before the board, and so the role, has ever been read.
  const { id } = await node.json('post', board.key, 'First', '--anon');
  await node.json('post', board.key, 'Second', '--anon');
  await node.json('delete', board.key, id);
  await node.json('post', board.key, 'Labelled');
  const [first, second, deletion, labelled] = board.received.map(({ publication }) => publication.signature.publicKey);
  expect([second, deletion]).toEqual([first, first]);
  expect(labelled).not.toBe(first);
  expect(await identitiesOf(node)).toMatchObject([{ current: true }, { name: 'Anon on Tea', current: false }]);
});
