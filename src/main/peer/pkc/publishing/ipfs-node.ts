import { z } from 'zod';
import { messageOf } from '#shared/model/errors';
import { encodeDirectory, parseCid } from '../../ipfs/block-format';
import type { KuboApi } from '../../ipfs/kubo/api';

const CALL_MS = 120_000;
/** CIDs travel in the URL, which Node limits to 16 KB. */
const CIDS_PER_CALL = 100;
/** How long readers and gateways may keep an IPNS record before they ask again. */
const NAME_TTL = '20s';

const addedSchema = z.object({ Hash: z.string() });
const statSchema = z.object({ Hash: z.string(), Blocks: z.number() });

/** For `catch`. Both engines tell these cases only by the words of their error. */
function unless(pattern: RegExp): (error: unknown) => undefined {
  return (error) => {
    if (!pattern.test(messageOf(error))) throw error;
  };
}
const unlessMissing = unless(/does not exist/);
const unlessUnpinned = unless(/not pinned/);

function* batchesOf(cids: readonly string[]): Generator<string[]> {
  for (let start = 0; start < cids.length; start += CIDS_PER_CALL) yield cids.slice(start, start + CIDS_PER_CALL);
}

/** The IPFS node, as the publisher of one board uses it. Both engines answer these calls of Kubo's RPC. */
export class IpfsNode {
  readonly #api: KuboApi;
  readonly #board: string;
  readonly #signal: AbortSignal;
  /** In the node's mutable file system. pkc-js removes `/<board>` when it deletes the board. */
  readonly #threads: string;
  readonly #unannounced: string[] = [];

  constructor(api: KuboApi, board: string, signal: AbortSignal) {
    this.#api = api;
    this.#board = board;
    this.#signal = signal;
    this.#threads = `/${board}/threads`;
  }

  /** Adds and pins a file whose CID is known. */
  async add(cid: string, file: Uint8Array): Promise<void> {
    const options = { pin: 'true', 'cid-version': '0', 'raw-leaves': 'false', chunker: 'size-262144' };
    const { Hash } = addedSchema.parse(await this.#json('add', [], options, file));
    if (Hash !== cid)
      throw new Error('the IPFS node gives files other CIDs than readers expect. Check its Import settings');
    this.#unannounced.push(cid);
  }

  /** A JSON file, if it is pinned here. The node would search the network for any other. */
  async readPinned(cid: string): Promise<unknown> {
    return (await this.arePinned([cid])) ? this.#json('cat', [cid]) : undefined;
  }

  async arePinned(cids: readonly string[]): Promise<boolean> {
    for (const batch of batchesOf(cids))
      if (!(await this.#call('pin/ls', batch, { type: 'recursive' }).catch(unlessUnpinned))) return false;
    return true;
  }

  async unpin(cids: readonly string[]): Promise<void> {
    for (const batch of batchesOf(cids)) {
      // The call stops at the first CID that is not pinned.
      if (await this.#call('pin/rm', batch).catch(unlessUnpinned)) continue;
      for (const cid of batch) await this.#call('pin/rm', [cid]).catch(unlessUnpinned);
    }
  }

  /** Removes unpinned blocks now, and not at the next garbage collection. */
  async erase(cids: readonly string[]): Promise<void> {
    for (const batch of batchesOf(cids)) await this.#call('block/rm', batch, { force: 'true' });
  }

  async writeThread(cid: string, update: string): Promise<void> {
    const options = { create: 'true', truncate: 'true', parents: 'true' };
    await this.#call('files/write', [`${this.#threads}/${cid}/update`], options, Buffer.from(update));
  }

  /**
   * Links a thread's pages, or with `null` those of the list of threads, into the folder of updates. No reader looks for
   * them there. But bitsocial-seeder pins that folder and few pages besides, and so keeps the whole board.
   */
  async linkPages(thread: string | null, cids: readonly string[]): Promise<void> {
    const path = `${this.#threads}/${thread === null ? '' : `${thread}/`}pages`;
    await this.#remove(path);
    if (cids.length === 0) return;
    const links = [...new Set(cids)].map((name) => ({ name, cid: parseCid(name), dagSize: 0 }));
    const { cid, block } = encodeDirectory(links, 0);
    await this.#call('block/put', [], { 'cid-codec': 'dag-pb' }, block);
    // Offline, the call fails at once if Kubo has just collected the block, and the round is repeated.
    await this.#call('files/cp', [`/ipfs/${cid.toString()}`, path], { offline: 'true' });
  }

  removeThread(cid: string): Promise<void> {
    return this.#remove(`${this.#threads}/${cid}`);
  }

  removeAllThreads(): Promise<void> {
    return this.#remove(this.#threads);
  }

  /** Removes the folder in which pkc-js kept the threads' updates. */
  removeStockThreads(): Promise<void> {
    return this.#remove(`/${this.#board}/postUpdates`);
  }

  /** The CID of the folder of the threads' updates, unless it is empty. */
  async threadsFolder(): Promise<string | undefined> {
    const stat = statSchema.optional().parse(await this.#json('files/stat', [this.#threads]).catch(unlessMissing));
    return stat?.Blocks ? stat.Hash : undefined;
  }

  /** Points the board's IPNS name to a record. pkc-js has imported the key, under the board's address. */
  async publishName(cid: string): Promise<void> {
    const options = { key: this.#board, 'allow-offline': 'true', resolve: 'false', ttl: NAME_TTL };
    await this.#call('name/publish', [`/ipfs/${cid}`], options);
  }

  /** Tells the trackers of the files that were added. */
  async announce(): Promise<void> {
    for (const batch of batchesOf(this.#unannounced.splice(0))) await this.#call('routing/provide', batch);
  }

  async #remove(path: string): Promise<void> {
    await this.#call('files/rm', [path], { recursive: 'true', force: 'true' }).catch(unlessMissing);
  }

  async #json(name: string, args: string[], options?: Record<string, string>, file?: Uint8Array): Promise<unknown> {
    return JSON.parse(Buffer.from(await this.#call(name, args, options, file)).toString());
  }

  #call(name: string, args: string[], options: Record<string, string> = {}, file?: Uint8Array): Promise<Uint8Array> {
    const query = new URLSearchParams([
      ...args.map((arg): [string, string] => ['arg', arg]),
      ...Object.entries(options),
    ]);
    return this.#api.bytes(name, query, {
      file,
      signal: AbortSignal.any([this.#signal, AbortSignal.timeout(CALL_MS)]),
    });
  }
}
