import { pathToFileURL } from 'node:url';
import { solveSum } from '../support/posting';
import { startStockNode } from '../support/stock-node';
import { expect, test } from '../support/stock-pkc';

// The other side here is stock pkc-js with its two payloads rewritten by hand, as pkc-js 0.0.152 has them.

const inner = (file: string) => import(pathToFileURL(`node_modules/@pkcprotocol/pkc-js/dist/node/${file}`).href);
const question = (answer: string, exclude?: object[]) => ({
  name: 'question',
  options: { question: `Say ${answer}`, answer },
  exclude,
});

test('a board that asks under sparse keys gets its answers under the same ones', async ({ newNode, stock }) => {
  const skipped = question('nothing', [{ publicationType: { post: true } }]);
  const { board, peer, community } = await stock.host({
    settings: { challenges: [skipped, question('one'), skipped, question('three')] },
  });
  const host = community as unknown as Record<string, (...args: unknown[]) => Promise<unknown>>;
  const ask = host._publishChallenges!.bind(host);
  const received: unknown[] = [];
  host._publishChallenges = (pending, request) => {
    const [one, three] = pending as unknown[];
    // Stock pkc-js calls `map` on the challenges for a log line. The added `map` is not enumerable, so it is not sent.
    return ask(Object.defineProperty({ 3: three, 1: one }, 'map', { value: () => [] }), request);
  };
  host._parseChallengeAnswerOrRespondWithFailure = async (_, text) => {
    const { challengeAnswers } = JSON.parse(text as string);
    received.push(challengeAnswers);
    return { challengeAnswers: [challengeAnswers['1'], challengeAnswers['3']] };
  };

  const reader = await newNode().serve('--peer', peer);
  expect(await reader.json('post', board, 'Keyed', '--answer', 'one', '--answer', 'three')).toMatchObject({
    number: 1,
  });
  expect(received).toEqual([{ 1: 'one', 3: 'three' }]);
});

test('a hosted board asks each client in its own form', async ({ newNode }) => {
  const host = await newNode().serve();
  const board = await host.createBoard();
  const skipped = question('nothing', [{ publicationType: { post: true } }]);
  const settings = { challenges: [skipped, question('one'), skipped, { name: 'text-math' }] };
  await (await host.api()).call('manager.editBoard', { board, rpcUrl: 'ws://127.0.0.1:1', fields: { settings } });
  const { engine, pkc, stop } = await startStockNode([await host.address()]);
  const [{ decryptEd25519AesGcm, encryptEd25519AesGcm }, { signChallengeAnswer }] = [
    await inner('signer/encryption.js'),
    await inner('signer/signatures.js'),
  ];

  async function post(
    userAgent: string,
    answer: (challenges: Record<string, { challenge: string }>) => unknown,
    preAnswers?: object,
  ) {
    pkc.userAgent = userAgent;
    const comment = await pkc.createComment({
      communityAddress: board,
      signer: await pkc.createSigner(),
      content: 'Hello',
    });
    const open = comment as unknown as ReturnType<typeof JSON.parse>;
    let asked: object | undefined;
    let answering: Promise<unknown> | undefined;
    const request = open.toJSONPubsubRequestToEncrypt.bind(open);
    open.toJSONPubsubRequestToEncrypt = () => ({ ...request(), challengeAnswers: preAnswers });
    open._handleIncomingChallengePubsubMessage = async ({
      encrypted,
      challengeRequestId,
    }: {
      encrypted: unknown;
      challengeRequestId: Uint8Array;
    }) => {
      const { signer, providerUrl } = open._challengeExchanges[challengeRequestId.toString()];
      const boardKey = open._community.encryption.publicKey;
      const { challenges } = JSON.parse(await decryptEd25519AesGcm(encrypted, signer.privateKey, boardKey));
      asked = challenges;
      const payload = await encryptEd25519AesGcm(
        JSON.stringify({ challengeAnswers: answer(challenges) }),
        signer.privateKey,
        boardKey,
      );
      const message = {
        type: 'CHALLENGEANSWER',
        challengeRequestId,
        encrypted: payload,
        userAgent,
        protocolVersion: '1.0.0',
        timestamp: Math.round(Date.now() / 1000),
      };
      const signature = await signChallengeAnswer({ challengeAnswer: message, signer });
      answering = open._clientsManager.pubsubPublishOnProvider(board, { ...message, signature }, providerUrl);
    };
    const verdict = new Promise<{ challengeSuccess: boolean; challengeErrors?: object }>((resolve) =>
      comment.once('challengeverification', resolve),
    );
    await comment.publish();
    const { challengeSuccess, challengeErrors } = await verdict;
    await answering;
    return {
      asked: Array.isArray(asked) ? asked.length : Object.keys(asked ?? {}),
      challengeSuccess,
      failed: Object.keys(challengeErrors ?? {}),
    };
  }

  try {
    await engine.whenTopicHasPeer(board, AbortSignal.timeout(30_000));
    await pkc.getCommunity({ address: board });
    const sum = (challenge?: { challenge: string }) => solveSum(challenge!.challenge);
    const passed = { challengeSuccess: true, failed: [] };
    expect(await post('/pkc-js:0.0.154/', (asked) => ({ 3: sum(asked[3]), 1: 'one', 7: 'ignored' }))).toEqual({
      ...passed,
      asked: ['1', '3'],
    });
    expect(await post('/pkc-js:0.0.152/', (asked) => ({ 3: sum(asked[3]) }))).toEqual({
      asked: ['1', '3'],
      challengeSuccess: false,
      failed: ['1'],
    });
    expect(await post('/pkc-js:0.0.154/', (asked) => ({ 3: sum(asked[3]) }), { 1: 'one' })).toEqual({
      ...passed,
      asked: ['3'],
    });
    expect(await post('/pkc-js:0.0.23/', (asked) => ['one', sum(asked[1])])).toEqual({ ...passed, asked: 2 });
  } finally {
    await stop();
  }
  expect((await host.json('catalog', board)).threads).toHaveLength(3);
});
