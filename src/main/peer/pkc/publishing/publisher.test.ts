import { expect, onTestFinished, test, vi } from 'vitest';
import { hostBoard, type TestBoard } from '#support/unit/hosted-board';
import { all, isStored, PATIENTLY } from '#support/unit/ipfs-nodes';
import { now } from '../../../../../e2e/today/wire/json';
import { Key } from '../../../../../e2e/today/wire/key';
import { IpfsNode } from './ipfs-node';

const under = (thread: string) => ({ parentCid: thread, postCid: thread });

async function snapshotOf(hosted: TestBoard) {
  const { posts } = await hosted.read();
  const loose = () => hosted.inDatabase((db) => db.prepare('SELECT 1 FROM fiveleaf_pages WHERE key IS NULL').all());
  await expect.poll(loose, PATIENTLY).toEqual([]);
  const signatures = new Map([...posts].map(([cid, { update }]) => [cid, update.signature.signature]));
  return { signatures, pages: new Set(await hosted.pinnedPages()) };
}

/** The posts whose updates were signed, and how many files were stored, for the change. */
async function costOf(hosted: TestBoard, change: () => Promise<unknown>) {
  const before = await snapshotOf(hosted);
  await change();
  const after = await snapshotOf(hosted);
  return {
    signed: [...after.signatures].flatMap(([cid, signature]) => (before.signatures.get(cid) === signature ? [] : cid)),
    files: after.pages.difference(before.pages).size,
  };
}

test('a reply signs its own update and its thread’s, and a restart signs none', async () => {
  const hosted = await hostBoard();
  const threads = await hosted.fill({ threads: 100, replies: 7 });
  const [top, author] = [threads.at(-1)!, new Key()];
  await hosted.accept('comment', { ...under(threads.at(-2)!), content: 'Elsewhere' }, author);
  let reply = '';
  const cost = await costOf(hosted, async () => {
    reply = await hosted.accept('comment', { ...under(top), content: 'Tea' }, author);
  });
  // The files are two pages of `old`, one of `new` and the record. No later page of threads is among them.
  expect(cost).toEqual({ signed: [top, reply], files: 4 });
  expect((await hosted.read()).record.posts.pages.active.nextCid).toBeDefined();
  expect(await costOf(hosted, () => hosted.restart())).toEqual({ signed: [], files: 2 });
});

test('a seeder that pins the folder of updates has every page', async () => {
  const hosted = await hostBoard();
  const [thread] = await hosted.fill({ threads: 60, replies: 7 });
  const parentCid = await hosted.accept('comment', { ...under(thread!), content: 'Parent' });
  await hosted.accept('comment', { postCid: thread, parentCid, content: 'Large '.repeat(6000) });
  const [{ pages }, { cid, record }] = [await snapshotOf(hosted), await hosted.read()];
  expect(new Set([...(await hosted.folderOfUpdates()).pages, cid, record.statsCid])).toEqual(pages);
});

test('a node that has lost the board’s files gets them again, unchanged', async () => {
  const hosted = await hostBoard();
  await hosted.fill({ threads: 3, replies: 10 });
  const { kubo } = hosted.node;
  const lose = async () => {
    const cids = (await all(kubo.pin.ls())).map(({ cid }) => cid);
    for (const cid of cids) await kubo.pin.rm(cid);
    await kubo.files.rm(`/${hosted.address}`, { recursive: true });
    await all(kubo.block.rm(cids));
  };
  expect(await costOf(hosted, () => hosted.restart(lose))).toEqual({ signed: [], files: 1 });
});

test('a purged post’s block goes at once, and a deleted board leaves no pin', async () => {
  const hosted = await hostBoard();
  const [purged, kept] = await hosted.fill({ threads: 2, replies: 10 });
  const reply = (await hosted.read()).posts.get(purged!)!.sorts.old![5]!;
  await hosted.accept('commentModeration', { commentCid: purged, commentModeration: { purged: true } }, hosted.staff);
  await hosted.visitor.engine.stop();
  await expect
    .poll(() => Promise.all([purged!, reply, kept!].map((cid) => isStored(hosted.node, cid))), PATIENTLY)
    .toEqual([false, false, true]);
  await hosted.board.stop();
  await hosted.runner.delete(hosted.address);
  expect(await all(hosted.node.kubo.pin.ls())).toEqual([]);
});

test('a thread that is purged while the last round unpins its files leaves no page pinned', async () => {
  const hosted = await hostBoard();
  const [commentCid, other] = await hosted.fill({ threads: 2, replies: 10 });
  const before = await snapshotOf(hosted);
  const purged = Promise.withResolvers<unknown>();
  // A round unpins the purged posts first, and then its loose files.
  const unpin = vi.spyOn(IpfsNode.prototype, 'unpin');
  onTestFinished(() => unpin.mockRestore());
  unpin.mockResolvedValueOnce().mockImplementationOnce(async function (this: IpfsNode, cids) {
    purged.resolve(
      hosted.accept('commentModeration', { commentCid, commentModeration: { purged: true } }, hosted.staff),
    );
    await purged.promise;
    await this.unpin(cids);
  });
  await hosted.accept('comment', { ...under(other!), content: 'Tea' });
  await purged.promise;
  expect((await snapshotOf(hosted)).pages.size).toBe(before.pages.size - 3);
});

test('a board that fails to publish from its start still has its last record', async () => {
  const hosted = await hostBoard({ title: 'Tea' });
  const { recordCid } = hosted.board;
  const add = vi.spyOn(IpfsNode.prototype, 'add').mockRejectedValue(new Error('no room'));
  onTestFinished(() => add.mockRestore());
  await expect(hosted.restart()).rejects.toThrow('Your board is not publishing: no room.');
  expect([hosted.board.recordCid, hosted.board.record?.title]).toEqual([recordCid, 'Tea']);
});

test('an update is dated no earlier than a reply in it, though the poster’s clock is ahead', async () => {
  const hosted = await hostBoard();
  const thread = await hosted.accept('comment', { content: 'Tea' });
  const timestamp = now() + 100;
  await hosted.accept('comment', { ...under(thread), content: 'Early', timestamp });
  expect((await hosted.read()).posts.get(thread)!.update.updatedAt).toBe(timestamp);
});

test('a rejected post is purged once it has been kept for as long as the board’s settings say', async () => {
  const challenges = [{ name: 'publication-match', pendingApproval: true, exclude: [{ role: ['owner'] }] }];
  const hosted = await hostBoard({ settings: { challenges, purgeDisapprovedCommentsOlderThan: 100 } });
  const thread = await hosted.accept('comment', { content: 'Tea', timestamp: now() - 250 }, hosted.staff);
  for (const ago of [200, 0]) {
    const commentCid = await hosted.accept('comment', { ...under(thread), content: `${ago}`, timestamp: now() - 240 });
    const commentModeration = { approved: false, reason: 'No' };
    await hosted.accept('commentModeration', { commentCid, commentModeration, timestamp: now() - ago }, hosted.staff);
  }
  await hosted.restart();
  const texts = async () => [...(await hosted.read()).posts.values()].map(({ comment }) => comment.content);
  await expect.poll(texts, PATIENTLY).toEqual(['Tea', '0']);
});

test('the statistics count shown posts, and each poster once under all their aliases', async () => {
  const hosted = await hostBoard({ features: { pseudonymityMode: 'per-reply' } });
  const author = new Key();
  const thread = await hosted.accept('comment', { content: 'Tea' }, author);
  await hosted.accept('comment', { ...under(thread), content: 'More' }, author);
  const commentCid = await hosted.accept('comment', { ...under(thread), content: 'Spam' });
  await hosted.accept('commentModeration', { commentCid, commentModeration: { removed: true } }, hosted.staff);
  await hosted.accept('vote', { commentCid: thread, vote: 1 });
  const { client, record } = await hosted.read();
  const stats = JSON.parse(String(await client.source.file(record.statsCid, 10_000)));
  expect(stats).toMatchObject({ allPostCount: 1, hourPostCount: 1, dayReplyCount: 1, weekActiveUserCount: 2 });
  expect(Object.keys(stats).filter((name) => name.endsWith('Count'))).toHaveLength(18);
});

test('an owner chooses further sorts, and is told of those that cannot be published', async () => {
  const hosted = await hostBoard();
  await hosted.fill({ threads: 50, replies: 7 });
  const pages = {
    posts: [{ name: 'active', options: { noBumpKeywords: 'nobump' } }, { name: 'new' }],
    replies: [{ name: 'oldFlat' }],
  };
  await hosted.board.edit({ settings: { challenges: [], pages } });
  await hosted.restart();
  const { sorts, threads, record } = await hosted.read();
  expect([Object.keys(sorts), Object.keys(threads[0]!.sorts)]).toEqual([
    ['active', 'new'],
    ['old', 'new', 'oldFlat'],
  ]);
  expect(record.pageSorts.posts.active.publicOptions).toEqual({ noBumpKeywords: 'nobump' });
  for (const posts of [
    [{ name: 'other-package' }],
    [{ name: 'hot', preloaded: true }],
    [{ name: 'active', options: { bumpLimit: '0' } }],
  ])
    await expect(hosted.board.edit({ title: 'Refused', settings: { pages: { posts } } })).rejects.toThrow(
      'cannot publish these “settings.pages”',
    );
  expect(hosted.board.fields.title).toBeUndefined();
});
