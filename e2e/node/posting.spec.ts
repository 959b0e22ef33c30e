import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { MAX_DRAFT_BYTES } from '../../src/shared/posting/check-draft';
import { draftOf, hostAndReader, inThread, on, textsOf, watchOutbox } from '../support/api';
import type { FiveleafNode } from '../support/node';
import { expect, test, type Stock } from '../support/stock-pkc';

const STAFF = [{ role: ['owner'] }];

test('a sum refuses a wrong answer and keeps the draft; the owner is not asked', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode, 'math');
  const op = await host.json('post', board, 'Opening post');
  const api = await reader.api();
  const until = watchOutbox(api);
  const post = { target: inThread(board, op.id), draft: draftOf('>>1\nMy reply', { name: 'Leaf' }) };
  await api.call('draft.save', post);

  const entry = await api.call('outbox.post', post);
  await until(entry, 'challenge');
  await api.call('outbox.answer', { key: entry.key, answers: ['-1'] });
  expect(await until(entry, 'refused')).toMatchObject({ reason: 'Wrong answer.' });
  expect(await api.call('draft.get', post.target)).toEqual(post.draft);

  await api.call('outbox.retry', entry);
  const [challenge] = (await until(entry, 'challenge')).challenges;
  const [, a, sign, b] = /(\d+) ([+-]) (\d+)/.exec(challenge?.kind === 'text' ? challenge.question : '')!;
  await api.call('outbox.answer', { key: entry.key, answers: [` ${Number(a) + Number(sign! + b!)} `] });
  const { postId } = await until(entry, 'accepted');
  expect(await api.call('draft.get', post.target)).toEqual(draftOf('', { name: 'Leaf' }));
  await api.call('thread.refresh', post.target);
  expect((await api.call('thread.get', post.target)).posts).toMatchObject([
    { role: 'owner', own: false },
    { id: postId, own: true, repliesTo: [op.id], name: 'Leaf' },
  ]);
  await reader.json('delete', board, postId);
});

test('a captcha is a picture, and backing out of it sends nothing', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode, 'captcha');
  await host.json('post', board, 'The owner is exempt');
  const api = await reader.api();
  const until = watchOutbox(api);
  const entry = await api.call('outbox.post', { target: on(board), draft: draftOf('Hello') });
  const { challenges } = await until(entry, 'challenge');
  expect(challenges).toEqual([{ kind: 'image', pngBase64: expect.stringMatching(/^iVBOR/) }]);
  await api.call('outbox.cancel', entry);
  expect(await api.call('outbox.list', {})).toEqual([]);

  expect(await reader.run(['post', board, 'x', '--answer', '00000'])).toMatchObject({
    code: 1,
    stderr: 'fiveleaf: Refused: Wrong answer.\n',
  });
  expect(await reader.run(['post', board, 'x'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('shows a captcha'),
  });
  expect((await host.json('catalog', board)).threads).toHaveLength(1);
  expect(await api.call('outbox.list', {})).toEqual([]);
});

test('--answer passes a board’s questions, and its features are checked before sending', async ({ newNode, stock }) => {
  const question = (text: string, answer: string) => ({ name: 'question', options: { question: text, answer } });
  const host = await stock.host({
    features: { requirePostLink: true, requirePostLinkIsMedia: true },
    settings: { challenges: [question('Leaves?', 'five'), question('Colour?', 'green')] },
  });
  let requests = 0;
  host.community.on('challengerequest', () => requests++);
  const node = await newNode().serve('--peer', host.peer);
  expect(await node.run(['post', host.board, 'x'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('need a file or a link'),
  });
  expect(requests).toBe(0);
  const answers = ['--answer', 'five', '--answer', 'green'];
  expect(await node.json('post', host.board, 'x', '--link', 'https://example.test/a.png', ...answers)).toMatchObject({
    number: 1,
  });
});

test('the largest post that Fiveleaf allows is accepted, and one byte more is refused', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const { thread } = await host.json('post', board, 'Opening post');
  const text = '>>1 '.padEnd(MAX_DRAFT_BYTES - '""n'.length, 'x');
  expect(await reader.json('post', thread, text, '--name', 'n', '--spoiler')).toMatchObject({ number: 2 });
  expect(await reader.run(['post', thread, `${text}x`, '--name', 'n'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('too large'),
  });
});

test('the same words twice are two posts, and text comes from standard input as it was typed', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const { thread } = await host.json('post', board, 'Opening post');
  const text = '  indented\n\t"quoted" \'); DROP TABLE posts; -- 五 🍀';
  const saved = [`${text}\n`, Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}\r\n`, 'utf16le'), text];
  for (const input of saved) expect(await reader.run(['post', thread, '-'], input)).toMatchObject({ code: 0 });
  expect(textsOf(await host.json('thread', thread))).toEqual(['Opening post', text, text, text]);
});

test('the same words in several threads are not dated ahead of the clock', async ({ newNode }) => {
  const node = await newNode().serve();
  const board = await node.createBoard();
  const api = await node.api();
  const until = watchOutbox(api);
  const post = async (text: string, thread?: string) =>
    until(await api.call('outbox.post', { target: { ...on(board), thread }, draft: draftOf(text) }), 'accepted');
  const threads = await Promise.all(['A', 'B', 'C', 'D', 'E', 'F'].map((text) => post(text)));
  await Promise.all(threads.map(({ postId }) => post('Same', postId)));
  const now = Date.now() / 1000;
  const replies = (await api.call('board.get', on(board))).threads.flatMap(({ lastReplies }) => lastReplies);
  expect(replies).toHaveLength(threads.length);
  expect(Math.max(...replies.map(({ timestamp }) => timestamp))).toBeLessThanOrEqual(now);
});

test('a post awaits approval, and is followed until it gets it', async ({ newNode, stock }) => {
  const host = await stock.host({
    settings: { challenges: [{ name: 'publication-match', pendingApproval: true, exclude: STAFF }] },
  });
  const node = await newNode().serve('--peer', host.peer);
  const posted = await node.json('post', host.board, 'Let me in');
  expect(posted).toMatchObject({ pending: true, number: null });
  const api = await node.api();
  expect(await api.call('outbox.list', {})).toMatchObject([{ status: { state: 'pending', postId: posted.id } }]);

  await api.call('view.follow', on(host.board));
  await host.moderate(posted.id, { approved: true });
  await expect.poll(() => api.call('outbox.list', {})).toEqual([]);
  expect((await api.call('board.get', on(host.board))).threads).toMatchObject([
    { op: { id: posted.id, own: true, number: 1 } },
  ]);
});

test('a queued post is not queued twice, and once rejected or deleted it stops waiting', async ({ newNode, stock }) => {
  const host = await stock.host({
    settings: { challenges: [{ name: 'publication-match', pendingApproval: true, exclude: STAFF }] },
  });
  const node = await newNode().serve('--peer', host.peer);
  const api = await node.api();
  await api.call('view.follow', on(host.board));
  const { id } = await node.json('post', host.board, 'Let me in');
  await expect.poll(() => host.community.raw.communityIpfs?.modQueue).toBeDefined();
  expect(await node.json('post', host.board, 'Let me in')).toMatchObject({ id, pending: true });

  await host.moderate(id, { approved: false });
  await expect.poll(() => api.call('outbox.list', {})).toMatchObject([{ status: { state: 'refused' } }]);
  const again = await node.json('post', host.board, 'Let me in');
  expect(again).toMatchObject({ pending: true });
  await node.json('delete', host.board, again.id);
  expect(await api.call('outbox.list', {})).toEqual([]);
});

test.describe('when a verdict is lost', () => {
  /** A board that holds each request until its `gate` is resolved, and re-signs what it accepts. */
  async function slowBoard(stock: Stock, pendingApproval: boolean) {
    const gate = { ...Promise.withResolvers<void>(), arrived: 0, accepted: new Set<string>() };
    const getChallenge = async () => {
      gate.arrived++;
      await gate.promise;
      return { success: true };
    };
    const host = await stock.host(
      { features: { pseudonymityMode: 'per-reply' }, settings: { challenges: [{ name: 'slow', pendingApproval }] } },
      { slow: () => ({ type: 'text/plain', getChallenge }) } as never,
    );
    host.community.on(
      'challengeverification',
      ({ commentUpdate }) => commentUpdate && gate.accepted.add(commentUpdate.cid),
    );
    return { host, gate };
  }

  /** Kills the node while the board holds its request, and restarts it once the board has accepted the post. */
  async function missTheVerdict(node: FiveleafNode, gate: Awaited<ReturnType<typeof slowBoard>>['gate']) {
    await expect.poll(() => gate.arrived).toBe(1);
    await node.stop('SIGKILL');
    gate.resolve();
    await expect.poll(() => gate.accepted.size).toBe(1);
    return (await node.serve()).api();
  }

  /** Leaves an entry in a stopped node's outbox as a crash would have, that many seconds ago. */
  function leaveEntry(node: FiveleafNode, board: string, age: number) {
    const entry = {
      key: 'old',
      target: on(board),
      action: { kind: 'post', draft: draftOf('Once') },
      status: { state: 'sending' },
    };
    const submission = {
      kind: 'post',
      timestamp: Math.floor(Date.now() / 1000) - age,
      text: 'Once',
      spoiler: false,
      quotes: [],
    };
    const db = new Sqlite(path.join(node.home, 'fiveleaf.sqlite'));
    db.prepare('INSERT INTO outbox (key, entry, submission, maybe_delivered) VALUES (?, ?, ?, 1)').run(
      entry.key,
      JSON.stringify(entry),
      JSON.stringify(submission),
    );
    db.close();
    return { entry, submission };
  }

  test('sending again does not post twice', async ({ newNode, stock }) => {
    const { host, gate } = await slowBoard(stock, false);
    const node = await newNode().serve('--peer', host.peer);
    const post = { target: on(host.board), draft: draftOf('Once') };
    const entry = await (await node.api()).call('outbox.post', post);
    const api = await missTheVerdict(node, gate);
    expect(await api.call('outbox.list', {})).toMatchObject([{ key: entry.key, status: { state: 'unconfirmed' } }]);

    const { id } = await node.json('post', host.board, 'Once');
    expect([...gate.accepted]).toEqual([id]);
    expect((await node.json('catalog', host.board)).threads).toMatchObject([{ id, own: true }]);
  });

  test('dismissing it does not make the same words a new post', async ({ newNode, stock }) => {
    const { host, gate } = await slowBoard(stock, false);
    const node = await newNode().serve('--peer', host.peer);
    const entry = await (await node.api()).call('outbox.post', { target: on(host.board), draft: draftOf('Once') });
    const api = await missTheVerdict(node, gate);
    await api.call('outbox.cancel', entry);
    expect(await api.call('outbox.list', {})).toEqual([]);
    const { id } = await node.json('post', host.board, 'Once');
    expect([...gate.accepted]).toEqual([id]);
  });

  test('reading the board is enough to confirm it', async ({ newNode, stock }) => {
    const { host, gate } = await slowBoard(stock, false);
    const node = await newNode().serve('--peer', host.peer);
    const post = { target: on(host.board), draft: draftOf('Once') };
    await (await node.api()).call('draft.save', post);
    await (await node.api()).call('outbox.post', post);
    const api = await missTheVerdict(node, gate);

    await api.call('view.follow', post.target);
    await expect.poll(() => api.call('outbox.list', {})).toEqual([]);
    expect((await api.call('board.get', post.target)).threads).toMatchObject([{ op: { own: true } }]);
    expect(await api.call('draft.get', post.target)).toMatchObject({ text: '' });
  });

  for (const state of ['accepted', 'pending'] as const) {
    test(`a retry that is too old for the board finds the ${state} copy`, async ({ newNode, stock }) => {
      const { host, gate } = await slowBoard(stock, state === 'pending');
      const node = await newNode().serve('--peer', host.peer);
      await node.stop();
      // Boards accept a post for five minutes after its signing. This post has twenty seconds left.
      const { entry, submission } = leaveEntry(node, host.board, 280);
      await (await (await node.serve()).api()).call('outbox.retry', entry);
      const api = await missTheVerdict(node, gate);
      await expect.poll(() => Date.now() / 1000 - submission.timestamp).toBeGreaterThan(301);

      const until = watchOutbox(api);
      const { postId } = await until(await api.call('outbox.retry', entry), state);
      expect([...gate.accepted]).toEqual([postId]);
    });
  }

  test('an old post that never arrived is signed anew', async ({ newNode }) => {
    const { board, reader } = await hostAndReader(newNode);
    await reader.stop();
    const { entry } = leaveEntry(reader, board, 3600);
    const api = await (await reader.serve()).api();
    const until = watchOutbox(api);
    await until(await api.call('outbox.retry', entry), 'accepted');
    expect((await reader.json('catalog', board)).threads).toMatchObject([{ text: 'Once', own: true }]);
  });

  test('a board that says nothing leaves the post unconfirmed, until it lists it', async ({ newNode, stock }) => {
    const { host, gate } = await slowBoard(stock, false);
    const api = await (await newNode().serve('--peer', host.peer)).api();
    const until = watchOutbox(api);
    await api.call('view.follow', on(host.board));
    const entry = await api.call('outbox.post', { target: on(host.board), draft: draftOf('Once') });
    expect(await until(entry, 'unconfirmed', 60_000)).toMatchObject({
      reason: 'The board did not answer within 30 seconds.',
    });
    gate.resolve();
    expect([(await until(entry, 'accepted')).postId]).toEqual([...gate.accepted]);

    // The sender may only have heard "unconfirmed", so a repeat first returns the accepted post. The
    // next repeat is a new post.
    const again = { target: on(host.board), draft: draftOf('Once') };
    expect(await api.call('outbox.post', again)).toMatchObject({
      key: entry.key,
      status: { state: 'accepted', number: 1 },
    });
    expect(await until(await api.call('outbox.post', again), 'accepted')).toMatchObject({ number: 2 });
  });
});
