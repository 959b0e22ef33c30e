import type { CID } from 'multiformats/cid';
import { FiveleafError } from '#shared/model/errors';
import { formatBytes } from '#shared/model/limits';
import type { TransferOptions } from '../engine';
import type { OnArrival } from './arrivals';

export interface BlockSource {
  /** Reads a block from disk, or else waits for a peer to send it. */
  load(cid: CID, signal: AbortSignal, onArrival?: OnArrival): Promise<Uint8Array>;
}

const READ_AHEAD = 8;
const MOST_GUESSED = 0.95;
const USUAL_BLOCK_BYTES = 256 * 1024;
/** Charged for each block on top of its size, so that a DAG of countless empty blocks also comes to an end. */
const BLOCK_COST = 512;
/** Room for directories, and for the rest of the last block of a file that is read in part. */
const SPARE_BYTES = 4 * 1024 * 1024;

export function tooLarge(maxBytes: number): FiveleafError {
  return new FiveleafError('too-large', `The file is larger than the limit of ${formatBytes(maxBytes)}.`);
}

/** One walk through a DAG that a stranger may have made. It bounds the work, whatever the blocks claim. */
export class Transfer {
  readonly #source: BlockSource;
  readonly #maxBytes: number;
  readonly #ended = new AbortController();
  readonly #signal: AbortSignal;
  readonly #options: TransferOptions;
  #allowance: number;
  /** The bytes of whole blocks, and a guess at all that has arrived. */
  #loaded = 0;
  #guessed = 0;
  #toldAhead = 0;
  #total: number | undefined;

  constructor(source: BlockSource, options: TransferOptions) {
    const { maxBytes, signal } = options;
    this.#options = options;
    this.#source = source;
    this.#maxBytes = maxBytes;
    this.#signal = AbortSignal.any([signal, this.#ended.signal]);
    this.#allowance = 2 * maxBytes + SPARE_BYTES;
  }

  async load(cid: CID): Promise<Uint8Array> {
    const block = await this.#source.load(cid, this.#signal, this.#onArrival);
    this.#allowance -= block.length + BLOCK_COST;
    if (this.#allowance < 0) throw tooLarge(this.#maxBytes);
    this.#loaded += block.length;
    // The bytes that were told of on their way do not count twice, but a whole block always ends a silence.
    this.#options.moved?.(Math.max(1, block.length - this.#toldAhead));
    this.#toldAhead = Math.max(0, this.#toldAhead - block.length);
    this.#report(0);
    return block;
  }

  /** Notes the size of a file that the walk has met. The first is taken for the transfer's. */
  expect(fileSize: number): void {
    if (fileSize > 0) this.#total ??= fileSize;
    this.#report(0);
  }

  /** Yields the blocks in order, while the next few are already on their way. */
  async *loadAll(cids: readonly CID[]): AsyncGenerator<{ cid: CID; block: Uint8Array }> {
    const ahead: Promise<{ cid: CID; block: Uint8Array }>[] = [];
    for (const cid of cids) {
      const loading = this.load(cid).then((block) => ({ cid, block }));
      // A failed load throws only when its block is yielded, and the caller may stop before then.
      loading.catch(() => undefined);
      ahead.push(loading);
      if (ahead.length === READ_AHEAD) yield* ahead.splice(0, 1);
    }
    yield* ahead;
  }

  /** Cancels the loads that were started ahead of need. */
  end(): void {
    this.#ended.abort();
  }

  readonly #onArrival: OnArrival = (bytes, share) => {
    this.#toldAhead += bytes;
    this.#options.moved?.(bytes);
    // Before its first block, nothing shows that anybody has the file.
    if (this.#loaded > 0) this.#report(share);
  };

  #report(share: number): void {
    const [loaded, total] = [this.#loaded, this.#total];
    // A guess must not run to the end, where it would stand while blocks are still missing.
    const most = total === undefined ? loaded + USUAL_BLOCK_BYTES : loaded + (total - loaded) * MOST_GUESSED;
    this.#guessed = Math.max(loaded, Math.min(this.#guessed + share, most));
    this.#options.onProgress?.({ bytes: Math.round(Math.min(this.#guessed, total ?? Infinity)), total });
  }
}
