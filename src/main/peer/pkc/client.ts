import PKC from '@pkcprotocol/pkc-js';
import type { Log } from '#common/disk/log';
import type { IpfsEngine } from '../ipfs/engine';
import { KuboApi } from '../ipfs/kubo/api';
import type { BoardRequest } from '../wire/request';
import { checkBoardFile, removeBoardFile, removeLeftoverLocks, setBoardFileAside } from './database/board-file';
import type { BoardRunner, ChallengeKind } from './hosted-board';
import { pubsubsOf } from './internals';
import { contentsOf, LocalBoard } from './local-board';
import { describePkcError } from './problems';
import { withRepeats } from './repeater';
import type { ChallengeFactories, Community, LocalCommunity, Pkc, PkcOptions } from './types';

interface ClientOptions {
  rpc: IpfsEngine['rpc'];
  /** pkc-js's data folder. */
  folder: string;
  /** Fiveleaf's own kinds of challenge, by the name under which boards store them. */
  challenges: Record<string, ChallengeKind>;
  log: Log;
}

/** pkc-js talks only to our own engine. Left out, each empty list here would default to public hosts. */
export function pkcOptions({
  rpc,
  folder,
  challenges,
}: Pick<ClientOptions, 'rpc' | 'folder'> & { challenges: ChallengeFactories }): PkcOptions {
  const engine = { url: rpc.url, headers: { authorization: rpc.authorization } };
  return {
    dataPath: folder,
    kuboRpcClientsOptions: [engine],
    pubsubKuboRpcClientsOptions: [engine],
    ipfsGatewayUrls: [],
    httpRoutersOptions: [],
    challenges,
  };
}

function toFactory(folder: string, kind: ChallengeKind): ChallengeFactories[string] {
  const { pose, ...described } = kind;
  return () => ({
    ...described,
    getChallenge: ({ community, challengeRequestMessage, challengeSettings }) =>
      pose(contentsOf(community, folder), challengeRequestMessage as BoardRequest, {
        options: challengeSettings.options,
        seed: Buffer.from(community.signer.privateKey, 'base64'),
      }),
  });
}

function isLocal(community: Community): community is LocalCommunity {
  return 'handleChallengeRequest' in community;
}

export async function startPkc({ rpc, folder, challenges, log }: ClientOptions): Promise<BoardRunner> {
  removeLeftoverLocks(folder);
  const factories = Object.entries(challenges).map(([name, kind]) => [name, toFactory(folder, kind)] as const);
  const pkc = await PKC(pkcOptions({ rpc, folder, challenges: Object.fromEntries(factories) }));
  // With no listener, an `error` event ends the process.
  pkc.on('error', (error) => log(describePkcError(error)));
  for (const pubsub of pubsubsOf(pkc)) Object.assign(pubsub, withRepeats(pubsub));
  const api = new KuboApi(rpc.url, rpc.authorization);

  async function load(options: object): Promise<LocalBoard> {
    const community = await pkc.createCommunity(options as Parameters<Pkc['createCommunity']>[0]);
    // If the board's file is not a database, pkc-js treats the board as remote.
    if (!isLocal(community)) throw new Error('the file is damaged');
    return new LocalBoard(community, { folder, api, log });
  }

  async function open(address: string): Promise<LocalBoard> {
    checkBoardFile(folder, address);
    return load({ address });
  }

  return {
    open,
    async create(fields) {
      const signer = await pkc.createSigner();
      return load({ signer, ...fields }).catch((error: unknown) => {
        // A half-written file would be listed as a damaged board at the next start.
        removeBoardFile(folder, signer.address);
        throw error;
      });
    },
    async delete(address) {
      const board = await open(address).catch(() => undefined);
      // pkc-js also unpins the posts, but cannot open a damaged board.
      if (board) await board.delete();
      else setBoardFileAside(folder, address);
    },
    stop: () => pkc.destroy(),
  };
}
