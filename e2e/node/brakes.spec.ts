import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { ApiEvent } from '../../src/shared/api/events';
import { hostAndReader, on, photo } from '../support/api';
import { threadsOn } from '../support/manager';
import { signFor } from '../support/odd-poster';
import { solveSum } from '../support/posting';
import { agePosts, inWaves, replyTo } from '../support/spam';
import { expect, test } from '../support/visitor';
import type { Client } from '../today/client/client';
import type { Fields } from '../today/wire/json';
import { Key } from '../today/wire/key';

type Send = (payload: Fields) => Promise<Fields>;

/** A board publishes its bump limit once the manager has taken up the settings. */
const bumpLimitOn = async (client: Client, board: string) =>
  (await client.read(board)).record.pageSorts.posts.active.publicOptions.bumpLimit;

/** Returns the function that posts, and says `posted`, `held` or the reason for the refusal. */
const posterOn =
  (board: string, send: Send) =>
  async (fields: Fields, author = new Key()) => {
    const verdict = await send({ comment: signFor(board, fields, author) });
    return verdict.challengeSuccess ? (verdict.commentUpdate.pendingApproval ? 'held' : 'posted') : verdict.reason;
  };

test('a board made by a command has no brakes unless it is asked to, and keeps those it is given', async ({
  newNode,
}) => {
  const host = await newNode().serve();
  const plain = await host.createBoard();
  const { address } = await host.json('board', 'create', '--title', 'Braked', '--brakes');
  const lists = { words: [], hosts: [], files: [] };
  const off = { overRate: 'hold', holdNewcomers: false, protectThreads: false, ...lists };
  const on = { ...off, threadsPerHour: 20, newcomerPostsPerHour: 20, protectThreads: true, repeatMinutes: 60 };
  expect((await host.json('board', 'brakes', plain)).brakes).toEqual(off);
  expect((await host.json('board', 'brakes', address)).brakes).toEqual(on);

  await host.json(
    'board',
    'brakes',
    address,
    '--repeat-minutes',
    'off',
    '--block-host',
    'https://Spam.example:8080/a?b',
  );
  await host.json('board', 'sorts', address, 'all');
  await host.stop('SIGKILL');
  expect((await host.json('board', 'brakes', address)).brakes).toEqual({
    ...on,
    repeatMinutes: undefined,
    hosts: ['spam.example'],
  });
  for (const wrong of [
    ['--block-file', 'abc'],
    ['--block-host', 'a b'],
    ['--block-word', ' '],
    ['--threads-per-hour', '0'],
  ])
    expect(await host.run(['board', 'brakes', address, ...wrong]), wrong[0]).toMatchObject({ code: 2, stdout: '' });
});

test('past a rate, new posters are held or told when to try again, and the owner hears of it', async ({ hosted }) => {
  const { host, api, board, send, accept, owner } = await hosted();
  const post = posterOn(board, send);
  const [regular, newcomer] = [new Key(), new Key()];
  const thread = await accept('comment', { content: 'A thread' }, regular);
  agePosts(host, board);
  const notices: ApiEvent[] = [];
  api.onEvent((event) => event.type === 'owner-notice' && notices.push(event));
  await host.json('board', 'brakes', board, '--newcomer-posts-per-hour', '3', '--threads-per-hour', '1');

  expect(await post({ content: 'First thread' }, newcomer)).toBe('posted');
  expect(await post({ content: 'Second thread' }, newcomer)).toBe('held');
  const burst = await inWaves(10, 10, (index) => post(replyTo(thread, `Junk ${index}`)));
  expect(burst.filter((outcome) => outcome === 'posted')).toHaveLength(2);
  expect(await post(replyTo(thread, 'I have posted before'), newcomer)).toBe('posted');
  expect(await post({ content: 'A regular’s thread' }, regular)).toBe('posted');
  expect(await post({ content: 'And another' }, regular)).toBe('held');
  expect(await post({ content: 'Staff' }, owner)).toBe('posted');
  await expect
    .poll(() => notices)
    .toContainEqual(
      expect.objectContaining({ ref: on(board), message: expect.stringMatching(/brakes on spam have held/) }),
    );
  const { posts } = await host.json('staff', 'posts', board, '--list', 'queue');
  expect(posts.slice(0, 2)).toMatchObject([
    { text: 'Second thread', state: 'queued', reason: 'Past the rate of 1 new thread an hour.' },
    { reason: 'Past the rate of 3 posts by new posters an hour.', poster: { standing: 'new' } },
  ]);

  await host.json('board', 'brakes', board, '--over-rate', 'refuse');
  expect(await post(replyTo(thread, 'More junk'))).toMatch(
    /takes 3 posts by new posters an hour.*Try again in (59|60) minutes/,
  );
  await expect
    .poll(async () => (await host.json('status')).waiting[board])
    .toMatchObject({ queued: 10, braked: { held: 10, refused: 1 } });
});

test('only new posters are held, and a stranger’s post never costs a thread its place', async ({ hosted }) => {
  const { host, board, send, accept, client } = await hosted();
  const post = posterOn(board, send);
  const [regular, newcomer] = [new Key(), new Key()];
  const first = await accept('comment', { content: 'A' }, regular);
  agePosts(host, board);
  await host.json('board', 'edit', board, '--per-page', '2', '--pages', '1', '--bump-limit', '3');
  await expect.poll(() => bumpLimitOn(client, board)).toBe('3');
  await host.json('board', 'brakes', board, '--protect-threads', 'on');
  expect(await post({ content: 'B' }, newcomer)).toBe('posted');
  expect(await post({ content: 'C' }, newcomer)).toBe('held');
  const replies = await inWaves(4, 4, (index) => post(replyTo(first, `Reply ${index}`)));
  expect(['held', 'posted'].map((kind) => replies.filter((each) => each === kind).length)).toEqual([2, 2]);
  expect(await post({ content: 'D' }, regular)).toBe('posted');
  await expect.poll(() => threadsOn(host, board)).toBe('D A (B)');

  await host.json('board', 'brakes', board, '--off', '--hold-newcomers', 'on');
  const stranger = new Key();
  const second = (await host.json('catalog', board)).threads[0].id;
  expect(await post(replyTo(second, 'Hello'), stranger)).toBe('held');
  await host.json('staff', 'posts', board, '--list', 'queue', '--search', 'hello', '--apply', 'approve');
  expect(await post(replyTo(second, 'Again'), stranger)).toBe('posted');
});

test('strangers can fill only half of a thread, and an approval makes no regular of them', async ({ hosted }) => {
  const { host, board, send, accept, client } = await hosted();
  const post = posterOn(board, send);
  const [regular, stranger] = [new Key(), new Key()];
  const thread = await accept('comment', { content: 'A' }, regular);
  agePosts(host, board);
  await host.json('board', 'edit', board, '--bump-limit', '8');
  await expect.poll(() => bumpLimitOn(client, board)).toBe('8');
  await host.json('board', 'brakes', board, '--protect-threads', 'on');
  const outcomes = await inWaves(5, 1, (index) => post(replyTo(thread, `Filler ${index}`), stranger));
  expect(outcomes).toEqual([...Array(4).fill('posted'), 'held']);
  await host.json('staff', 'posts', board, '--list', 'queue', '--apply', 'approve');
  expect([await post(replyTo(thread, 'More'), stranger), await post(replyTo(thread, 'Mine'), regular)]).toEqual([
    'held',
    'posted',
  ]);
});

test('a regular stays one after the manager has purged their posts, but not after staff have', async ({ hosted }) => {
  const { host, board, send, accept } = await hosted();
  const post = posterOn(board, send);
  const [regular, spammer] = [new Key(), new Key()];
  await accept('comment', { content: 'Old' }, regular);
  await host.json('mod', board, await accept('comment', { content: 'Junk' }, spammer), 'remove');
  await host.json('board', 'edit', board, '--per-page', '1', '--pages', '1', '--archive-purge-seconds', '1');
  await host.json('post', board, 'New');
  await expect
    .poll(async () =>
      (await host.json('staff', 'log', board)).log
        .filter(({ action }: Fields) => action === 'purge')
        .flatMap(({ posts }: Fields) => posts),
    )
    .toHaveLength(2);
  await host.json('board', 'brakes', board, '--hold-newcomers', 'on');
  expect([await post({ content: 'Back' }, regular), await post({ content: 'Back too' }, spammer)]).toEqual([
    'posted',
    'held',
  ]);
});

test('blocked words and hosts are refused in posts and edits, and so is a repeated text', async ({ hosted }) => {
  const { host, board, send, accept, owner } = await hosted();
  const post = posterOn(board, send);
  const author = new Key();
  await host.json(
    'board',
    'brakes',
    board,
    '--block-word',
    'Pills',
    '--block-host',
    'spam.example',
    '--repeat-minutes',
    '5',
  );
  const text = 'The very same words, once more.';
  const thread = await accept('comment', { content: text }, author);

  expect(await post({ title: 'ＰＩＬＬＳ' })).toContain('does not allow “Pills”');
  expect(await post({ content: 'x', link: 'https://cdn.spam.example/a.png' })).toContain('links to spam.example');
  expect(await send({ commentEdit: signFor(board, { commentCid: thread, content: 'pills' }, author) })).toMatchObject({
    reason: expect.stringContaining('“Pills”'),
  });
  expect(await post(replyTo(thread, `>>1\n${text.toUpperCase()}!!`))).toContain('same text within the last 5 minutes');
  expect(await post({ content: `${text} pills` }, owner)).toBe('posted');
  expect([await post(replyTo(thread, 'Thanks')), await post(replyTo(thread, 'Thanks'))]).toEqual(['posted', 'posted']);
  await accept('commentEdit', { commentCid: thread, deleted: true }, author);
  expect(await post({ content: text }, author)).toBe('posted');
});

test('a file that is blocked for good, or by its hash, is refused under any name', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const [red, blue] = [await photo(reader, 'red.jpg', 'red'), await photo(reader, 'blue.jpg', 'blue')];
  const { thread } = await reader.json('post', board, 'Red', '--file', red);
  await reader.json('post', thread, 'Blue', '--file', blue);
  const api = await host.api();
  const filesOf = async () => (await host.json('thread', thread)).posts.map(({ files }: Fields) => files[0]);
  await expect.poll(filesOf).toHaveLength(2);
  const [first, second] = await filesOf();
  for (const { id } of [first, second]) await api.call('media.load', { id, whole: true });
  const { path } = (await api.call('media.paths', { ids: [second.id] }))[second.id]!;
  await host.json('board', 'brakes', board, '--block-file', hash('sha256', readFileSync(path!)).toUpperCase());
  await api.call('archive.block', { id: first.id });

  for (const colour of ['red', 'blue']) {
    const { stderr } = await reader.run([
      'post',
      thread,
      'Again',
      '--file',
      await photo(reader, `other-${colour}.jpg`, colour),
    ]);
    expect(stderr, colour).toContain('This board has blocked that file');
  }
  expect(await reader.json('post', thread, 'Green', '--file', await photo(reader, 'green.jpg', 'green'))).toMatchObject(
    { number: 3 },
  );
});

test('replies nest only so deep, and a post is edited only so often', async ({ hosted }) => {
  const { board, send, accept } = await hosted();
  const author = new Key();
  const postCid = await accept('comment', { content: 'A thread' }, author);
  let parentCid = postCid;
  for (let depth = 1; depth <= 20; depth++)
    parentCid = await accept('comment', { postCid, parentCid, content: `${depth}` });
  expect(await posterOn(board, send)({ postCid, parentCid, content: 'Deeper' })).toContain('nested at most 20 deep');

  const edit = (fields: Fields) => send({ commentEdit: signFor(board, { commentCid: postCid, ...fields }, author) });
  await inWaves(50, 10, (index) => edit({ content: `Edit ${index}` }));
  expect((await edit({ content: 'One more' })).reason).toContain('at most 50 times');
  expect(await edit({ deleted: true })).toMatchObject({ challengeSuccess: true });
});

test('a full queue drops the flooder’s posts, and never the oldest', { tag: '@long' }, async ({ hosted }) => {
  const { host, board, send, accept, change } = await hosted();
  const post = posterOn(board, send);
  const [known, flooder] = [new Key(), new Key()];
  const thread = await accept('comment', { content: 'A thread' }, known);
  await change({ holdForApproval: true });
  const queued = async (search: string) =>
    (await host.json('staff', 'posts', board, '--list', 'queue', '--search', search, '--limit', '600')).posts.length;
  expect(await post(replyTo(thread, 'Honest, early'))).toBe('held');
  const flood = await inWaves(505, 25, (index) => post(replyTo(thread, `One key ${index}`), flooder));
  expect(flood.filter((outcome) => outcome !== 'held')).toEqual(
    Array(6).fill(expect.stringContaining('queue is full, at 500')),
  );
  expect(await post(replyTo(thread, 'Honest, late'))).toBe('held');

  await inWaves(500, 25, (index) => post(replyTo(thread, `Fresh key ${index}`)));
  expect(await post(replyTo(thread, 'Fresh key, last'))).toContain('queue is full');
  expect(await post(replyTo(thread, 'Honest, known'), known)).toBe('held');
  expect([await queued('Honest'), await queued('One key'), await queued('')]).toEqual([3, 1, 500]);
});

test(
  'neither 1,800 unanswered challenges nor a forged answer make a board forget an honest one',
  { tag: '@long' },
  async ({ hosted }) => {
    const { board, open, change } = await hosted();
    await change({ challenge: 'math' });
    const honest = open({ comment: signFor(board, { content: 'Honest' }) });
    const { challenge } = (await honest.challenges)[0];
    await inWaves(1_800, 50, (index) => open({ comment: signFor(board, { content: `Junk ${index}` }) }).challenges);
    await honest.forgeAnswer();
    await honest.answer(solveSum(challenge));
    expect(await honest.verdict).toMatchObject({ challengeSuccess: true });
  },
);

test('another client cannot edit where the owner forbids that or holds posts, but can delete', async ({ hosted }) => {
  const { board, send, accept, change } = await hosted();
  const author = new Key();
  const commentCid = await accept('comment', { content: 'Harmless' }, author);
  const edit = (content: string) => send({ commentEdit: signFor(board, { commentCid, content }, author) });
  await change({ holdForApproval: true });
  expect((await edit('Past the queue')).reason).toContain('takes no edits');
  await change({ holdForApproval: false, allowEdits: false });
  expect(Object.values((await edit('Forbidden')).challengeErrors)).toEqual([expect.stringContaining('not edit them')]);
  await accept('commentEdit', { commentCid, deleted: true }, author);
});
