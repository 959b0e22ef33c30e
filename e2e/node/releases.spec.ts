import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import manifest from '../../package.json' with { type: 'json' };
import { transfer } from '../../src/main/cli/upload-file';
import { BACKUP_PATH } from '../../src/shared/api/routes';
import { shiftClock, YEAR_MS } from '../support/clock';
import { stateOf } from '../support/manager';
import { expect, test, type FiveleafNode } from '../support/node';
import {
  describeBoard,
  describeDrafts,
  describeForm,
  describePosts,
  describeUser,
  PARTS,
  RELEASES,
  unpackData,
  type Expected,
} from '../support/release';

const releases = readdirSync(RELEASES, { withFileTypes: true }).flatMap((entry) =>
  entry.isDirectory() ? entry.name : [],
);

test('this release has its fixture', () => {
  expect(releases).toContain(manifest.version);
});

for (const release of releases) {
  const part = (name: keyof typeof PARTS): string => path.join(RELEASES, release, PARTS[name]);
  const expected: Expected = JSON.parse(readFileSync(part('expected'), 'utf8'));
  const { thread } = expected;
  const { board } = thread;

  /** The clock is set from the fixture's date, so the day on which the test runs makes no difference. */
  function serveLater(node: FiveleafNode, milliseconds: number): Promise<FiveleafNode> {
    shiftClock(node, expected.madeAt + milliseconds - Date.now());
    return node.serve();
  }

  async function expectLibrary(node: FiveleafNode): Promise<void> {
    const api = await node.api();
    expect(await describePosts(node, thread)).toMatchObject(expected.posts);
    expect(await api.call('archive.check', { offline: true })).toEqual({
      threads: 1,
      files: 1,
      missing: 0,
      damage: [],
    });
    const { hits } = await node.json('archive', 'search', expected.search.words);
    expect(hits).toMatchObject(expected.search.hits.map((id) => ({ id })));
  }

  async function expectBoard(node: FiveleafNode): Promise<void> {
    const api = await node.api();
    // The manager has looked at the board, and its archived thread is still counting down.
    await expect.poll(async () => (await api.call('manager.get', { board })).glance?.countdowns).toHaveLength(1);
    expect(await describeBoard(node, thread)).toMatchObject(expected.board);
    const posted = await node.json('post', `${board}/thread/${thread.thread}`, 'Still here');
    expect(posted).toMatchObject({ number: expected.nextNumber, pending: false });
  }

  for (const [when, milliseconds, tag] of [
    ['ten years', 10 * YEAR_MS, []],
    ['an hour', 3_600_000, ['@long']],
  ] as const) {
    test(`the data folder of ${release} is whole after ${when}`, { tag: [...tag] }, async ({ newNode }) => {
      const node = newNode();
      unpackData(part('data'), node.home);
      const { signers } = stateOf(node, board);
      const api = await (await serveLater(node, milliseconds)).api();
      await expectLibrary(node);
      expect(await describeUser(node)).toMatchObject(expected.user);
      expect(await describeDrafts(node)).toMatchObject(expected.drafts);
      expect(await describeForm(node)).toMatchObject(expected.form ?? { dumps: [], names: [] });
      expect(await node.json('site', 'list')).toMatchObject({ sites: expected.sites });
      expect((await api.call('node.status', {})).seeded).toEqual(expected.seeded ?? []);
      expect(await api.call('node.start', {})).toMatchObject({
        hosted: [board],
        failed: [],
        addresses: [expect.stringContaining(expected.peerId)],
      });
      await expectBoard(node);
      expect(stateOf(node, board).signers).toEqual(signers);
    });
  }

  test(`the exports and backups of ${release} are taken in after ten years`, async ({ newNode }) => {
    const node = await serveLater(newNode(), 10 * YEAR_MS);
    const api = await node.api();
    for (const name of ['folderExport', 'zipExport'] as const) {
      const report = await node.json('archive', 'import', part(name));
      expect(report).toMatchObject({ threads: 1, posts: expected.posts.length, rejected: [] });
      expect(report.unsigned).toBeFalsy();
      await expectLibrary(node);
      await api.call('archive.delete', thread);
    }

    const restored = await node.run(
      ['backup', 'restore', part('backup'), '--passphrase-file', '-'],
      expected.passphrase,
    );
    expect(restored).toMatchObject({ code: 0 });
    expect(await describeUser(node)).toMatchObject(expected.user);
    expect(await node.json('identity', 'import', part('account'))).toMatchObject({ address: expected.user.identity });
    await transfer(node.contact, BACKUP_PATH, gunzipSync(readFileSync(part('boardBackup'))));
    await expectBoard(node);
  });
}
