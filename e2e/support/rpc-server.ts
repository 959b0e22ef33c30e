import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import PKC from '@pkcprotocol/pkc-js';
import PKCRpc from '@pkcprotocol/pkc-js/rpc';
import type { WebSocket } from 'ws';
import { startEmbeddedEngine } from '../../src/main/peer/ipfs/embedded';
import { pkcOptions } from '../../src/main/peer/pkc/client';
import type { LocalCommunity, PkcOptions } from '../../src/main/peer/pkc/types';
import { endSubscriptions, publish } from './stock-node';

const ignore = () => undefined;

async function connectClient(url: string) {
  const client = await PKC({
    pkcRpcClientsOptions: [url],
    noData: true,
    ipfsGatewayUrls: [],
    httpRoutersOptions: [],
    pubsubKuboRpcClientsOptions: [],
  });
  await new Promise((resolve) => client.on('error', ignore).once('communitieschange', resolve));
  return client;
}

/** pkc-js's own RPC server, unpatched, on loopback. It restarts the boards that it last ran in this folder. */
export async function startRpcServer(folder: string, port = 0, extra: PkcOptions = {}) {
  const engine = await startEmbeddedEngine({
    folder: path.join(folder, 'ipfs'),
    network: 'local',
    peers: [],
    onNetworkChange: ignore,
    log: ignore,
  });
  const http = createServer().listen(port, '127.0.0.1');
  await once(http, 'listening');
  const options = { ...pkcOptions({ rpc: engine.rpc, folder: path.join(folder, 'pkc'), challenges: {} }), ...extra };
  const server = await PKCRpc.PKCWsServer({ server: http, pkcOptions: options, authKey: 'secret-key' });
  server.on('error', ignore);
  /** The method of every call that any client has made. */
  const calls: string[] = [];
  server.ws.on('connection', (socket: WebSocket) =>
    socket.on('message', (data: Buffer) => calls.push(JSON.parse(data.toString()).method)),
  );
  const boundPort = (http.address() as AddressInfo).port;
  const url = `ws://127.0.0.1:${boundPort}/secret-key`;
  const client = await connectClient(url);

  return {
    url,
    port: boundPort,
    calls,
    /** A client of this server, as its owner would have. */
    client,
    /** The multiaddr at which others can read its boards. */
    peer: engine.network().addresses[0]!,
    /** The running board itself, inside the server. */
    board: async (address: string) => (await server.getStartedCommunity(address)) as LocalCommunity,
    /** Makes and starts a board, and returns its address. With no `settings` it has pkc-js's unanswerable question. */
    async createBoard(fields: object = { settings: { challenges: [] } }) {
      const community = (await client.createCommunity({ title: 'Remote board', ...fields })) as LocalCommunity;
      const published = new Promise<void>((resolve) => community.on('update', () => community.updatedAt && resolve()));
      await community.on('error', ignore).start();
      await published;
      return community.address;
    },
    /** Posts under a new key unless `fields` has a `signer`, and returns the cid. */
    post: async (communityAddress: string, fields: object) =>
      publish(await client.createComment({ communityAddress, signer: await client.createSigner(), ...fields })),
    /** Stops the server, and drops every connection first, as a crash would. */
    async stop() {
      for (const socket of server.ws.clients) socket.terminate();
      http.close();
      await server.destroy();
      await endSubscriptions(server.pkc);
      await client.destroy().catch(ignore);
      await engine.stop();
    },
  };
}

export type RpcServer = Awaited<ReturnType<typeof startRpcServer>>;
