import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import type { PeerConfig } from '#common/peer-protocol';
import { startEmbeddedEngine } from './ipfs/embedded';
import type { EngineOptions, IpfsEngine } from './ipfs/engine';
import { startKuboEngine } from './ipfs/kubo';
import { KuboApi } from './ipfs/kubo/api';
import { jsonLines } from './ipfs/pubsub-wire';
import type { BoardRecordFormat } from './ipfs/services/gateways';
import { parseJson, RECORD_BYTES, signerOfRecord } from './wire/board-record';

const PINS_PER_CALL = 500;
const pinSchema = z.object({ Cid: z.string() });
const datedSchema = z.object({ updatedAt: z.int() });

const boardRecords: BoardRecordFormat = {
  maxBytes: RECORD_BYTES,
  inspect(bytes) {
    const json = parseJson(bytes);
    return { signer: signerOfRecord(json), updatedAt: datedSchema.safeParse(json).data?.updatedAt };
  },
};

type Listeners = Pick<EngineOptions, 'onNetworkChange' | 'onEvidence' | 'log'> & { onLost(cause: string): void };

/** With a PKC RPC node, the embedded engine still hosts this node's own boards and carries files. */
export function startEngine({ home, peers, settings }: PeerConfig, listeners: Listeners): Promise<IpfsEngine> {
  const { network, engine, kuboPath, kuboRpcUrl, gatewayOnly } = settings;
  const options = { ...listeners, folder: home.ipfs, network, peers, endpoints: settings, listening: settings };
  if (engine === 'kubo') return startKuboEngine({ ...options, kubo: { program: kuboPath || 'ipfs', repo: home.kubo } });
  if (engine !== 'kubo-rpc') return startEmbeddedEngine({ ...options, gatewayOnly, boardRecords });
  if (kuboRpcUrl) return startKuboEngine({ ...options, kubo: { url: kuboRpcUrl } });
  throw new FiveleafError(
    'refused',
    'Give Kubo’s RPC URL on the Network page. In local mode it has to be on this computer.',
  );
}

function lastEngine(marker: string): string {
  try {
    return readFileSync(marker, 'utf8');
  } catch {
    return 'embedded';
  }
}

/**
 * If the boards last ran on another engine, removes this engine's stale pins and files. pkc-js takes old pins and
 * files to mean that all is published, and would serve purged posts again. Finding none, it publishes everything anew.
 */
export async function moveIn(
  engine: IpfsEngine,
  { home, settings }: PeerConfig,
  boards: readonly string[],
): Promise<void> {
  const marker = path.join(home.ipfs, 'engine');
  const isForeign = settings.engine === 'kubo-rpc';
  const name = isForeign ? new URL(settings.kuboRpcUrl).host : settings.engine === 'kubo' ? 'kubo' : 'embedded';
  if (lastEngine(marker) === name) return;
  const api = new KuboApi(engine.rpc.url, engine.rpc.authorization);
  for (const board of boards) await api.bytes('files/rm', { arg: `/${board}`, force: 'true' });
  // Someone else's Kubo has pins that are not ours.
  const pins: [string, string][] = [];
  for await (const pin of isForeign ? [] : jsonLines(await api.open('pin/ls', { type: 'recursive', stream: 'true' }))) {
    pins.push(['arg', pinSchema.parse(pin).Cid]);
  }
  while (pins.length > 0) await api.bytes('pin/rm', new URLSearchParams(pins.splice(0, PINS_PER_CALL)));
  writeFileSync(marker, name);
}
