import { existsSync, readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import PKC from '@pkcprotocol/pkc-js';
import type { Log } from '#common/disk/log';
import type { IpfsEngine } from '../ipfs/engine';
import { describePkcError } from './problems';
import { withRepeats } from './repeater';
import type { ChallengeFactories, Pkc, PkcOptions } from './types';

export interface ClientOptions {
  rpc: IpfsEngine['rpc'];
  folder: string;
  challenges: ChallengeFactories;
  log: Log;
}

/** Everything goes through our own engine. Left out, each empty list here would default to public hosts. */
export function pkcOptions({ rpc, folder, challenges }: Omit<ClientOptions, 'log'>): PkcOptions {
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

export function boardFile(folder: string, address: string): string {
  return path.join(folder, 'communities', address);
}

function boardFolderEntries(folder: string): string[] {
  const boards = boardFile(folder, '');
  return existsSync(boards) ? readdirSync(boards) : [];
}

/** The addresses of the boards whose databases, and so keys, are in the folder. A damaged one is listed too. */
export function storedBoards(folder: string): string[] {
  return boardFolderEntries(folder).filter((name) => /^12D3KooW\w{44}$/.test(name));
}

/** pkc-js would wait ten seconds for a killed process's locks to go stale. The caller has the folder to itself. */
function removeLeftoverLocks(folder: string): void {
  const locks = boardFolderEntries(folder).filter((name) => name.endsWith('.lock'));
  for (const name of locks) rmSync(boardFile(folder, name), { recursive: true });
}

export async function startPkc(options: ClientOptions): Promise<Pkc> {
  removeLeftoverLocks(options.folder);
  const pkc = await PKC(pkcOptions(options));
  // With no listener, an `error` event ends the process.
  pkc.on('error', (error) => options.log(describePkcError(error)));
  for (const { _client } of Object.values(pkc.clients.pubsubKuboRpcClients))
    Object.assign(_client.pubsub, withRepeats(_client.pubsub));
  return pkc;
}

export function signerOf(pkc: Pkc, privateKey: string): ReturnType<Pkc['createSigner']> {
  return pkc.createSigner({ privateKey, type: 'ed25519' });
}
