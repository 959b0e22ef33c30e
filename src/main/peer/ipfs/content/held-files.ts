import type { CID } from 'multiformats/cid';
import { FiveleafError } from '#shared/model/errors';
import type { TransferOptions } from '../engine';
import type { IpfsStore } from '../store';
import { pollUntil } from '../poll-until';
import { encodeDirectory, hashOf, parseCid } from '../block-format';
import { fetchDag } from './fetch-dag';
import { importFile } from './import-file';
import type { BlockSource } from './transfer';

/** The files that Fiveleaf shares, or keeps for others. `IpfsEngine` says what each method promises. */
export class HeldFiles {
  readonly #store: IpfsStore;
  readonly #source: BlockSource;
  readonly #offer: (cid: CID) => Promise<void>;
  readonly #fetching = new Set<{ holder: string; released: AbortController }>();

  /** `offer` makes a newly held DAG known to the network. */
  constructor(store: IpfsStore, source: BlockSource, offer: (cid: CID) => Promise<void>) {
    this.#store = store;
    this.#source = source;
    this.#offer = offer;
  }

  async share(holder: string, name: string, bytes: Uint8Array): Promise<string> {
    if (['', '.', '..'].includes(name) || name.includes('/')) {
      throw new FiveleafError('bad-input', `"${name}" cannot be the name of a file.`);
    }
    const { blocks, holds, garbage } = this.#store;
    return garbage.protect(async () => {
      const stored = new Map<string, CID>();
      let size = 0;
      const put = (cid: CID, block: Uint8Array): void => {
        if (stored.has(hashOf(cid))) return;
        blocks.put(cid, block);
        stored.set(hashOf(cid), cid);
        size += block.length;
      };
      const folder = encodeDirectory([{ name, ...(await importFile(bytes, 1, put)) }], 1);
      put(folder.cid, folder.block);
      holds.set(holder, folder.cid, size, [...stored.values()]);
      await this.#offer(folder.cid);
      return folder.cid.toString();
    });
  }

  async whenFetchedByPeer(cid: string, signal: AbortSignal): Promise<void> {
    const root = parseCid(cid);
    const { holds } = this.#store;
    await pollUntil(() => !holds.hasUnsentBlocks(root), signal);
    if (!holds.isHeld(root)) throw new FiveleafError('not-found', `${cid} is not shared by this node.`);
  }

  async keep(holder: string, cid: string, options: TransferOptions): Promise<number> {
    const root = parseCid(cid);
    const { blocks, holds, garbage } = this.#store;
    const fetching = { holder, released: new AbortController() };
    const signal = AbortSignal.any([options.signal, fetching.released.signal]);
    this.#fetching.add(fetching);
    try {
      const bytes = await garbage.protect(async () => {
        const size = await fetchDag(this.#source, blocks, root, { ...options, signal });
        signal.throwIfAborted();
        holds.set(holder, root, size);
        return size;
      });
      await this.#offer(root);
      return bytes;
    } finally {
      this.#fetching.delete(fetching);
    }
  }

  async erase(cids: readonly string[], signal: AbortSignal): Promise<void> {
    for (const cid of cids) this.#store.blocks.expire(parseCid(cid));
    await this.#store.garbage.collect(signal);
  }

  release(holder: string): void {
    // Cancel the holder's fetches, or a picture that is purged while it is being fetched would be kept for ever.
    for (const fetching of this.#fetching) {
      if (fetching.holder === holder) fetching.released.abort(new FiveleafError('conflict', 'The hold was released.'));
    }
    this.#store.holds.release(holder);
  }
}
