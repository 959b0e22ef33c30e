import PKC from '@pkcprotocol/pkc-js';
import { decode } from 'cborg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { never, PATIENTLY, startPair, temporaryFolder } from '#support/unit/ipfs-nodes';
import { REFUSALS, Today } from '../../../../e2e/today';
import { pkcOptions } from '../pkc/client';
import { withRepeats, type Pubsub } from '../pkc/repeater';
import { RemoteBoard } from '../reading/remote-board';
import { runExchange } from './exchange';
import { parseBoardRecord } from '../wire/board-record';
import type { Line, News } from '../wire/line';
import { signSubmission } from '../wire/publication';

const AUTHOR = Buffer.alloc(32, 7).toString('base64');

/** The host's pubsub, losing the first message of each type in either direction. */
function lossy({ publish, subscribe, unsubscribe }: Pubsub, lost: string[]): Pubsub {
  const isLost = (data: Uint8Array, types: string[]) => {
    const { type } = decode(data);
    return types.includes(type) && !lost.includes(type) && lost.push(type) > 0;
  };
  return {
    unsubscribe: (topic) => unsubscribe(topic),
    publish: async (topic, data) =>
      isLost(data, ['CHALLENGE', 'CHALLENGEVERIFICATION']) ? undefined : publish(topic, data),
    subscribe: (topic, handler, options) =>
      subscribe(
        topic,
        (message) => isLost(message.data, ['CHALLENGEREQUEST', 'CHALLENGEANSWER']) || handler(message),
        options,
      ),
  };
}

test.for([
  ['repeats nothing', (pubsub: Pubsub) => pubsub],
  ['repeats its last word', withRepeats],
] as const)(
  'a post arrives once at a host that %s, though a request, challenge, answer and verdict are lost',
  async ([, wrap]) => {
    const [hostNode, posterNode] = await startPair();
    const pkc = await PKC(pkcOptions({ rpc: hostNode.engine.rpc, folder: temporaryFolder(), challenges: {} }));
    onTestFinished(() => pkc.destroy());
    const lost: string[] = [];
    const { pubsub } = Object.values(pkc.clients.pubsubKuboRpcClients)[0]!._client;
    Object.assign(pubsub, wrap(lossy({ ...pubsub }, lost)));
    const community = await pkc.createCommunity({
      settings: { challenges: [{ name: 'question', options: { question: '2 + 3?', answer: '5' } }] },
    });
    await community.start();
    await expect.poll(() => community.updateCid, PATIENTLY).toBeDefined();
    const source = new RemoteBoard(posterNode.engine, community.address);
    onTestFinished(() => source.close());
    await source.whenReachable(never());

    const board = source.copy!;
    const post = {
      kind: 'post',
      text: 'Once',
      spoiler: false,
      quotes: [] as string[],
      timestamp: Math.floor(Date.now() / 1000),
    } as const;
    const ask = vi.fn(async () => ['5']);
    const poster = { network: 'local', address: '' } as const;
    const verdict = await runExchange(signSubmission(board.key, post, AUTHOR), {
      line: source.lineTo(board),
      board,
      poster,
      ask,
      signal: never(),
    });
    expect(verdict).toMatchObject({ outcome: 'accepted', post: { number: 1, text: 'Once' } });
    expect([ask.mock.calls.length, lost.length]).toEqual([1, 4]);
    await expect.poll(() => community.posts.pages.hot?.comments.length, PATIENTLY).toBe(1);
  },
);

test('an acceptance stands, though a waiting exchange is refused as a duplicate while it is being verified', async () => {
  const today = await Today.inMemory();
  onTestFinished(() => today.stop());
  const host = await today.board({ plain: true });
  const stored = host.receipt(host.seed({ content: 'Once' }));
  const record = parseBoardRecord(host.record);
  const board = { cid: host.recordCid!, record, key: host.key, signer: host.key, name: record.name };
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const hearers: ((news: News) => void)[] = [];
  const line: Line = {
    losesMessages: true,
    open: async (_, hear) => (hearers.push(hear), { request: async () => {}, answer: async () => {} }),
  };
  const publication = signSubmission(
    host.key,
    { kind: 'post', text: 'Once', spoiler: false, quotes: [], timestamp: 1 },
    AUTHOR,
  );
  const poster = { network: 'local', address: '' } as const;
  const verdict = runExchange(publication, { line, board, poster, ask: async () => [], signal: never() });
  while (hearers.length < 2) vi.advanceTimersToNextTimer();

  hearers[0]!({ verdict: { challengeSuccess: true, stored } });
  hearers[1]!({ verdict: { challengeSuccess: false, reason: REFUSALS.duplicate.comment } });
  expect(await verdict).toMatchObject({ outcome: 'accepted', post: { number: 1, text: 'Once' } });
});

test('what 0.1.0 left in the outbox is signed as its pkc-js signed it, so that a board knows it again', async () => {
  const [{ engine }] = await startPair();
  const pkc = await PKC(pkcOptions({ rpc: engine.rpc, folder: temporaryFolder(), challenges: {} }));
  onTestFinished(() => pkc.destroy());
  const [board, cid] = [(await pkc.createSigner()).address, 'QmQwin4X1VAmELE5KsDHBfz3ZhaLiN8NcH663nvBJNMqUm'];
  const common = {
    communityAddress: board,
    signer: await pkc.createSigner({ privateKey: AUTHOR.replace('=', ''), type: 'ed25519' }),
    timestamp: 1_767_225_720,
  };
  const { timestamp } = common;
  const [file, flair] = [
    { url: 'https://example.test/a.png', kind: 'image', width: 3, height: 4 } as const,
    { text: 'a' },
  ];
  const theirs = [
    await pkc.createComment({ ...common, title: 'Thé' }),
    await pkc.createComment({
      ...common,
      content: '日本 😀',
      author: { displayName: 'N' },
      link: file.url,
      linkWidth: 3,
      linkHeight: 4,
      linkHtmlTagName: 'img',
      spoiler: true,
      flairs: [flair],
      parentCid: cid,
      postCid: cid,
      quotedCids: [cid],
    }),
    await pkc.createCommentEdit({ ...common, commentCid: cid, deleted: true }),
    await pkc.createCommentModeration({
      ...common,
      commentCid: cid,
      commentModeration: { author: { banExpiresAt: timestamp + 86_400 }, reason: 'Why' },
    }),
  ];
  const ours = [
    signSubmission(board, { kind: 'post', timestamp, subject: 'Thé', text: '', spoiler: false, quotes: [] }, AUTHOR),
    signSubmission(
      board,
      { kind: 'post', timestamp, text: '日本 😀', name: 'N', file, spoiler: true, flair, thread: cid, quotes: [cid] },
      AUTHOR,
    ),
    signSubmission(board, { kind: 'delete', timestamp, postId: cid }, AUTHOR),
    signSubmission(
      board,
      { kind: 'moderate', timestamp, postId: cid, moderation: 'ban', days: 1, reason: 'Why' },
      AUTHOR,
    ),
  ];
  expect(ours.map(({ signed }) => signed.signature.signature)).toEqual(
    theirs.map(({ raw }) => raw.pubsubMessageToPublish?.signature.signature),
  );
});
