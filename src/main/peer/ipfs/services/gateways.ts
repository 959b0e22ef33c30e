import { setTimeout as delay } from 'node:timers/promises';
import { peerIdFromString } from '@libp2p/peer-id';
import { ipnsValidator } from 'ipns/validator';
import { base36 } from 'multiformats/bases/base36';
import type { CID } from 'multiformats/cid';
import { FiveleafError } from '#shared/model/errors';
import type { Moved } from '#common/async/headway';
import type { DownloadOptions } from '#common/http/download';
import { Parts } from '#common/http/parts';
import { bodyOf, type WebAnswer } from '#common/http/web-client';
import { cidOfBlock, hashOf } from '../block-format';
import { importFile } from '../content/import-file';
import { IPNS_PREFIX, type IpnsName } from '../ipns-name';
import { decodeNameRecord, type NameRecord } from '../store/name-records';
import type { Endpoints } from './endpoints';

const NAME_RECORD_BYTES = 10 * 1024;
const BLOCK_BYTES = 2 * 1024 * 1024;
const PAGE_BYTES = 32 * 1024 * 1024;
const FORBIDDEN = 403;
/** After one good answer, how long slower gateways get to come up with a newer record. */
const STRAGGLER_MS = 500;

export type PutBlock = (cid: CID, block: Uint8Array) => void;

/** What the engine has to know about PKC's board records to check one that a gateway sends. */
export interface BoardRecordFormat {
  maxBytes: number;
  /** `signer` is the address of the key that validly signed the whole record, if one did. */
  inspect(bytes: Uint8Array): { signer?: string; updatedAt?: number };
}

/** The default format, with which an engine accepts no board record from a gateway. */
const NO_RECORDS: BoardRecordFormat = { maxBytes: 0, inspect: () => ({}) };

/** A board's record, or the IPNS record by which the board has another key publish it. */
export type GatewayRecord = { cid: CID; updatedAt: number } | { delegation: NameRecord };

/** A delegation outranks any record, since the board's old records stay validly signed after it. */
function rankOf(record: GatewayRecord): bigint {
  return 'cid' in record ? BigInt(record.updatedAt) : 2n ** 64n + record.delegation.sequence;
}

function lie({ host }: WebAnswer, what: string): FiveleafError {
  return new FiveleafError('bad-signature', `${host} sent ${what}, which was not used.`);
}

/** Reads through HTTP gateways. A block is passed to `put` only once its hash or its board's signature is checked. */
export class Gateways {
  /** The bytes that gateways have sent when asked for blocks. */
  blockBytes = 0;
  readonly #unfinished = new Parts();
  readonly #endpoints: Endpoints;
  readonly #put: PutBlock;
  readonly #format: BoardRecordFormat;

  constructor(endpoints: Endpoints, put: PutBlock, format: BoardRecordFormat = NO_RECORDS) {
    this.#endpoints = endpoints;
    this.#put = put;
    this.#format = format;
  }

  get exist(): boolean {
    return this.#endpoints.has('gateways');
  }

  /**
   * Asks every gateway for a block, and stores it if one sends it. Never throws, but returns an error if all refuse.
   */
  async fetchBlock(cid: CID, wanted: AbortSignal): Promise<FiveleafError | undefined> {
    const done = new AbortController();
    const signal = AbortSignal.any([wanted, done.signal]);
    const asks = this.#endpoints.each('gateways', signal, (url) => this.#blockFrom(url, cid, signal));
    let refusals = 0;
    const sent = asks.map(async (ask) => {
      if (await ask) return;
      refusals++;
      throw new Error('The gateway refused.');
    });
    await Promise.any(sent).catch(() => undefined);
    done.abort();
    if (refusals === 0 || refusals < asks.length) return undefined;
    return new FiveleafError(
      'refused',
      'The gateways serve only a board’s records and pages of up to 1 MB, and no peer that has this is in reach.',
    );
  }

  /** Each gateway's answer for a path in a folder. 5chan's gateways serve no folder, so no hash can be checked. */
  fetchPath(path: string, maxBytes: number, signal: AbortSignal): Promise<Uint8Array>[] {
    // A missing file is no fault of a gateway, so these requests do not count towards its health.
    return this.#endpoints
      .urls('gateways')
      .map(async (url) => bodyOf(await this.#endpoints.web.download(`${url}/ipfs/${path}`, { maxBytes, signal })));
  }

  /** Fetches and stores the board's newest genuine record. With `known`, a gateway need not send an unchanged one. */
  async fetchRecord(
    board: IpnsName,
    known: GatewayRecord | undefined,
    wanted: AbortSignal,
    moved: Moved,
  ): Promise<GatewayRecord> {
    const done = new AbortController();
    const signal = AbortSignal.any([wanted, done.signal]);
    // A delegation is checked anew each time, since it may have expired or been taken back.
    const records: GatewayRecord[] = known && 'cid' in known ? [known] : [];
    const asks = this.#endpoints.each(
      'gateways',
      signal,
      async (url) => void records.push(await this.#recordFrom(url, board, known, signal, moved)),
    );
    try {
      await Promise.any(asks);
      await Promise.race([Promise.allSettled(asks), delay(STRAGGLER_MS)]);
      return records.reduce((newest, record) => (rankOf(record) > rankOf(newest) ? record : newest));
    } finally {
      done.abort();
    }
  }

  async #recordFrom(
    url: string,
    board: IpnsName,
    known: GatewayRecord | undefined,
    signal: AbortSignal,
    moved: Moved,
  ): Promise<GatewayRecord> {
    // Base 36 has no capitals, so the name survives a redirect to a subdomain.
    const path = `${url}/ipns/${peerIdFromString(board.id).toCID().toString(base36)}`;
    const still = known && 'delegation' in known && (await this.#delegationFrom(path, board, signal));
    if (still) return still;
    const held = known && 'cid' in known ? known : undefined;
    const headers: Record<string, string> = held ? { 'if-none-match': `"${held.cid.toString()}"` } : {};
    const answer = await this.#endpoints.web.download(path, {
      headers,
      maxBytes: this.#format.maxBytes,
      signal,
      moved,
    });
    if (held && answer.status === 304) return held;
    const { signer, updatedAt } = this.#format.inspect(bodyOf(answer));
    signal.throwIfAborted();
    if (signer === board.id && updatedAt !== undefined)
      return { cid: (await importFile(answer.bytes, 0, this.#put)).cid, updatedAt };
    const delegated = signer && (await this.#delegationFrom(path, board, signal));
    if (delegated) return delegated;
    throw lie(answer, 'a record that the board did not sign');
  }

  /** Fetches the board's own IPNS record, and returns it only if it points to another name. */
  async #delegationFrom(path: string, board: IpnsName, signal: AbortSignal): Promise<GatewayRecord | undefined> {
    const answer = await this.#endpoints.web.fetch(`${path}?format=ipns-record`, {
      headers: { accept: 'application/vnd.ipfs.ipns-record' },
      maxBytes: NAME_RECORD_BYTES,
      signal,
    });
    if (answer.status !== 200) return undefined;
    await ipnsValidator(board.routingKey, answer.bytes).catch((error: unknown) => {
      const isExpired = error instanceof Error && error.name === 'RecordExpiredError';
      throw lie(
        answer,
        isExpired ? 'an address record that has expired' : 'an address record that the board did not sign',
      );
    });
    const delegation = decodeNameRecord(answer.bytes);
    return delegation.value.startsWith(IPNS_PREFIX) ? { delegation } : undefined;
  }

  /** Returns false if the gateway refuses to serve such content, which is no fault of its health. */
  async #blockFrom(url: string, cid: CID, signal: AbortSignal): Promise<boolean> {
    const { web } = this.#endpoints;
    const path = `${url}/ipfs/${cid.toString()}`;
    const request: Partial<DownloadOptions> = {
      signal,
      parts: this.#unfinished,
      moved: (bytes) => (this.blockBytes += bytes),
    };
    // 5chan's gateways serve no single chunk of a page, so fetch the whole page and chunk it as pkc-js does.
    const whole = cid.version === 0 ? await web.download(path, { ...request, maxBytes: PAGE_BYTES }) : undefined;
    if (whole?.status === FORBIDDEN) return false;
    if (whole?.status === 200 && (await this.#putFile(whole.bytes, cid, signal))) return true;
    const block = await web.download(`${path}?format=raw`, {
      ...request,
      headers: { accept: 'application/vnd.ipld.raw' },
      maxBytes: BLOCK_BYTES,
    });
    if (!whole && block.status === FORBIDDEN) return false;
    if (block.status === 200 && hashOf(cidOfBlock(block.bytes, 1, cid.code)) === hashOf(cid)) {
      this.#put(cid, block.bytes);
      return true;
    }
    // An error status explains more than a wrong hash does.
    bodyOf(whole ?? block);
    throw lie(block, 'something other than what was asked for');
  }

  /** Stores the file's blocks if the file hashes to this CID, and returns whether it does. */
  async #putFile(bytes: Uint8Array, cid: CID, signal: AbortSignal): Promise<boolean> {
    const blocks: Parameters<PutBlock>[] = [];
    const made = await importFile(bytes, 0, (...part) => blocks.push(part));
    if (hashOf(made.cid) !== hashOf(cid)) return false;
    signal.throwIfAborted();
    for (const part of blocks) this.#put(...part);
    return true;
  }
}
