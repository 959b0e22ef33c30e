import { decode } from 'cborg';
import { refusalOf } from '../../src/main/peer/posting/refusals';
import { draftOf, on, watchOutbox } from '../support/api';
import { throughGateway } from '../support/through-gateway';
import { expect, REFUSALS, test, type Board } from '../support/today';

const stored = (board: Board) => board.posts.all.map(({ comment }) => String(comment.content));

test('threads, replies, deletions and moderations sign the name as the record spells it, however the board was reached', async ({
  today,
  newNode,
  services,
}) => {
  const node = await throughGateway(newNode(), today);
  const { identity } = await (await node.api()).call('node.status', {});
  const board = await today.board({
    name: 'tech.eth',
    plain: true,
    hasStats: true,
    roles: { [identity]: { role: 'moderator' } },
  });
  await node.set({
    directory: await services.directory({ g: [{ address: 'tech.bso', publicKey: board.key }] }),
    nameResolvers: [await services.nameResolver({ tech: board.key })],
  });
  for (const address of ['/g/', 'tech.bso', board.key, `fiveleaf://${board.key}`])
    await node.json('post', address, `By ${address}`);
  const thread = board.posts.all[0]!.cid;
  const { id } = await node.json('post', `${board.key}/thread/${thread}`, 'A reply');
  await node.json('delete', board.key, id);
  await node.json('mod', board.key, thread, 'lock');
  expect(
    board.received.map(({ type, publication, verdict }) => [type, publication.communityName, verdict?.success]),
  ).toEqual(
    ['comment', 'comment', 'comment', 'comment', 'comment', 'commentEdit', 'commentModeration'].map((type) => [
      type,
      'tech.eth',
      true,
    ]),
  );
  await board.edit({ name: 'tech.bso' });
  await node.json('post', board.key, 'Just after it was renamed');
  expect(board.received.at(-1)!.publication.communityName).toBe('tech.bso');
  expect(board.received[0]!.userAgent).toMatch(/^\/fiveleaf:\d/);
});

test('a refusal that the form could not foresee says what to do', async ({ today, newNode }) => {
  const board = await today.board({ plain: true, hasStats: true, name: null, autoPublish: false });
  const threads = [0, 1, 2, 3, 4].map((count) => board.seed({ content: `Thread ${count}` }));
  await board.publish();
  const node = await throughGateway(newNode(), today);
  await node.json('catalog', board.key);
  // The gateway goes on serving the record from before the moderations.
  today.gateway.failWith = (asked) => (asked.startsWith('/ipns/') ? 304 : undefined);
  const cases = [
    [{ locked: true }, 'The thread is locked. Only its moderators'],
    [{ archived: true }, 'The thread is archived. Start a new one.'],
    [{ removed: true }, 'removed by a moderator. Post in another thread.'],
    [{ purged: true }, 'It may have been purged, so reload the board'],
  ] as const;
  for (const [index, [marks, sentence]] of cases.entries()) {
    await board.moderate(threads[index]!, marks);
    expect((await node.run(['post', `${board.key}/thread/${threads[index]}`, 'Late'])).stderr).toContain(sentence);
  }
  await board.edit({ features: { requirePostLink: true } });
  expect((await node.run(['post', board.key, 'No file'])).stderr).toContain('Add one.');
});

test('every refusal that Fiveleaf can meet is put into a sentence of its own, and another that says what to do', () => {
  // Fiveleaf sends no votes, board edits, nested replies, galleries or crossposts.
  const cannotMeet = /vote|gallery|crosspost|CommunityEdit|nested/i;
  const sentences = Object.values(REFUSALS).flatMap((each) => (typeof each === 'string' ? each : Object.values(each)));
  const unexplained = sentences
    .filter((sentence) => !cannotMeet.test(sentence))
    .map((sentence) => [sentence, refusalOf(sentence, undefined).reason] as const)
    .filter(([sentence, ours]) => ours.includes(sentence) || !/^[A-Z].+\. [A-Z].+\.$/.test(ours));
  expect(unexplained).toEqual([]);
});

const LOSSES = ['CHALLENGEREQUEST', 'CHALLENGE', 'CHALLENGEANSWER', 'CHALLENGEVERIFICATION'];

test('whichever message is lost or stream closed, one post is accepted after one answer, by a host that repeats nothing', async ({
  today,
  newNode,
}) => {
  const board = await today.board({ plain: true, hasStats: true, name: null, challenges: 'question' });
  const node = await throughGateway(newNode(), today);
  const api = await node.api();
  const until = watchOutbox(api);
  let asked = 0;
  api.onEvent((event) => {
    if (event.type !== 'outbox' || event.entry.status.state !== 'challenge') return;
    asked++;
    void api.call('outbox.answer', { key: event.entry.key, answers: ['4'] });
  });
  const post = async (text: string) =>
    until(await api.call('outbox.post', { target: on(board.key), draft: draftOf(text) }), 'accepted', 90_000);

  for (const abruptly of [false, true]) {
    today.provider.closeAfter('CHALLENGE', abruptly);
    await post(`Closed ${abruptly}`);
  }
  for (const lost of LOSSES) {
    // The repeated verdict is lost too, after which the board only says that the post is a duplicate.
    let left = lost === 'CHALLENGEVERIFICATION' ? 3 : 1;
    today.provider.drop = ({ type }) => type === lost && left-- > 0;
    await post(lost);
    expect(left).toBeLessThanOrEqual(0);
  }
  expect([stored(board), asked]).toEqual([['Closed false', 'Closed true', ...LOSSES], 6]);
});

test('with 10% of messages lost, each of 40 posts is accepted once', async ({ today, newNode }) => {
  const board = await today.board({ plain: true, hasStats: true, name: null, challenges: 'question' });
  const node = await throughGateway(newNode(), today);
  const api = await node.api();
  const until = watchOutbox(api);
  api.onEvent((event) => {
    if (event.type === 'outbox' && event.entry.status.state === 'challenge')
      void api.call('outbox.answer', { key: event.entry.key, answers: ['4'] });
  });
  today.provider.lose(0.1, 1);
  const texts = Array.from({ length: 40 }, (_, index) => `Post ${index}`);
  await Promise.all(
    texts.map(async (text) =>
      until(await api.call('outbox.post', { target: on(board.key), draft: draftOf(text) }), 'accepted', 120_000),
    ),
  );
  expect(stored(board).sort()).toEqual(texts.toSorted());
  expect(today.provider.messages.filter(({ dropped }) => dropped).length).toBeGreaterThan(5);
});

test('a board whose challenges are slow to come takes the post after one answer', async ({ today, newNode }) => {
  const api = await (await throughGateway(newNode(), today)).api();
  const until = watchOutbox(api);
  const asked: string[] = [];
  api.onEvent((event) => {
    if (event.type !== 'outbox' || event.entry.status.state !== 'challenge') return;
    asked.push(event.entry.key);
    void api.call('outbox.answer', { key: event.entry.key, answers: ['4'] });
  });
  const lags = new Map<string, number>();
  const send = today.backend.send.bind(today.backend);
  today.backend.send = async (topic, data) =>
    decode(data).type === 'CHALLENGE'
      ? void setTimeout(() => void send(topic, data), lags.get(topic)).unref()
      : send(topic, data);

  // The second board is so slow that Fiveleaf may give up on one exchange as lost.
  await Promise.all(
    [10_000, 18_000].map(async (lag, failures) => {
      const board = await today.board({ plain: true, challenges: 'question' });
      lags.set(board.signer.address, lag);
      const entry = await api.call('outbox.post', { target: on(board.key), draft: draftOf('Patience') });
      await until(entry, 'accepted', 120_000);
      expect([stored(board), asked.filter((key) => key === entry.key).length]).toEqual([['Patience'], 1]);
      expect(board.received.filter(({ verdict }) => verdict?.challengeErrors).length).toBeLessThanOrEqual(failures);
    }),
  );
});
