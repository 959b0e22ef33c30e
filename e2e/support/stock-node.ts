import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import PKC from '@pkcprotocol/pkc-js';
import { startEmbeddedEngine } from '../../src/main/peer/ipfs/embedded';
import { pkcOptions } from '../../src/main/peer/pkc/client';
import type { ChallengeFactories, Pkc } from '../../src/main/peer/pkc/types';

// Plain, unpatched pkc-js, as other people run it. It can do what Fiveleaf itself never does.

type Publication = Awaited<ReturnType<Pkc['createComment' | 'createCommentEdit' | 'createCommentModeration']>>;

const ignore = () => undefined;

/** Returns the new post's cid, if it is a post. */
export async function publish(publication: Publication): Promise<string> {
  const verdict = new Promise<{ challengeSuccess: boolean; reason?: string; commentUpdate?: { cid: string } }>(
    (resolve) => publication.once('challengeverification', resolve),
  );
  await publication.publish();
  const { challengeSuccess, reason, commentUpdate } = await verdict;
  if (!challengeSuccess) throw new Error(`The board refused: ${reason}`);
  return commentUpdate?.cid ?? '';
}

/** Stock pkc-js can leave a stopped board subscribed, and throws uncaught when the engine ends that subscription. */
export async function endSubscriptions(pkc: Pkc): Promise<void> {
  for (const { _client } of Object.values(pkc.clients.pubsubKuboRpcClients))
    for (const topic of await _client.pubsub.ls()) await _client.pubsub.unsubscribe(topic);
}

/**
 * Starts a node of stock pkc-js. Its data goes into the folder `kept`, or else into one that is removed when it
 * stops.
 */
export async function startStockNode(peers: string[], challenges: ChallengeFactories = {}, kept?: string) {
  const folder = kept ?? mkdtempSync(path.join(tmpdir(), 'fiveleaf-stock-'));
  const engine = await startEmbeddedEngine({
    folder: path.join(folder, 'ipfs'),
    network: 'local',
    peers,
    onNetworkChange: ignore,
    log: ignore,
  });
  const names = new Map<string, string>();
  const resolve = async ({ name }: { name: string }) => (names.has(name) ? { publicKey: names.get(name)! } : undefined);
  const nameResolvers = [{ key: 'test', provider: 'test', canResolve: () => true, resolve }];
  const pkc = await PKC({
    ...pkcOptions({ rpc: engine.rpc, folder: path.join(folder, 'pkc'), challenges }),
    nameResolvers,
  });
  pkc.on('error', ignore);
  return {
    engine,
    pkc,
    /** The key that each name resolves to on this node. */
    names,
    /** Posts under a new key, and returns the cid. */
    post: async (communityAddress: string, fields: object) =>
      publish(await pkc.createComment({ communityAddress, signer: await pkc.createSigner(), ...fields })),
    async stop() {
      await pkc.destroy();
      await endSubscriptions(pkc);
      await engine.stop();
      if (!kept) rmSync(folder, { recursive: true, force: true });
    },
  };
}

export type StockNode = Awaited<ReturnType<typeof startStockNode>>;
