import type { Key } from '../wire/key';

export interface Pubsub {
  /** Resolves, once subscribed, to the function that ends the subscription. A node hears its own messages. */
  subscribe(topic: string, hear: (data: Uint8Array) => void): Promise<() => void>;
  send(topic: string, data: Uint8Array): Promise<void>;
}

/** One IPFS node. */
export interface Backend extends Pubsub {
  add(content: string | Uint8Array): Promise<string>;
  /** Makes a directory that holds `<cid>/update` for each of `updates` and nothing else, and returns its cid. */
  addUpdates(board: string, bucket: string, updates: Map<string, string>): Promise<string>;
  /** The first `length` bytes at `<cid>` or `<cid>/<path>`. */
  cat(path: string, length: number): Promise<Buffer>;
  block(cid: string): Promise<Uint8Array>;
  /** Points the key's IPNS name at `/ipfs/<cid>` or `/ipns/<key>`. */
  point(key: Key, value: string): Promise<void>;
  /** Resolves one step of IPNS, which may lead to another name. */
  resolve(name: string): Promise<string>;
  ipnsRecord(name: string): Promise<Uint8Array>;
}
