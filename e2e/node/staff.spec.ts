import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { hostAndReader, on } from '../support/api';
import { stateOf, threadsOn } from '../support/manager';
import type { FiveleafNode } from '../support/node';
import { signFor } from '../support/odd-poster';
import { agePosts, inWaves, replyTo } from '../support/spam';
import { expect, test } from '../support/visitor';
import { now, type Fields } from '../today/wire/json';
import { Key } from '../today/wire/key';

async function appoint(host: FiveleafNode, board: string, staff: { address: string; role: 'admin' | 'moderator' }[]) {
  const api = await host.api();
  const settings = await api.call('hosting.settings', on(board));
  await api.call('hosting.edit', { ...on(board), settings: { ...settings, staff: [...settings.staff, ...staff] } });
}

const refusal = async (node: FiveleafNode, ...args: string[]) => {
  const { code, stderr } = await node.run(args);
  expect(code, args.join(' ')).not.toBe(0);
  return stderr;
};

test('a moderator elsewhere sees reports, cleans up by poster, and all of it is in the log', async ({ newNode }) => {
  const { host, board, peer, reader: moderator } = await hostAndReader(newNode);
  const spammer = await newNode().serve('--peer', peer);
  const { thread } = await host.json('post', board, 'Real');
  const junk = [await spammer.json('post', thread, 'Junk reply'), await spammer.json('post', board, 'Junk thread')];
  await host.json('post', junk[1].thread, 'Go away');

  await test.step('a reader can report, and see nothing of what staff see', async () => {
    await moderator.json('report', board, '2', 'It is <b>spam</b>');
    for (const what of ['posts', 'log', 'bans'])
      expect(await refusal(moderator, 'staff', what, board)).toContain('Only the board’s moderators');
    expect(await refusal(moderator, 'mod', board, '2,3', 'purge')).toContain('Only the board’s moderators');
    expect((await host.json('status')).waiting).toEqual({ [board]: { reported: 1 } });
  });

  const { identity: address } = await moderator.json('status');
  await appoint(host, board, [{ address, role: 'moderator' }]);
  await host.json('staff', 'nickname', board, 'Night shift', '--of', address);
  const listed = async (...args: string[]) => (await moderator.json('staff', 'posts', board, ...args)).posts;
  const [reported] = await listed('--list', 'reported');
  expect(reported).toMatchObject({ number: 2, thread: { title: 'Real' }, reports: [{ reason: 'It is <b>spam</b>' }] });
  expect(await listed('--poster', reported.poster.id.slice(0, 6))).toMatchObject([{ number: 3 }, { number: 2 }]);

  await test.step('a removal keeps its reason through a ban, and can be undone', async () => {
    expect(await moderator.json('mod', board, 'No.2', 'remove', '--all-by-poster', '--reason', 'Spam')).toEqual({
      done: junk.map(({ id }) => id),
      threads: 1,
      replies: 2,
    });
    await moderator.json('mod', board, '3', 'ban', '--days', '2', '--reason', 'Come back sober');
    await moderator.json('mod', board, '2', 'ban', '--days', '2', '--reason', 'Come back sober');
    expect(await listed('--list', 'reported')).toEqual([]);
    expect(await listed('--list', 'removed')).toMatchObject([
      { text: 'Junk thread', state: 'removed', reason: 'Spam', poster: { isBanned: true } },
      { text: 'Junk reply', reason: 'Spam' },
    ]);
    await moderator.json('mod', board, '3', 'unremove');
    await expect.poll(() => threadsOn(spammer, board)).toBe('Junk thread Real');
  });

  await test.step('the banned poster is told why and until when, and the ban is lifted after a purge', async () => {
    expect(await refusal(spammer, 'post', board, 'More')).toMatch(
      /banned from this board until \d{4}-\d\d-\d\d \d\d:\d\d UTC\. Reason: Come back sober/,
    );
    expect(await refusal(spammer, 'report', board, '1', 'Revenge')).toContain('You are banned');
    expect(await moderator.json('mod', board, '3', 'purge', '--all-by-poster')).toMatchObject({
      threads: 1,
      replies: 2,
    });
    const { bans } = await moderator.json('staff', 'bans', board);
    expect(bans).toMatchObject([
      { number: 2, reason: 'Come back sober', poster: reported.poster.id, by: { nickname: 'Night shift' } },
    ]);
    expect(bans[0].until - bans[0].at).toBeCloseTo(2 * 86_400, -2);
    await moderator.json('mod', board, '2', 'unban');
    expect((await moderator.json('staff', 'bans', board)).bans).toEqual([]);
    await host.stop();
    await host.serve();
    expect(await spammer.json('post', board, 'Sorry')).toMatchObject({ number: 5 });
  });

  const { log } = await host.json('staff', 'log', board);
  const done = log.flatMap(({ by, action, posts }: Fields) =>
    posts.map(({ number }: Fields) => `${by.nickname} ${action} ${number}`),
  );
  expect(done.reverse()).toEqual(
    ['remove 2', 'remove 3', 'ban 3', 'ban 2', 'unremove 3', 'purge 2', 'purge 3', 'unban 2'].map(
      (each) => `Night shift ${each}`,
    ),
  );
  expect((await host.run(['staff', 'log', board])).stdout).toContain(`Night shift (moderator …${address.slice(-6)})`);
  expect(JSON.stringify(log)).not.toContain('Junk');
});

test('reports are limited for each key and for all strangers, and are never published', async ({ hosted }) => {
  const { host, board, send, accept, read } = await hosted();
  const postId = await accept('comment', { content: 'A thread' });
  const call = (key: Key, method: string, params: Fields, others: Fields = {}) =>
    send({ fiveleafCall: { ...signFor(board, { method, params: JSON.stringify(params) }, key), ...others } });
  const report = async (key: Key, index: number) =>
    (await call(key, 'report', { postId, reason: `Secret ${index}` })).error?.message;
  const key = new Key();
  const ofOneKey = await inWaves(11, 1, (index) => report(key, index));
  expect(ofOneKey.filter(Boolean)).toEqual([expect.stringMatching(/Try again in \d+ minutes/)]);
  expect((await inWaves(55, 11, (index) => report(new Key(), index))).filter(Boolean)).toHaveLength(5);

  expect(await call(key, 'report', { postId, reason: 'x' }, { method: 'log' })).toMatchObject({
    error: { message: expect.stringContaining('not signed') },
  });
  expect(await call(key, 'constructor', {})).toMatchObject({ error: { code: 'unsupported' } });
  expect(await call(key, 'report', { postId, reason: 'x'.repeat(301) })).toMatchObject({ error: { code: 'refused' } });
  await accept('comment', replyTo(postId, 'A reply, for a new record'));
  expect(JSON.stringify(await read(2))).not.toContain('Secret');
  await host.json('staff', 'dismiss', board, '1');
  expect((await host.json('status')).waiting).toEqual({});
});

test('nobody can ban the owner, a higher role or themselves, and a board that took such a ban recovers', async ({
  hosted,
}) => {
  const { host, board, send, accept, owner } = await hosted();
  const [admin, moderator] = [new Key(), new Key()];
  await appoint(host, board, [
    { address: admin.address, role: 'admin' },
    { address: moderator.address, role: 'moderator' },
  ]);
  const posts = new Map<Key, string>();
  for (const key of [owner, admin, moderator]) posts.set(key, await accept('comment', { content: key.address }, key));
  const century = { author: { banExpiresAt: now() + 100 * 365 * 86_400 } };
  const ban = async (actor: Key, poster: Key) =>
    (
      await send({
        commentModeration: signFor(board, { commentCid: posts.get(poster), commentModeration: century }, actor),
      })
    ).reason;
  for (const actor of [owner, admin, moderator])
    expect(await ban(actor, owner)).toBe('Nobody can ban the board’s owner.');
  expect(await ban(moderator, admin)).toContain('higher role');
  expect(await ban(admin, admin)).toContain('themselves');
  expect(await ban(admin, moderator)).toBeUndefined();

  // The row that Fiveleaf 0.1.0 stored when a moderator banned the owner.
  const { id } = await host.json('post', board, 'By the owner who hosts');
  const { identity } = await host.json('status');
  await host.stop();
  const db = new Sqlite(path.join(host.home, 'pkc', 'communities', board));
  db.prepare(
    `INSERT INTO commentModerations SELECT ?, author, '{}', ?, protocolVersion, communityPublicKey, communityName, timestamp,
      commentModeration, insertedAt, extraProps, ?, NULL FROM commentModerations`,
  ).run(id, moderator.address, identity);
  db.close();
  await host.serve();
  expect((await host.json('staff', 'bans', board)).bans).toMatchObject([{ postId: posts.get(moderator) }]);
  expect((await host.json('staff', 'log', board)).log[0]).toMatchObject({ action: 'unban', by: { role: 'board' } });
  await host.json('post', board, 'Free again');
});

for (const action of ['remove', 'purge']) {
  test(`after ${action}, the threads that junk pushed off or filled come back in their order`, async ({ hosted }) => {
    const { host, api, board, accept, read, client } = await hosted();
    await host.json('board', 'edit', board, '--per-page', '3', '--pages', '1', '--bump-limit', '4');
    const ids: string[] = [];
    for (const content of ['Hand', 'A', 'B', 'C']) {
      ids.push(await accept('comment', { content }));
      if (content === 'Hand') await host.json('mod', board, '1', 'archive');
    }
    const spammer = new Key();
    await inWaves(4, 1, (index) => accept('comment', replyTo(ids[1]!, `Filler ${index}`), spammer));
    await inWaves(4, 1, (index) => accept('comment', { content: `J${index}` }, spammer));
    await expect.poll(() => threadsOn(host, board)).toBe('J3 J2 J1 (J0) (A) (C) (B) (Hand)');

    await host.json('mod', board, '5', action, '--all-by-poster');
    expect(await threadsOn(host, board)).toBe('C B A (Hand)');
    expect(Object.keys(stateOf(host, board).archivedThreads).filter((id) => ids.includes(id))).toEqual([ids[0]]);
    await read(action === 'purge' ? 4 : 8);
    const published = (await client.read(board)).threads.map(({ comment, update }) => [
      comment.content,
      update.archived,
      update.reason,
    ]);
    expect(published.slice(0, 3)).toEqual(['C', 'B', 'A'].map((text) => [text, false, undefined]));

    // Only a takedown brings a thread back, and a larger capacity does not.
    await accept('comment', { content: 'D' });
    await expect.poll(() => threadsOn(host, board)).toBe('D C B (A) (Hand)');
    await api.call('manager.save', { board, settings: { perPage: 4, pages: 1, bumpLimit: 4 } });
    await inWaves(2, 1, (index) => accept('comment', { content: 'EF'[index] }));
    await expect.poll(() => threadsOn(host, board)).toBe('F E D C (B) (A) (Hand)');
  });
}

test('threads come back when a spammer deletes their own junk', async ({ hosted }) => {
  const { host, board, accept } = await hosted();
  await host.json('board', 'edit', board, '--per-page', '2', '--pages', '1');
  const spammer = new Key();
  for (const content of ['A', 'B']) await accept('comment', { content });
  const junk = await inWaves(2, 1, (index) => accept('comment', { content: `J${index}` }, spammer));
  await expect.poll(() => threadsOn(host, board)).toBe('J1 J0 (B) (A)');
  await accept('commentEdit', { commentCid: junk[0], deleted: true }, spammer);
  await expect.poll(() => threadsOn(host, board)).toBe('J1 B (A)');
  await accept('commentEdit', { commentCid: junk[1], deleted: true }, spammer);
  await expect.poll(() => threadsOn(host, board)).toBe('B A');
});

test('a burst of new posters is found, without those who came shortly before it', async ({ hosted }) => {
  const { host, board, accept } = await hosted();
  const thread = await accept('comment', { content: 'By a newcomer' });
  agePosts(host, board, 30);
  expect(await refusal(host, 'staff', 'posts', board, '--burst')).toContain('no burst');
  await inWaves(30, 30, (index) => accept('comment', replyTo(thread, `Junk ${index}`)));
  await host.json('post', `${board}/thread/${thread}`, 'By the owner');
  expect(await refusal(host, 'staff', 'posts', board, '--apply', 'purge')).toContain('every post on the board');
  expect(await host.json('staff', 'posts', board, '--search', '\u200B', '--apply', 'purge')).toMatchObject({
    done: [],
  });
  expect(await host.json('staff', 'posts', board, '--burst', '--apply', 'purge')).toMatchObject({
    threads: 0,
    replies: 30,
  });
  expect((await host.json('staff', 'posts', board)).posts).toMatchObject([{ number: 32 }, { number: 1 }]);
});

test('an approved or unarchived thread gets a fresh place, and a full one is refused with the reason', async ({
  newNode,
}) => {
  const { host, board, reader } = await hostAndReader(newNode);
  await host.json('board', 'edit', board, '--per-page', '2', '--pages', '1', '--bump-limit', '1');
  await host.json('board', 'brakes', board, '--hold-newcomers', 'on');
  const { id } = await reader.json('post', board, 'Held');
  await host.json('post', board, 'A');
  await host.json('post', board, 'B');
  await host.json('mod', board, await host.json('post', board, 'Gone').then(({ number }) => String(number)), 'purge');
  await host.json('mod', board, id, 'approve');
  await expect.poll(() => threadsOn(reader, board)).toBe('Held B (A)');
  expect((await reader.json('catalog', board)).threads[0].number).toBe(4);

  await host.json('mod', board, '1', 'unarchive');
  await expect.poll(() => threadsOn(reader, board)).toBe('A Held (B)');
  await host.json('post', `${board}/thread/${id}`, 'Last word');
  await expect.poll(() => threadsOn(reader, board)).toBe('(Held) A (B)');
  expect(await refusal(host, 'mod', board, id, 'unarchive')).toContain('the bump limit of 1 would archive it again');
});

test('a poster who was away learns of a rejection as soon as they are back', async ({ newNode }) => {
  const { host, board, peer, reader } = await hostAndReader(newNode);
  await host.json('board', 'brakes', board, '--hold-newcomers', 'on');
  const [plain, explained] = [await reader.json('post', board, 'One'), await reader.json('post', board, 'Two')];
  await reader.stop();
  await host.json('mod', board, plain.id, 'reject');
  await host.json('mod', board, explained.id, 'reject', '--reason', 'Wrong board');
  const api = await (await reader.serve('--peer', peer)).api();
  await expect
    .poll(async () => (await api.call('outbox.list', {})).map(({ status }) => status))
    .toEqual([
      { state: 'refused', reason: 'It has left the moderators’ queue without being approved.' },
      { state: 'refused', reason: 'A moderator has rejected it: Wrong board' },
    ]);
});

test('on a board of stock pkc-js, staff work from what it publishes, and nothing can be reported', async ({
  newNode,
  stock,
}) => {
  const node = await newNode().serve();
  const { identity } = await node.json('status');
  const { board, peer, post } = await stock.host({ roles: { [identity]: { role: 'moderator' } } });
  const thread = await post({ content: 'Real' });
  for (const content of ['Junk one', 'Junk two']) await post(replyTo(thread, content));
  await (await node.api()).call('peers.add', { address: peer });
  const listed = async (...args: string[]) =>
    (await node.json('staff', 'posts', board, ...args)).posts.map(({ number }: Fields) => number);
  await expect.poll(listed).toEqual([3, 2, 1]);
  expect(
    await node.json('staff', 'posts', board, '--search', 'junk', '--apply', 'remove', '--reason', 'Spam'),
  ).toMatchObject({ replies: 2 });
  await expect.poll(() => listed('--list', 'removed')).toEqual([3, 2]);
  await node.json('mod', board, '2', 'ban', '--reason', 'Another reason');
  await node.json('mod', board, '3', 'unremove');
  await expect
    .poll(async () => (await node.json('staff', 'posts', board, '--list', 'removed')).posts)
    .toMatchObject([{ number: 2, reason: 'Spam' }]);
  for (const args of [
    ['report', board, '1', 'Why'],
    ['staff', 'log', board],
    ['mod', board, '2', 'purge', '--all-by-poster'],
  ])
    expect(await refusal(node, ...args)).toContain('only on a board that Fiveleaf');
});
