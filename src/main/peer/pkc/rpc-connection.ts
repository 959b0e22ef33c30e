import PKC from '@pkcprotocol/pkc-js';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { withoutKey } from '../../manager-files/locations';
import { withDeadline } from '../../process/deadlines';
import type { NodeChoice } from '../manager/board-port';
import { codeOf } from './problems';
import type { Pkc } from './types';

const CLOSE_SECONDS = 2;

export interface RpcConnection {
  pkc: Pkc;
  /** Aborted when the socket drops. pkc-js's subscriptions do not survive that, so the caller must connect anew. */
  lost: AbortController;
  close(): Promise<void>;
}

/** Connects to a PKC RPC node, and returns once it has said which boards it has. No message holds the URL's key. */
export async function connectToNode({ rpcUrl, userAgent }: NodeChoice): Promise<RpcConnection> {
  const node = `the PKC RPC node at ${withoutKey(rpcUrl)}`;
  if (!/^wss?:$/.test(URL.parse(rpcUrl)?.protocol ?? ''))
    throw new FiveleafError('refused', 'An RPC URL starts with ws:// or wss://.');
  const pkc = await PKC({
    pkcRpcClientsOptions: [rpcUrl],
    ...(userAgent && { userAgent }),
    noData: true,
    ipfsGatewayUrls: [],
    httpRoutersOptions: [],
    pubsubKuboRpcClientsOptions: [],
  });
  const lost = new AbortController();
  const listed = Promise.withResolvers<void>();
  const late = (): Error => new FiveleafError('unreachable', `No answer came from ${node}.`);
  const close = (): Promise<void> => withDeadline(CLOSE_SECONDS, late, () => pkc.destroy()).catch(() => undefined);

  pkc.once('communitieschange', () => listed.resolve());
  pkc.on('error', (error) => {
    const cause =
      codeOf(error) === 'ERR_RPC_AUTH_REQUIRED'
        ? 'it refused the key in the URL'
        : 'it is not running, or the URL is wrong';
    listed.reject(new FiveleafError('unreachable', `Cannot connect to ${node}: ${cause}.`));
  });
  try {
    await withDeadline(LIMITS.reachSeconds, late, () => listed.promise);
  } catch (error) {
    await close();
    throw error;
  }
  for (const client of Object.values(pkc.clients.pkcRpcClients)) {
    client.on('statechange', (state) => {
      if (state !== 'connected') lost.abort(new FiveleafError('unreachable', `The connection to ${node} was lost.`));
    });
  }
  return { pkc, lost, close };
}
