import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import type { BoardSettings } from '../../src/shared/model/board-settings';
import { hostAndReader, inThread, on, textsOf } from '../support/api';
import { publish } from '../support/stock-node';
import { expect, test } from '../support/stock-pkc';

type Text = { text: string };

test(
  'edits on a Fiveleaf board: what a saved thread keeps, what the owner allows, and a post that was never listed',
  { tag: '@long' },
  async ({ newNode }) => {
    const { host, board, peer, reader } = await hostAndReader(newNode);
    const { thread, id: op } = await host.json('post', board, 'Opening words of some length');
    const { id } = await reader.json('post', thread, 'oolong');
    const reply = async (node = reader) => (await node.json('thread', thread)).posts[1];
    const refusal = async (text: string) => (await reader.run(['edit', board, id, text])).stderr;
    const hosting = await host.api();
    async function change(fields: Partial<BoardSettings>): Promise<void> {
      const settings = await hosting.call('hosting.settings', on(board));
      await hosting.call('hosting.edit', { ...on(board), settings: { ...settings, ...fields } });
    }
    const earlier = [{ text: 'oolong' }, { text: 'sencha' }];

    await test.step('a saved thread keeps every text, for commands, search, export and import', async () => {
      await reader.json('save', thread);
      const api = await reader.api();
      // Only the post's own identity can edit it, whichever is current.
      await reader.json('identity', 'create', 'Another');
      await reader.json('identity', 'use', 'Another');
      for (const text of ['sencha', 'matcha']) {
        expect(await reader.run(['edit', board, '2', '-'], `${text}\r\n`)).toMatchObject({ stdout: `Edited ${id}\n` });
        await expect.poll(reply).toMatchObject({ text });
      }
      expect((await reply()).edited).toMatchObject({ at: expect.any(Number), earlier });
      expect((await reader.run(['thread', thread])).stdout).toMatch(
        /matcha\n {2}\[Edited .*\n.*\n {2}\| oolong\n.*\n.*sencha/,
      );
      const { hits } = await api.call('archive.search', { words: 'sencha', limit: 10 });
      expect(hits.map(({ snippet }) => snippet.map(({ text }) => text).join(''))).toEqual(['Before an edit: sencha']);

      const folder = path.join(reader.home, 'exported');
      await reader.json('archive', 'export', thread, '--out', folder);
      const read = (name: string) => readFileSync(path.join(folder, name), 'utf8');
      expect(read('index.html')).toMatch(/matcha.*Edited.*oolong.*sencha/);
      expect(JSON.parse(read('thread.json')).posts[1]).toMatchObject({
        earlier: [{ com: 'oolong' }, { com: 'sencha' }],
      });
      // The host has not read the edit in between, and gains it from the import.
      await host.json('save', thread);
      await host.json('archive', 'import', folder);
      expect(await reply(host)).toMatchObject({ text: 'matcha', edited: { earlier } });
      writeFileSync(path.join(folder, 'manifest.json'), read('manifest.json').replace('sencha', 'forged'));
      const { stdout, stderr } = await host.run(['archive', 'import', folder]);
      expect(stdout + stderr).toContain('an earlier edit of it was not signed by its author');
    });

    await test.step('an edit meets the limits and the brakes of a post', async () => {
      expect((await reader.run(['edit', board, op, 'Mine now'])).stderr).toContain('Only the author of a post');
      expect(await refusal(' ')).toContain('An edit needs some text');
      await host.json('board', 'brakes', board, '--repeat-minutes', '5');
      await change({ limits: { maxLength: 40 } });
      expect(await refusal('long '.repeat(9))).toContain('maximum length is 40');
      await reader.json('post', thread, 'The very same words, once more.');
      expect(await refusal('The very same words, once more!')).toContain('the same text');
      await change({ limits: { replyCooldownSeconds: 600 } });
      expect(await refusal('one')).toBe('');
      expect(await refusal('two')).toContain('cooldown of 600 s between edits');
      await change({ limits: {} });
    });

    await test.step('the owner forbids edits, outright or by holding posts, and deleting still works', async () => {
      const api = await reader.api();
      const canEdit = async () => {
        await api.call('thread.refresh', inThread(board, op));
        return api.call('outbox.canEdit', { ...on(board), postId: id });
      };
      for (const [barred, lifted] of [
        [{ holdForApproval: true }, { holdForApproval: false }],
        [{ allowEdits: false }, {}],
      ]) {
        await expect.poll(canEdit).toBe(true);
        await change(barred!);
        await expect.poll(canEdit).toBe(false);
        expect(await refusal('Again')).toContain('does not let authors edit');
        await change(lifted!);
      }
      expect(await hosting.call('hosting.settings', on(board))).toMatchObject({ allowEdits: false, challenge: 'none' });
      await host.json('edit', board, op, 'Staff still can');
      await reader.json('delete', board, id);
    });

    await test.step('after a restart, the host says that it has purged a reply that the author never saw listed', async () => {
      const { id: purged } = await reader.json('post', thread, 'Purged at once');
      await reader.stop();
      // Whether a record came before the stop is a race, so the reply is put back to how it was first stored.
      const db = new DatabaseSync(path.join(reader.home, 'fiveleaf.sqlite'));
      db.prepare('UPDATE posts SET expected_until = unixepoch() + 3600 WHERE key = ?').run(purged);
      db.close();
      await host.json('mod', board, purged, 'purge');
      await reader.serve('--peer', peer);
      const last = async () => (await reader.json('thread', thread)).posts.at(-1);
      await expect.poll(last).toMatchObject({ id: purged, deleted: true });
    });
  },
);

test('stock pkc-js takes an edit under an alias, and its own edit is shown as one', async ({ stock, newNode }) => {
  const { board, peer, pkc } = await stock.host({ features: { pseudonymityMode: 'per-post' } });
  const signer = await pkc.createSigner();
  const op = await publish(await pkc.createComment({ communityAddress: board, signer, content: 'Theirs' }));
  const node = await newNode().serve('--peer', peer);
  const thread = `${board}/thread/${op}`;
  const { id } = await node.json('post', thread, 'Ours');
  await node.json('edit', board, id, 'Ours, mended');
  const edit = { communityAddress: board, signer, commentCid: op, content: 'Theirs, mended' };
  await publish(await pkc.createCommentEdit(edit));
  // A new post has this host publish at once, which an edit does not.
  await node.json('post', thread, 'Last');
  const read = () => node.json('thread', thread);
  await expect.poll(async () => textsOf(await read())).toEqual(['Theirs, mended', 'Ours, mended', 'Last']);
  const posts: { edited?: { earlier: Text[] } }[] = (await read()).posts;
  expect(posts.map(({ edited }) => edited?.earlier.map(({ text }) => text))).toEqual([['Theirs'], ['Ours'], undefined]);
});
