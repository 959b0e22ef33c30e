import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { generateKeyPair, privateKeyToProtobuf } from '@libp2p/crypto/keys';
import type { PrivateKey } from '@libp2p/interface';
import { create, type KuboRPCClient } from 'kubo-rpc-client';
import { expect, onTestFinished } from 'vitest';
import type { IpfsEngine, NetworkState, TransferOptions } from '../../../src/main/peer/ipfs/engine';
import { type EmbeddedEngineOptions, startEmbeddedEngine } from '../../../src/main/peer/ipfs/embedded';
import type { Libp2pNode } from '../../../src/main/peer/ipfs/embedded/network/libp2p-node';
import { Listeners } from '../../../src/main/peer/ipfs/reachability/listeners';

export interface TestNode {
  engine: IpfsEngine;
  kubo: KuboRPCClient;
  folder: string;
  address: string;
  states: NetworkState[];
}

/** Options for `expect.poll`, whose default timeout of a second is too short on a busy machine. */
export const PATIENTLY = { timeout: 30_000, interval: 20 };

export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'fiveleaf-engine-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts an engine on loopback that stops with the test. */
export async function startNode(options: Partial<EmbeddedEngineOptions> = {}): Promise<TestNode> {
  const folder = options.folder ?? temporaryFolder();
  const states: NetworkState[] = [];
  const engine = await startEmbeddedEngine({
    peers: [],
    onNetworkChange: (state) => states.push(state),
    log: () => undefined,
    ...options,
    folder,
    network: 'local',
  });
  onTestFinished(() => engine.stop());
  const kubo = create({ url: engine.rpc.url, headers: { authorization: engine.rpc.authorization } });
  return { engine, kubo, folder, states, address: engine.network().addresses[0] ?? '' };
}

/** Makes a bare libp2p node listen on loopback until the test ends, and returns its address. */
export async function listenFor(node: Libp2pNode): Promise<string> {
  const stopping = new AbortController();
  const listeners = new Listeners({
    network: 'local',
    accept: (...visitor) => node.services.inbound.accept(...visitor),
    secureContext: () => undefined,
    onChange: () => undefined,
    stopped: stopping.signal,
  });
  onTestFinished(() => stopping.abort());
  await listeners.openPeerPort(0);
  return `/ip4/127.0.0.1/tcp/${listeners.peerPort?.number}/p2p/${node.peerId.toString()}`;
}

export async function startPair(): Promise<[TestNode, TestNode]> {
  const first = await startNode();
  const second = await startNode({ peers: [first.address] });
  await expect.poll(() => second.engine.network().connectedCount, PATIENTLY).toBe(1);
  return [first, second];
}

/** Imports a key into the node with plain `fetch`, as pkc-js does it. */
export function postKey({ engine }: TestNode, name: string, key: PrivateKey): Promise<Response> {
  const body = new FormData();
  body.append('file', new Blob([Uint8Array.from(privateKeyToProtobuf(key))]));
  const headers = { authorization: engine.rpc.authorization };
  return fetch(`${engine.rpc.url}/key/import?arg=${name}&ipns-base=b58mh`, { method: 'POST', body, headers });
}

/** Imports a key under the name `board`, and returns its IPNS name. */
export async function importKey(node: TestNode, key?: PrivateKey): Promise<string> {
  const response = await postKey(node, 'board', key ?? (await generateKeyPair('Ed25519')));
  return ((await response.json()) as { Id: string }).Id;
}

export async function all<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const list: Item[] = [];
  for await (const item of items) list.push(item);
  return list;
}

export async function cat({ kubo }: TestNode, path: string, options?: { length?: number }): Promise<string> {
  return Buffer.concat(await all(kubo.cat(path, options))).toString();
}

/** Whether a node that has no peers can read the file. */
export async function isStored({ kubo }: TestNode, path: string): Promise<boolean> {
  try {
    await all(kubo.cat(path, { timeout: '100ms' }));
    return true;
  } catch (error) {
    if (error instanceof Error && error.name === 'TimeoutError') return false;
    throw error;
  }
}

export function never(): AbortSignal {
  return new AbortController().signal;
}

export function upTo(maxBytes: number): TransferOptions {
  return { maxBytes, signal: never() };
}
