import { EventEmitter } from 'node:events';
import { CID } from 'multiformats/cid';
import type { Key } from '../wire/key';
import type { Backend } from './backend';
import { signIpnsRecord, valueOfIpnsRecord } from './ipns';
import { fileNode, folderNode, parseBlock, type Node } from './unixfs';

const hashOf = (cid: CID | string) => Buffer.from(CID.parse(cid.toString()).multihash.bytes).toString('hex');

/** A whole IPFS network in this process, with real blocks and real IPNS records. */
export class MemoryBackend implements Backend {
  readonly #blocks = new Map<string, Uint8Array>();
  readonly #names = new Map<string, Uint8Array>();
  readonly #topics = new EventEmitter().setMaxListeners(0);
  readonly #keep = (cid: CID, block: Uint8Array) => void this.#blocks.set(hashOf(cid), block);
  #sequence = 0n;

  async add(content: string | Uint8Array): Promise<string> {
    return fileNode(content, this.#keep).cid.toString();
  }

  async addUpdates(_board: string, _bucket: string, updates: Map<string, string>): Promise<string> {
    const folders = [...updates].map(([cid, text]): [string, Node] => [
      cid,
      folderNode([['update', fileNode(text, this.#keep)]], this.#keep),
    ]);
    return folderNode(folders, this.#keep).cid.toString();
  }

  /** Removes a file from the whole network. */
  forget(cid: string): void {
    this.#blocks.delete(hashOf(cid));
  }

  async cat(path: string, length: number): Promise<Buffer> {
    const [root, ...names] = path.split('/').filter(Boolean);
    let cid = root!;
    for (const name of names) {
      const link = parseBlock(await this.block(cid)).links.find(({ Name }) => Name === name);
      if (!link) throw new Error(`no link named "${name}" under ${cid}`);
      cid = link.Hash.toString();
    }
    const { data, links } = parseBlock(await this.block(cid));
    if (data.isDirectory()) throw new Error('this dag node is a directory');
    const parts = await Promise.all(links.map(({ Hash }) => this.cat(Hash.toString(), length)));
    return Buffer.concat([data.data ?? new Uint8Array(), ...parts]).subarray(0, length);
  }

  async block(cid: string): Promise<Uint8Array> {
    const block = this.#blocks.get(hashOf(cid));
    if (!block) throw new Error(`block was not found locally (offline): ipld: could not find ${cid}`);
    return block;
  }

  /** With negative `hours`, the record has already expired. */
  async point(key: Key, value: string, hours?: number): Promise<void> {
    this.#names.set(key.address, await signIpnsRecord(key, value, this.#sequence++, hours));
  }

  async resolve(name: string): Promise<string> {
    return valueOfIpnsRecord(name, await this.ipnsRecord(name));
  }

  async ipnsRecord(name: string): Promise<Uint8Array> {
    const record = this.#names.get(name);
    if (!record) throw new Error(`could not resolve name: ${name}`);
    return record;
  }

  async subscribe(topic: string, hear: (data: Uint8Array) => void): Promise<() => void> {
    this.#topics.on(`topic ${topic}`, hear);
    return () => this.#topics.off(`topic ${topic}`, hear);
  }

  async send(topic: string, data: Uint8Array): Promise<void> {
    setImmediate(() => this.#topics.emit(`topic ${topic}`, data));
  }
}
