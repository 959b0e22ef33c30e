import type { PeerId } from '@libp2p/interface';
import { peerIdFromString } from '@libp2p/peer-id';
import { FiveleafError } from '#shared/model/errors';
import { parseCid } from './block-format';
import type { NameValue } from './engine';

/** One IPNS name in each of the forms that the protocols use. */
export interface IpnsName {
  /** The name in base 58, as in a board's address. */
  id: string;
  /** The key under which the name's record is validated and fetched. */
  routingKey: Uint8Array;
  topic: string;
}

export const IPNS_PREFIX = '/ipns/';

export function topicOfRoutingKey(routingKey: Uint8Array): string {
  return `/record/${Buffer.from(routingKey).toString('base64url')}`;
}

export function nameOfPeer(peer: PeerId): IpnsName {
  const routingKey = new Uint8Array(Buffer.concat([Buffer.from(IPNS_PREFIX), peer.toMultihash().bytes]));
  return { id: peer.toString(), routingKey, topic: topicOfRoutingKey(routingKey) };
}

export function parseIpnsName(text: string): IpnsName {
  const bare = text.startsWith(IPNS_PREFIX) ? text.slice(IPNS_PREFIX.length) : text;
  try {
    return nameOfPeer(peerIdFromString(bare));
  } catch (cause) {
    throw new FiveleafError('bad-input', `"${text}" is not a valid IPNS name.`, { cause });
  }
}

/** Reads the path in an IPNS record. */
export function parseNameValue(path: string): NameValue {
  try {
    if (path.startsWith(IPNS_PREFIX)) return { name: parseIpnsName(path).id };
    return { cid: parseCid(path.replace(/^\/ipfs\//, '')).toString() };
  } catch (cause) {
    throw new FiveleafError('unsupported', 'This address leads to something other than a board’s record.', { cause });
  }
}

/** The CID in an IPNS record's `path`, unless that CID is `from` or the path leads to another name. */
export function movedCid(path: string | undefined, from: string): string | undefined {
  const value = path === undefined ? undefined : parseNameValue(path);
  return value && 'cid' in value && value.cid !== from ? value.cid : undefined;
}
