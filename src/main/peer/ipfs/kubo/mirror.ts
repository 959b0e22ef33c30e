import { setTimeout as delay } from 'node:timers/promises';
import type { CID } from 'multiformats/cid';
import pLimit from 'p-limit';
import { z } from 'zod';
import { decodeUnixFs, parseCid } from '../block-format';
import type { IpfsStore } from '../store';
import type { KuboApi } from './api';

const POLL_MS = 100;
const entriesSchema = z.object({ Entries: z.array(z.object({ Name: z.string() })).nullish() });
const sentSchema = z.object({ DataSent: z.number() });

/**
 * Copies the files that Fiveleaf's own store holds into Kubo, so that Kubo serves them. The copies are in a folder
 * of Kubo's mutable file system, and so separate from pkc-js's pins.
 */
export class Mirror {
  readonly #api: KuboApi;
  readonly #store: IpfsStore;
  readonly #folder: string;
  readonly #reconciling = pLimit(1);
  /** How much Kubo had sent when each DAG was offered. */
  readonly #sentBefore = new Map<string, number>();
  #present = new Set<string>();

  /** `owner` tells this Fiveleaf's folder from that of another which uses the same Kubo. */
  constructor(api: KuboApi, store: IpfsStore, owner: string) {
    this.#api = api;
    this.#store = store;
    this.#folder = `/fiveleaf-${owner}`;
  }

  async offer(cid: CID): Promise<void> {
    this.#sentBefore.set(cid.toString(), await this.#sent());
    await this.update(cid);
  }

  /** Copies or removes one DAG, according to whether it is held. */
  update(root: CID): Promise<void> {
    return this.#reconciling(() => this.#set(root.toString(), this.#store.holds.isHeld(root)));
  }

  /** Compares the whole folder with the holds. Call it before anything else. */
  reconcile(): Promise<void> {
    return this.#reconciling(async () => {
      await this.#api.bytes('files/mkdir', { arg: this.#folder, parents: 'true' });
      const { Entries } = await this.#api.json(entriesSchema, 'files/ls', { arg: this.#folder });
      this.#present = new Set(Entries?.map(({ Name }) => Name));
      const wanted = new Set(this.#store.holds.list('').map(({ cid }) => cid));
      for (const cid of new Set([...wanted, ...this.#present])) await this.#set(cid, wanted.has(cid));
    });
  }

  /** Kubo does not say who fetched what, so this waits until it has sent as many bytes as the DAG has. */
  async whenFetchedByPeer(cid: string, signal: AbortSignal): Promise<void> {
    const { bytes = 0 } = this.#store.holds.list('').find((hold) => hold.cid === cid) ?? {};
    while ((await this.#sent(signal)) < (this.#sentBefore.get(cid) ?? 0) + bytes) await delay(POLL_MS);
  }

  async #set(cid: string, isWanted: boolean): Promise<void> {
    if (isWanted === this.#present.has(cid)) return;
    if (isWanted) return this.#copy(parseCid(cid));
    this.#sentBefore.delete(cid);
    await this.#api.bytes('files/rm', { arg: `${this.#folder}/${cid}`, recursive: 'true' });
    this.#present.delete(cid);
  }

  async #sent(signal?: AbortSignal): Promise<number> {
    return (await this.#api.json(sentSchema, 'bitswap/stat', {}, { signal })).DataSent;
  }

  async #copy(root: CID): Promise<void> {
    const cids = new Map([[root.toString(), root]]);
    for (const cid of cids.values()) {
      const file = this.#store.blocks.get(cid);
      // The hold was released meanwhile, and its blocks were collected.
      if (!file) return;
      // Kubo finds a block by its hash, whatever codec it was put under.
      await this.#api.bytes('block/put', { 'allow-big-block': 'true' }, { file });
      for (const link of decodeUnixFs(cid, file).links) cids.set(link.toString(), link);
    }
    await this.#api.bytes(
      'files/cp',
      new URLSearchParams([
        ['arg', `/ipfs/${root.toString()}`],
        ['arg', `${this.#folder}/${root.toString()}`],
      ]),
    );
    this.#present.add(root.toString());
  }
}
