import path from 'node:path';
import Sqlite from 'better-sqlite3';
import type { SetAside } from '../../src/shared/model/set-aside';
import { on } from '../support/api';
import type { FiveleafNode } from '../support/node';
import { signFor } from '../support/odd-poster';
import { leaveOldBoard } from '../support/stuck-board';
import { expect, test } from '../support/visitor';
import { commentCid } from '../today/wire/attachments';
import { Key } from '../today/wire/key';

const HALF = 'ok 😀'.slice(0, 4);
const under = (thread: string) => ({ parentCid: thread, postCid: thread });
const setAsideOn = async (node: FiveleafNode, board: string): Promise<SetAside[]> =>
  (await node.json('board', 'set-aside', board)).setAside;

function inDatabase<T>(node: FiveleafNode, board: string, use: (db: Sqlite.Database) => T): T {
  const db = new Sqlite(path.join(node.home, 'pkc', 'communities', board));
  try {
    return use(db);
  } finally {
    db.close();
  }
}

test('a stuck board recovers at its start, and keeps what it cannot publish until its owner purges that', async ({
  newNode,
  visit,
}) => {
  const host = newNode();
  const ids: Record<string, string> = {};
  const board = await leaveOldBoard(host, async ({ community, staff, take }) => {
    // Staff get no alias, so their edits are stored just as they send them.
    const author = staff;
    const thread = await take('comment', { content: 'Sound' });
    const [edited, deleted, removed] = [
      await take('comment', { ...under(thread), content: 'Before its edits' }, author),
      await take('comment', { ...under(thread), content: 'Regretted' }, author),
      await take('comment', { ...under(thread), content: 'Rude' }),
    ];
    ids.reply = await take('comment', { ...under(thread), content: HALF });
    ids.thread = await take('comment', { title: HALF });
    await take('comment', { ...under(ids.thread), content: 'An innocent reply' });
    ids.key = await take('comment', { content: 'With an odd key', _x: 1 }, staff);
    await take('commentEdit', { commentCid: edited, content: 'A good edit' }, author);
    await take('commentEdit', { commentCid: edited, content: 'A bad edit', extra: { inner: {} } }, author);
    await take('commentEdit', { commentCid: deleted, deleted: true, extra: HALF }, author);
    const commentModeration = { removed: true, flairs: [{ text: HALF }] };
    await take('commentModeration', { commentCid: removed, commentModeration }, staff);
    await take('comment', { content: 'Accepted while it was stuck' });
    const error = await new Promise((resolve) => community.once('error', resolve));
    expect(error).toMatchObject({ code: 'ERR_COMMENT_UPDATE_SIGNATURE_IS_INVALID' });
    await community.edit({ description: HALF });
  });

  await host.serve();
  const { read, accept } = await visit(host, board);
  await accept('comment', { content: 'After the recovery' });
  const { record, posts } = await read(6);
  expect(record.description).toBe('ok \uFFFD');
  expect(posts).toMatchObject([
    { comment: { content: 'Sound' }, update: { number: 1 } },
    { update: { edit: { content: 'A good edit' } } },
    { update: { removed: true, reason: 'Deleted by its author.' } },
    { comment: { content: 'Rude' }, update: { removed: true } },
    { comment: { content: 'Accepted while it was stuck' }, update: { number: 9 } },
    { comment: { content: 'After the recovery' } },
  ]);

  const reason = expect.stringContaining('half of a surrogate pair');
  const entries = await setAsideOn(host, board);
  expect(entries).toMatchObject([
    { kind: 'setting', reason, text: expect.stringContaining('description') },
    { kind: 'moderation', reason, number: 4 },
    { kind: 'edit', number: 2, text: 'A bad edit' },
    { kind: 'edit', number: 3, reason },
    { kind: 'reply', id: ids.reply, reason, number: 5, text: expect.stringMatching(/^ok /) },
    { kind: 'thread', id: ids.thread, reason, number: 6, replies: 1 },
    { kind: 'thread', id: ids.key, reason: expect.stringContaining('_x'), text: 'With an odd key' },
  ]);
  expect((await host.run(['status'])).stdout).toContain('7 records that cannot be published are set aside.');
  const keptRows = () =>
    inDatabase(host, board, (db) => db.prepare('SELECT rows FROM fiveleaf_set_aside').pluck().all());
  expect(keptRows().join()).toContain('An innocent reply');

  await host.json('mod', board, ids.thread!, 'purge');
  expect(keptRows().join()).not.toContain('An innocent reply');
  await host.stop();
  expect(await host.json('status')).toMatchObject({ problems: {}, setAside: { [board]: 6 } });
  expect(await host.run(['board', 'set-aside', board, '--purge'])).toMatchObject({ stdout: 'Purged 6 records.\n' });
  expect(keptRows()).toEqual([]);
});

test('galleries and crossposts that were stored unsigned are signed, and their threads stay whole', async ({
  newNode,
  visit,
}) => {
  const host = newNode();
  const gallery = [{ url: 'https://files.example/a.png', htmlTagName: 'img' }];
  const original = { ...signFor(new Key().address, { content: 'From elsewhere' }), depth: 0 };
  const crosspost = { cid: commentCid(original), comment: original };
  const author = new Key();
  const board = await leaveOldBoard(host, async ({ community, staff, take }) => {
    const plain = await take('comment', { content: 'Plain' });
    await take('comment', { ...under(plain), content: 'Gallery', gallery });
    await take('comment', { ...under(plain), content: 'Bad gallery', gallery: 'none' });
    const thread = await take('comment', { content: 'Crosspost', crosspost });
    const first = await take('comment', { ...under(thread), content: 'First', gallery }, author);
    await take('comment', { parentCid: first, postCid: thread, content: 'Nested', quotedCids: [first] });
    await take('comment', { ...under(thread), content: 'By staff' }, staff);
    await take('commentEdit', { commentCid: first, content: 'Edited' }, author);
    await take('commentModeration', { commentCid: thread, commentModeration: { pinned: true } }, staff);
    await expect.poll(() => community.posts.pages.hot?.comments[0]?.pinned).toBe(true);
  });

  await host.serve();
  // `catalog` returns once the board has replaced its old record, which the strict client refuses.
  await host.json('catalog', board);
  const { read, accept } = await visit(host, board);
  const { posts } = await read(5);
  const first = posts[3]!.cid;
  expect(posts).toMatchObject([
    { comment: { content: 'Plain' }, update: { replyCount: 1 } },
    { comment: { content: 'Gallery', gallery }, update: { number: 2 } },
    { comment: { crosspost }, update: { number: 4, pinned: true, replyCount: 2 } },
    { comment: { gallery }, update: { number: 5, edit: { content: 'Edited', commentCid: first } } },
    { comment: { content: 'Nested', parentCid: first, quotedCids: [first] } },
  ]);
  expect(await setAsideOn(host, board)).toMatchObject([
    { text: 'Bad gallery', reason: expect.stringContaining('its gallery is malformed') },
    { text: 'By staff', reason: expect.stringContaining('signed anew') },
  ]);
  // The alias still belongs to its author.
  await accept('commentEdit', { commentCid: first, deleted: true }, author);
});

test('a board that is not publishing says why, and goes on once the cause is gone', async ({ newNode, visit }) => {
  const host = newNode();
  const board = await leaveOldBoard(host, async ({ community }) => {
    await community.edit({ description: 'long '.repeat(250_000) });
  });
  await host.serve();
  const api = await host.api();
  await api.call('node.start', {});
  const problem = 'Your board is not publishing: its record would be larger than the protocol allows.';
  await expect.poll(async () => (await api.call('node.status', {})).problem?.message).toContain(problem);
  expect((await host.json('status')).problems[board]).toContain(problem);
  expect((await host.run(['status'])).stdout).toContain(problem);
  expect(await host.run(['catalog', board])).toMatchObject({ code: 1, stderr: expect.stringContaining(problem) });

  // The stuck board can be stopped, and keeps a change that it could not publish.
  const manager = { board, rpcUrl: 'ws://127.0.0.1:1' };
  await expect(api.call('manager.editBoard', { ...manager, fields: { title: 'Old' } })).rejects.toThrow(problem);
  for (const running of [false, true]) await api.call('hosting.setRunning', { ...on(board), running });
  const settings = { ...(await api.call('hosting.settings', on(board))), description: 'Short' };
  expect(settings.title).toBe('Old');
  await api.call('hosting.edit', { ...on(board), settings });
  expect((await host.json('status')).problems).toEqual({});

  // A post that is damaged while the board runs is the only one lost.
  const { accept, read } = await visit(host, board);
  const damaged = await accept('comment', { content: 'Soon damaged' });
  await accept('comment', { ...under(damaged), content: 'Under it' });
  await read(2);
  inDatabase(host, board, (db) => db.prepare(`UPDATE comments SET author = '{' WHERE cid = ?`).run(damaged));
  // New sorts make the board read each post that has replies.
  await host.json('board', 'sorts', board, 'all');
  const sound = await accept('comment', { content: 'Sound' });
  await expect.poll(async () => (await read(1)).record.lastPostCid).toBe(sound);
  expect(await setAsideOn(host, board)).toMatchObject([{ id: damaged, text: 'Soon damaged', replies: 1 }]);
});
