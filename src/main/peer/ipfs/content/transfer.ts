import type { CID } from 'multiformats/cid';
import { FiveleafError } from '#shared/model/errors';
import { formatBytes } from '#shared/model/limits';
import type { TransferOptions } from '../engine';

export interface BlockSource {
  /** Reads a block from disk, or else waits for a peer to send it. */
  load(cid: CID, signal: AbortSignal): Promise<Uint8Array>;
}

const READ_AHEAD = 8;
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
  #allowance: number;

  constructor(source: BlockSource, { maxBytes, signal }: TransferOptions) {
    this.#source = source;
    this.#maxBytes = maxBytes;
    this.#signal = AbortSignal.any([signal, this.#ended.signal]);
    this.#allowance = 2 * maxBytes + SPARE_BYTES;
  }

  async load(cid: CID): Promise<Uint8Array> {
    const block = await this.#source.load(cid, this.#signal);
    this.#allowance -= block.length + BLOCK_COST;
    if (this.#allowance < 0) throw tooLarge(this.#maxBytes);
    return block;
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
}
