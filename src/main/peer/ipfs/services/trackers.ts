import { createHash } from 'node:crypto';
import type { PrivateKey } from '@libp2p/interface';
import { peerIdFromPrivateKey } from '@libp2p/peer-id';
import { base64 } from 'multiformats/bases/base64';
import { CID } from 'multiformats/cid';
import * as raw from 'multiformats/codecs/raw';
import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import { bodyOf, jsonOf, type WebClient } from '#common/http/web-client';
import { cidOfBlock } from '../block-format';

// Delegated Routing V1, as 5chan's trackers speak it.

/** A tracker replaces this with the address that the announcement came from. */
export const CALLER = '/ip4/0.0.0.0';

const ROUTE = '/routing/v1/providers/';
const MOST_BYTES = 512 * 1024;
const LONGEST_CACHE_SECONDS = 60;
const DAY_IN_NANOSECONDS = 24 * 3600 * 1e9;

const providerSchema = z.object({ ID: z.string().regex(/^\w{40,100}$/), Addrs: z.array(z.string().max(500)) });
const answerSchema = z.object({ Providers: z.array(z.unknown()).nullish() });

export type TrackedPeer = z.infer<typeof providerSchema>;

export interface TrackerAnswer {
  peers: TrackedPeer[];
  /** For how long a cache may have kept this answer. */
  cacheSeconds: number;
}

/** The CID under which trackers list the peers of a pubsub topic. */
export function keyOfTopic(topic: string): CID {
  return cidOfBlock(Buffer.from(`floodsub:${topic}`), 1, raw.code);
}

/** The key under which trackers list a CID: its hash as a raw CIDv1, which is how Kubo announces any block. */
export function trackerKey(cid: CID): string {
  return CID.createV1(raw.code, cid.multihash).toString();
}

export async function findProviders(
  web: WebClient,
  tracker: string,
  key: string,
  signal: AbortSignal,
): Promise<TrackerAnswer> {
  const answer = await web.fetch(tracker + ROUTE + key, {
    headers: { accept: 'application/json' },
    maxBytes: MOST_BYTES,
    signal,
  });
  const maxAge = /max-age=(\d+)/.exec(answer.headers['cache-control'] ?? '')?.[1];
  const cacheSeconds = Math.min(Number(maxAge ?? 0), LONGEST_CACHE_SECONDS);
  if (answer.status === 404) return { peers: [], cacheSeconds };
  const parsed = answerSchema.safeParse(jsonOf(answer));
  if (!parsed.success) throw new FiveleafError('unsupported', `${answer.host} does not answer as a tracker.`);
  const peers = (parsed.data.Providers ?? []).flatMap((each) => providerSchema.safeParse(each).data ?? []);
  return { peers, cacheSeconds };
}

/** The signature covers the payload's exact bytes, so the payload is serialised once and spliced into the body. */
export async function signAnnouncement(
  key: PrivateKey,
  keys: readonly string[],
  addresses: readonly string[],
): Promise<string> {
  const id = peerIdFromPrivateKey(key).toString();
  const payload = JSON.stringify({
    Keys: keys,
    Timestamp: Date.now(),
    AdvisoryTTL: DAY_IN_NANOSECONDS,
    ID: id,
    Addrs: addresses,
  });
  const signature = base64.encode(await key.sign(createHash('sha256').update(payload).digest()));
  return `{"Providers":[{"Schema":"bitswap","Protocol":"transport-bitswap","Signature":"${signature}","Payload":${payload}}]}`;
}

export async function announce(web: WebClient, tracker: string, body: string, signal: AbortSignal): Promise<void> {
  const request = {
    method: 'PUT',
    headers: { 'content-type': 'application/json' },
    body,
    maxBytes: MOST_BYTES,
    signal,
  };
  // A tracker fills an IPv4 address in only if the request comes over IPv4, which some computers do not have.
  const overIpv4 = body.includes(CALLER)
    ? await web.fetch(tracker + ROUTE, { ...request, family: 4 }).catch(() => undefined)
    : undefined;
  const answer = overIpv4 ?? (await web.fetch(tracker + ROUTE, request));
  if (answer.status === 403)
    throw new FiveleafError('refused', `${answer.host} refused the announcement. Is this computer’s clock right?`);
  bodyOf(answer);
}
