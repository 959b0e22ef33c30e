import { create as connectToKubo } from 'kubo-rpc-client';
import type { ChallengeFactories, LocalCommunity } from '../../src/main/peer/pkc/types';
import { expect, test as base } from './node';
import { publish, startStockNode, type StockNode } from './stock-node';

async function hostOn({ engine, pkc, post, names }: StockNode, settings: object) {
  const signer = await pkc.createSigner();
  const community = (await pkc.createCommunity({
    title: 'Someone else’s board',
    roles: { [signer.address]: { role: 'owner' } },
    settings: { challenges: [] },
    ...settings,
  })) as LocalCommunity;
  await community.start();
  await expect.poll(() => community.updateCid).toBeDefined();
  const board = community.address;
  return {
    board,
    peer: engine.network().addresses[0]!,
    community,
    pkc,
    names,
    engine,
    kubo: connectToKubo({ url: engine.rpc.url, headers: { authorization: engine.rpc.authorization } }),
    post: (fields: object) => post(board, fields),
    moderate: async (commentCid: string, commentModeration: object) =>
      publish(await pkc.createCommentModeration({ communityAddress: board, signer, commentCid, commentModeration })),
  };
}

export interface Stock {
  host(settings?: object, challenges?: ChallengeFactories): ReturnType<typeof hostOn>;
  /** Connects to a board's host, and returns the function that posts to the board. */
  poster(peer: string, board: string): Promise<(fields: object) => Promise<string>>;
}

export const test = base.extend<{ stock: Stock }>({
  stock: async ({}, provide) => {
    const nodes: StockNode[] = [];
    const start = async (...args: Parameters<typeof startStockNode>) => {
      nodes.push(await startStockNode(...args));
      return nodes.at(-1)!;
    };
    await provide({
      host: async (settings = {}, challenges = {}) => hostOn(await start([], challenges), settings),
      async poster(peer, board) {
        const { engine, pkc, post } = await start([peer]);
        await engine.whenTopicHasPeer(board, AbortSignal.timeout(30_000));
        await pkc.getCommunity({ address: board });
        return (fields) => post(board, fields);
      },
    });
    await Promise.all(nodes.map((node) => node.stop()));
  },
});

export { expect };
