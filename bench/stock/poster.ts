import { setImmediate as nextTurn } from 'node:timers/promises';
import { decode } from 'cborg';
import { create as connectToKubo } from 'kubo-rpc-client';
import { startStockNode } from '../../e2e/support/stock-node';
import { until } from '../measure';
import { listAll, type Lists, type Page } from './pages';

const ANSWER_MS = 120_000;

interface Message {
  type: string;
  challengeSuccess?: boolean;
  reason?: string;
}

export interface Poster {
  /** Signs and encrypts posts, each under a new key, so that sending them later costs this process next to nothing. */
  prepare(posts: object[]): Promise<Uint8Array[]>;
  /** Sends each request once the previous one has been accepted. */
  send(requests: Uint8Array[]): Promise<void>;
  /** Returns once the board's newest record has this many posts, and gives its threads, oldest first. */
  whenPublished(count: number): Promise<string[]>;
  /** Notes the board's newest post. `whenNewPost` then gives the time at which a record with another was announced. */
  watch(): Promise<{ whenNewPost(this: void): Promise<number> }>;
  stop(): Promise<void>;
}

/** A node of stock pkc-js that posts, over libp2p, to a board that asks no question. */
export async function startPoster(peer: string, board: string): Promise<Poster> {
  const node = await startStockNode([peer]);
  const { engine, pkc } = node;
  const patience = (): AbortSignal => AbortSignal.timeout(ANSWER_MS);
  const { pubsub } = connectToKubo({ url: engine.rpc.url, headers: { authorization: engine.rpc.authorization } });
  let verdict = Promise.withResolvers<Message>();
  await pubsub.subscribe(board, ({ data }) => {
    const message = decode(data) as Message;
    if (message.type === 'CHALLENGEVERIFICATION') verdict.resolve(message);
  });
  await Promise.all([engine.whenTopicHasPeer(board, patience()), engine.askPeersForName(board, patience())]);
  await pkc.getCommunity({ address: board });

  // pkc-js publishes into this list, and not to the network.
  const captured: Uint8Array[] = [];
  for (const { _client } of Object.values(pkc.clients.pubsubKuboRpcClients)) {
    Object.assign(_client.pubsub, {
      publish: async (_topic: string, data: Uint8Array) => void captured.push(data),
      subscribe: async () => undefined,
      unsubscribe: async () => undefined,
    });
  }

  // Records are read without verifying, since the time for that would count against the host.
  const read = async <T>(cid: string): Promise<T> =>
    JSON.parse(Buffer.from(await engine.readFile(cid, { maxBytes: 2 ** 27, signal: patience() })).toString()) as T;

  async function listing(): Promise<{ cid: string; number?: number; replyCount: number }[]> {
    const newest = await engine.askPeersForName(board, patience());
    const { posts } = 'cid' in newest ? await read<{ posts?: Lists }>(newest.cid) : {};
    return (await listAll(posts, read<Page>)).map(({ commentUpdate }) => commentUpdate);
  }

  return {
    async prepare(posts) {
      for (const fields of posts) {
        const comment = await pkc.createComment({
          communityAddress: board,
          signer: await pkc.createSigner(),
          ...fields,
        });
        // The request is only captured, so turn off the handler with which pkc-js reacts to a silent board.
        Object.assign(comment, { _handleNotReceivingResponseToChallengeRequest: async () => undefined });
        await comment.publish();
        await comment.stop();
        // Yield, so that this node answers pings: the host disconnects a node that is silent for seconds.
        await nextTurn();
      }
      await engine.whenTopicHasPeer(board, patience());
      return captured.splice(0);
    },
    async send(requests) {
      for (const request of requests) {
        verdict = Promise.withResolvers();
        const timer = setTimeout(() => verdict.reject(new Error('The board did not answer.')), ANSWER_MS);
        await pubsub.publish(board, request);
        const { challengeSuccess, reason } = await verdict.promise;
        clearTimeout(timer);
        if (!challengeSuccess) throw new Error(`The board refused: ${reason}`);
      }
    },
    async whenPublished(count) {
      let threads: Awaited<ReturnType<typeof listing>> = [];
      await until(async () => {
        threads = await listing();
        return threads.reduce((sum, { replyCount }) => sum + 1 + replyCount, 0) === count;
      });
      return threads.toSorted((a, b) => (a.number ?? 0) - (b.number ?? 0)).map(({ cid }) => cid);
    },
    async watch() {
      const newestPost = async (record: string): Promise<unknown> =>
        (await read<{ lastCommentCid?: string }>(record)).lastCommentCid;
      const name = await engine.askPeersForName(board, patience());
      let record = 'cid' in name ? name.cid : '';
      const before = await newestPost(record);
      return {
        async whenNewPost() {
          for (;;) {
            record = await engine.whenNameMoves(board, record, patience());
            const heardAt = performance.now();
            if ((await newestPost(record)) !== before) return heardAt;
          }
        },
      };
    },
    stop: () => node.stop(),
  };
}
