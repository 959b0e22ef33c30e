import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import type { BoardSettings } from '../../src/shared/model/board-settings';
import { draftOf, hostAndReader, inThread, on, photo, textsOf, watchOutbox } from '../support/api';
import { managerFile, stateOf } from '../support/manager';
import { expect, test, type FiveleafNode } from '../support/node';

async function editorOf(host: FiveleafNode, board: string) {
  const api = await host.api();
  return async (change: Partial<BoardSettings>) =>
    api.call('hosting.edit', {
      ...on(board),
      settings: { ...(await api.call('hosting.settings', on(board))), ...change },
    });
}

const backupRoute = ({ contact }: FiveleafNode, query: string, init: RequestInit = {}) =>
  fetch(`http://127.0.0.1:${contact.port}/api/backup${query}`, {
    ...init,
    headers: { authorization: `Bearer ${contact.token}` },
  });

test('posting limits, the queue and bans, as a second node meets them', { tag: '@long' }, async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const edit = await editorOf(host, board);
  const refusal = async (...args: string[]) => (await reader.run(['post', ...args])).stderr;
  const op = await reader.json('post', board, 'Opening');
  const picture = (name: string) => ['--link', `https://a.test/${name}.png`];
  const first = await reader.json('post', op.thread, 'With no limits set', ...picture('a'));

  await test.step('each limit says that it was the one, and staff are exempt', async () => {
    await expect(edit({ limits: { maxLength: 0 } })).rejects.toMatchObject({ code: 'bad-input' });
    await edit({ limits: { maxLength: 5, imagesPerThread: 1, threadCooldownSeconds: 600 } });
    expect(await refusal(op.thread, '🍀🍀🍀🍀🍀🍀')).toContain(
      'has 6 characters, and this board’s maximum length is 5',
    );
    expect(await refusal(op.thread, 'x', ...picture('b'))).toContain('image limit of 1');
    expect(await refusal(board, 'x')).toMatch(/cooldown of 600 s between threads\. Try again in \d+ s/);
    await host.json('post', board, 'The owner may say more');
    await reader.json('delete', board, first.id);
    await reader.json('post', op.thread, 'x', ...picture('b'));
  });

  await test.step('a cooldown goes on after its post is purged', async () => {
    await edit({ limits: { replyCooldownSeconds: 1 } });
    await expect.poll(() => refusal(op.thread, 'Soon gone')).toBe('');
    await edit({ limits: { replyCooldownSeconds: 600 } });
    const { posts } = await host.json('thread', op.thread);
    for (const { id } of posts.slice(1)) await host.run(['mod', board, id, 'purge']);
    expect(textsOf(await host.json('thread', op.thread))).toEqual(['Opening']);
    expect(await refusal(op.thread, 'Again')).toContain('cooldown of 600 s between replies');
  });

  await test.step('the owner’s own question', async () => {
    await expect(edit({ challenge: 'question', question: 'Leaves?' })).rejects.toThrow('and its answer');
    await edit({ challenge: 'question', question: 'Leaves?', answer: 'five', limits: {} });
    expect(await refusal(op.thread, 'Wrong', '--answer', 'four')).toContain('Wrong answer');
    await reader.json('post', op.thread, 'Right', '--answer', 'five');
  });

  await test.step('challenges that are held open together do not get past a cooldown', async () => {
    await edit({ challenge: 'math', limits: { replyCooldownSeconds: 600 } });
    const api = await (await newNode().serve('--peer', await host.address())).api();
    const until = watchOutbox(api);
    const entries = [];
    for (const text of ['One', 'Two'])
      entries.push(await api.call('outbox.post', { target: inThread(board, op.id), draft: draftOf(text) }));
    const posed = await Promise.all(entries.map((entry) => until(entry, 'challenge')));
    const answer = (index: number, key: string) => {
      const [, a, sign, b] = /(\d+) ([+-]) (\d+)/.exec(JSON.stringify(posed[index]))!;
      return api.call('outbox.answer', { key, answers: [String(Number(a) + Number(sign! + b!))] });
    };
    await answer(0, entries[0]!.key);
    await until(entries[0]!, 'accepted');
    await answer(1, entries[1]!.key);
    expect((await until(entries[1]!, 'refused')).reason).toContain('cooldown of 600 s between replies');
  });

  await test.step('a held post waits in the queue, with its picture', async () => {
    await edit({ challenge: 'none', limits: {}, holdForApproval: true });
    const held = await reader.json('post', board, 'Held', '--file', await photo(reader, 'a.jpg', 'red'));
    const api = await host.api();
    const [queued] = await api.call('board.queue', on(board));
    expect(queued).toMatchObject({ isReply: false, post: { id: held.id, text: 'Held' } });
    expect(await api.call('media.load', queued!.post.files[0]!)).toMatchObject({ width: 640 });
    await host.json('mod', board, held.id, 'approve');
    expect(await api.call('board.queue', on(board))).toEqual([]);
  });

  await test.step('a moderator on another node can moderate, and a ban reaches the key behind an alias', async () => {
    const { identity } = await reader.json('status');
    await edit({ holdForApproval: false, staff: [{ address: identity, role: 'moderator' }] });
    await reader.json('mod', board, op.id, 'lock');
    expect(await (await reader.api()).call('board.describe', on(board))).toMatchObject({ role: 'moderator' });
    await edit({ staff: [] });
    await host.json('mod', board, op.id, 'ban', '--days', '2', '--reason', 'Spam');
    expect(await refusal(board, 'Let me in')).toContain('You are banned');
    await host.json('mod', board, op.id, 'unban');
    await reader.json('post', board, 'Thank you');
  });
});

test(
  'a board is stopped, started, backed up, deleted, and restored where its reader follows it',
  { tag: '@long' },
  async ({ newNode }) => {
    const { host, board, reader } = await hostAndReader(newNode);
    const op = await reader.json('post', board, 'Opening', '--file', await photo(reader, 'a.jpg', 'red'));
    await (await host.api()).call('manager.save', { board, settings: { bumpLimit: 77 } });

    await (await host.api()).call('hosting.setRunning', { ...on(board), running: false });
    await host.stop();
    const api = await (await host.serve()).api();
    expect(await host.json('status')).toMatchObject({ hosted: [board], stopped: [board], failed: [] });
    expect((await host.run(['catalog', board])).stderr).toContain('The board is stopped.');
    await api.call('hosting.setRunning', { ...on(board), running: true });
    await host.json('post', op.thread, 'Back');

    const backup = Buffer.from(await (await backupRoute(host, `?board=${board}`)).arrayBuffer());
    const { signers } = stateOf(host, board);
    await api.call('hosting.delete', on(board));
    expect(await host.json('status')).toMatchObject({ hosted: [] });
    expect(existsSync(managerFile(host, 'boards', board))).toBe(false);
    expect(readdirSync(path.join(host.home, 'pkc/communities/deleted'))).toContain(board);
    await host.stop();

    const heir = await newNode().serve();
    const restore = async (body: Uint8Array) =>
      (await backupRoute(heir, '', { method: 'POST', body: new Uint8Array(body) })).json();
    const altered = (sql: string) => {
      const file = path.join(host.home, 'altered');
      writeFileSync(file, backup);
      new Sqlite(file).exec(sql).close();
      return readFileSync(file);
    };
    for (const [body, cause] of [
      [altered('UPDATE fiveleaf_backup SET version = 2'), 'a newer Fiveleaf'],
      [
        altered(`UPDATE keyv SET value = json_set(value, '$.value.settings.challenges', json('[{"path": "x.js"}]'))`),
        'would run a program',
      ],
      [
        altered(
          `UPDATE keyv SET value = json_set(value, '$.value.settings.challenges', json('[{"name": "unknown"}]'))`,
        ),
        'cannot be restored',
      ],
    ] as const) {
      expect(await restore(body)).toMatchObject({ message: expect.stringContaining(cause) });
    }
    expect(await heir.json('status')).toMatchObject({ hosted: [] });

    expect(await restore(altered(`UPDATE fiveleaf_backup SET manager = '{'`))).toMatchObject({
      board,
      warning: expect.stringContaining('lifecycle settings were damaged'),
    });
    await (await heir.api()).call('hosting.delete', on(board));

    expect(await restore(backup)).toEqual(on(board));
    expect(await restore(backup)).toMatchObject({ code: 'conflict' });
    expect(stateOf(heir, board).signers).toEqual(signers);
    expect(await (await heir.api()).call('manager.get', { board })).toMatchObject({ overrides: { bumpLimit: 77 } });
    const [file] = (await heir.json('thread', op.thread)).posts[0].files;
    const { posts } = await (await heir.api()).call('thread.get', inThread(board, op.id));
    expect(await (await heir.api()).call('media.load', posts[0]!.files[0]!), file.url).toMatchObject({ width: 640 });

    await heir.json('post', op.thread, 'From the new machine');
    await heir.json('mod', board, op.id, 'pin');
    await (await reader.api()).call('peers.add', { address: await heir.address() });
    // The first read succeeds, although the old host announced its last record and left without serving it.
    expect(textsOf(await reader.json('thread', op.thread))).toEqual(['Opening', 'Back', 'From the new machine']);
    await reader.json('post', op.thread, 'Followed');
  },
);
