import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { privateKeyToProtobuf } from '@libp2p/crypto/keys';
import { base64url } from 'multiformats/bases/base64';
import { parseJson, type Fields } from '../wire/json';
import type { Key } from '../wire/key';
import type { Backend } from './backend';
import { IPNS_LIFETIME_HOURS, IPNS_TTL_SECONDS, libp2pKey } from './ipns';

const TIMEOUT = '60s';
/** The gap between sent messages, because Kubo drops a message that overtakes an earlier one from the same peer. */
const MESSAGE_GAP_MS = 10;

type Query = Record<string, string | number | boolean>;
const multibase = (topic: string) => base64url.encode(Buffer.from(topic));

/** Any node behind Kubo's RPC. `block`, `ipnsRecord` and pointing at another name need a real Kubo. */
export class KuboBackend implements Backend {
  readonly #url: string;
  readonly #headers: Record<string, string>;
  readonly #stopped = new AbortController();
  readonly #keys = new Set<string>();
  readonly #written = new Map<string, Map<string, string>>();
  #sending: Promise<unknown> = Promise.resolve();

  /** `url` may end in `/api/v0`. */
  constructor({ url, authorization }: { url: string; authorization?: string }) {
    this.#url = `${url.replace(/(\/api\/v0)?\/?$/, '')}/api/v0`;
    this.#headers = authorization ? { authorization } : {};
  }

  async add(content: string | Uint8Array): Promise<string> {
    return (await this.#json('add', { pin: true }, content)).Hash;
  }

  async addUpdates(board: string, bucket: string, updates: Map<string, string>): Promise<string> {
    const folder = `/${board}/postUpdates/${bucket}`;
    const before = this.#written.get(folder) ?? new Map<string, string>();
    for (const cid of before.keys())
      if (!updates.has(cid)) await this.#bytes('files/rm', { arg: `${folder}/${cid}`, recursive: true });
    for (const [cid, text] of updates) {
      const query = { arg: `${folder}/${cid}/update`, create: true, parents: true, truncate: true };
      if (before.get(cid) !== text) await this.#bytes('files/write', query, text);
    }
    this.#written.set(folder, updates);
    return (await this.#json('files/stat', { arg: folder })).Hash;
  }

  cat(path: string, length: number): Promise<Buffer> {
    return this.#bytes('cat', { arg: path, length, timeout: TIMEOUT });
  }

  block(cid: string): Promise<Uint8Array> {
    return this.#bytes('block/get', { arg: cid, timeout: TIMEOUT });
  }

  async point(key: Key, value: string): Promise<void> {
    if (!this.#keys.has(key.address))
      await this.#bytes('key/import', { arg: key.address }, privateKeyToProtobuf(await libp2pKey(key)));
    this.#keys.add(key.address);
    const life = { ttl: `${IPNS_TTL_SECONDS}s`, lifetime: `${IPNS_LIFETIME_HOURS}h` };
    await this.#bytes('name/publish', { arg: value, key: key.address, resolve: false, 'allow-offline': true, ...life });
  }

  async resolve(name: string): Promise<string> {
    return (await this.#json('name/resolve', { arg: name, recursive: false, nocache: true, timeout: TIMEOUT })).Path;
  }

  async ipnsRecord(name: string): Promise<Uint8Array> {
    return Buffer.from((await this.#json('routing/get', { arg: `/ipns/${name}`, timeout: TIMEOUT })).Extra, 'base64');
  }

  async subscribe(topic: string, hear: (data: Uint8Array) => void): Promise<() => void> {
    const ended = new AbortController();
    const { body } = await this.#call('pubsub/sub', { arg: multibase(topic) }, undefined, ended.signal);
    createInterface(Readable.fromWeb(body!))
      .on('error', () => undefined)
      .on('line', (line) => {
        const data = parseJson(line)?.data;
        if (data) hear(base64url.decode(data));
      });
    return () => ended.abort();
  }

  async send(topic: string, data: Uint8Array): Promise<void> {
    const sent = this.#sending.then(() => this.#bytes('pubsub/pub', { arg: multibase(topic) }, data));
    this.#sending = Promise.allSettled([sent]).then(() => sleep(MESSAGE_GAP_MS));
    await sent;
  }

  /** The other peers that are subscribed to a topic. */
  async peers(topic: string): Promise<string[]> {
    return (await this.#json('pubsub/peers', { arg: multibase(topic) })).Strings ?? [];
  }

  /** Ends every call and subscription. The Kubo node keeps running. */
  stop(): void {
    this.#stopped.abort();
  }

  async #call(name: string, query: Query, file?: string | Uint8Array, signal?: AbortSignal): Promise<Response> {
    const form = new FormData();
    if (file !== undefined) form.append('file', new Blob([Buffer.from(file)]), '');
    const search = new URLSearchParams(
      Object.entries(query).map(([key, value]): [string, string] => [key, String(value)]),
    );
    const response = await fetch(`${this.#url}/${name}?${search.toString()}`, {
      method: 'POST',
      headers: this.#headers,
      body: file === undefined ? undefined : form,
      signal: AbortSignal.any([this.#stopped.signal, ...(signal ? [signal] : [])]),
    });
    if (response.ok) return response;
    const text = await response.text();
    throw new Error(`${name}: ${parseJson(text)?.Message ?? `${response.status} ${text}`}`);
  }

  async #bytes(name: string, query: Query, file?: string | Uint8Array): Promise<Buffer> {
    return Buffer.from(await (await this.#call(name, query, file)).arrayBuffer());
  }

  /** Makes a call, and parses the last line of its answer. */
  async #json(name: string, query: Query, file?: string | Uint8Array): Promise<Fields> {
    return JSON.parse((await this.#bytes(name, query, file)).toString().trim().split('\n').at(-1)!);
  }
}
