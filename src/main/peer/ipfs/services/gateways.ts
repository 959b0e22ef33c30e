import { setTimeout as delay } from 'node:timers/promises';
import { peerIdFromString } from '@libp2p/peer-id';
import { base36 } from 'multiformats/bases/base36';
import type { CID } from 'multiformats/cid';
import { FiveleafError } from '#shared/model/errors';
import { bodyOf, type WebAnswer } from '../../../web/web-client';
import { cidOfBlock, hashOf } from '../content/block-format';
import { importFile } from '../content/import-file';
import { signedAt } from './board-record';
import type { Endpoints } from './endpoints';

const RECORD_BYTES = 1024 * 1024;
const BLOCK_BYTES = 2 * 1024 * 1024;
const PAGE_BYTES = 16 * 1024 * 1024;
/** After one good answer, how long slower gateways get to come up with a newer record. */
const STRAGGLER_MS = 500;

export type PutBlock = (cid: CID, block: Uint8Array) => void;

export interface GatewayRecord {
  cid: CID;
  updatedAt: number;
}

function lie({ host }: WebAnswer, what: string): FiveleafError {
  return new FiveleafError('bad-signature', `${host} sent ${what}, which was not used.`);
}

/** Reads through HTTP gateways. Nothing reaches `put` that its hash or its board's signature does not vouch for. */
export class Gateways {
  readonly #endpoints: Endpoints;
  readonly #put: PutBlock;

  constructor(endpoints: Endpoints, put: PutBlock) {
    this.#endpoints = endpoints;
    this.#put = put;
  }

  get exist(): boolean {
    return this.#endpoints.has('gateways');
  }

  /** Never fails: a block that no gateway sends has simply not come. */
  async fetchBlock(cid: CID, wanted: AbortSignal): Promise<void> {
    const done = new AbortController();
    const signal = AbortSignal.any([wanted, done.signal]);
    await Promise.any(this.#endpoints.each('gateways', signal, (url) => this.#blockFrom(url, cid, signal))).catch(
      () => undefined,
    );
    done.abort();
  }

  /** The board's newest genuine record, which is then stored. `known` spares sending the same one again. */
  async fetchRecord(board: string, known: GatewayRecord | undefined, wanted: AbortSignal): Promise<GatewayRecord> {
    const done = new AbortController();
    const signal = AbortSignal.any([wanted, done.signal]);
    const records = known ? [known] : [];
    const asks = this.#endpoints.each(
      'gateways',
      signal,
      async (url) => void records.push(await this.#recordFrom(url, board, known, signal)),
    );
    try {
      await Promise.any(asks);
      await Promise.race([Promise.allSettled(asks), delay(STRAGGLER_MS)]);
      return records.reduce((newest, record) => (record.updatedAt > newest.updatedAt ? record : newest));
    } finally {
      done.abort();
    }
  }

  async #recordFrom(
    url: string,
    board: string,
    known: GatewayRecord | undefined,
    signal: AbortSignal,
  ): Promise<GatewayRecord> {
    // In this form the name survives a redirect to a subdomain.
    const name = peerIdFromString(board).toCID().toString(base36);
    const headers: Record<string, string> = known ? { 'if-none-match': `"${known.cid.toString()}"` } : {};
    const answer = await this.#endpoints.web.fetch(`${url}/ipns/${name}`, { headers, maxBytes: RECORD_BYTES, signal });
    if (known && answer.status === 304) return known;
    const updatedAt = await signedAt(board, bodyOf(answer));
    if (updatedAt === undefined) throw lie(answer, 'a record that the board did not sign');
    signal.throwIfAborted();
    return { cid: (await importFile(answer.bytes, 0, this.#put)).cid, updatedAt };
  }

  async #blockFrom(url: string, cid: CID, signal: AbortSignal): Promise<void> {
    const { web } = this.#endpoints;
    const path = `${url}/ipfs/${cid.toString()}`;
    const block = await web.fetch(`${path}?format=raw`, {
      headers: { accept: 'application/vnd.ipld.raw' },
      maxBytes: BLOCK_BYTES,
      signal,
    });
    if (block.status === 200 && hashOf(cidOfBlock(block.bytes, 1, cid.code)) === hashOf(cid))
      return this.#put(cid, block.bytes);
    // Gateways made for PKC may serve only whole records. Cut up as pkc-js does it, one gives its own CID again.
    const whole = cid.version === 0 ? await web.fetch(path, { maxBytes: PAGE_BYTES, signal }) : block;
    const blocks: Parameters<PutBlock>[] = [];
    const made = await importFile(bodyOf(whole), 0, (...part) => blocks.push(part));
    if (hashOf(made.cid) !== hashOf(cid)) throw lie(whole, 'something other than what was asked for');
    signal.throwIfAborted();
    for (const part of blocks) this.#put(...part);
  }
}
