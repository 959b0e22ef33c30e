import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { describeStall, withHeadway, type Stall } from '#common/async/headway';
import type { IpfsEngine } from '../ipfs/engine';
import type { BoardCopy } from '../reading/board-source';
import { parseJson } from '../wire/board-record';
import { isPage, PART_KINDS, partsOfPage, partsOfRecord, type Part } from './board-parts';

export const SEED_HOLDS = 'seed/';

/** How long a replaced page is kept, if there is room, for readers who are in the middle of a list. */
const REPLACED_MS = 5 * 60_000;
/** Erasing scans the whole store, so files that were never held are erased this many at a time. */
const MOST_LOOSE = 8;
const LARGEST_PAGE_BYTES = 32 * 1024 * 1024;
/** How long a file may take to begin. A host may be away for a while, and nobody waits for a seeder. */
const HOST_AWAY_SECONDS = 300;

interface Held {
  bytes: number;
  /** When a record last needed it. */
  neededAt: number;
  /** What it links to, once it has been read. */
  parts?: Part[];
}

export type KeepEngine = Pick<IpfsEngine, 'keep' | 'release' | 'erase' | 'holds' | 'readFile'>;

/** `overtaken` is a pass that stopped because there is a newer record. */
export type Outcome = 'whole' | 'full' | 'overtaken';

/** The files of one seeded board, within a limit that counts replaced pages too. */
export class KeptBoard {
  bytes = 0;
  readonly #engine: KeepEngine;
  readonly #prefix: string;
  readonly #limitBytes: number;
  readonly #held = new Map<string, Held>();
  /** Files that are on disk without a hold. */
  readonly #loose = new Set<string>();
  /** When the last pass that ran to its end began. What it did not need has been replaced. */
  #settledAt = -Infinity;

  constructor(engine: KeepEngine, board: string, limitBytes: number) {
    this.#engine = engine;
    this.#prefix = `${SEED_HOLDS}${board}/`;
    this.#limitBytes = limitBytes;
    for (const { cid, bytes } of engine.holds(this.#prefix)) this.#add(cid, { bytes, neededAt: -Infinity });
  }

  /** Notes a record that was fetched in order to verify it, so that it is erased even if a newer one overtakes it. */
  async noteFetched(cid: string): Promise<void> {
    this.#loose.add(cid);
    if (this.#loose.size > MOST_LOOSE) await this.#drop([]);
  }

  /** Fetches all that the record leads to and is not here yet. */
  async keep(copy: BoardCopy, isOvertaken: () => boolean, signal: AbortSignal): Promise<Outcome> {
    const began = performance.now();
    const queues = new Map(PART_KINDS.map((kind) => [kind, new Set<string>()]));
    const enqueue = (parts: Part[]): void => parts.forEach(({ cid, kind }) => queues.get(kind)?.add(cid));
    enqueue([{ cid: copy.cid, kind: 'record' }, ...partsOfRecord(copy.record)]);
    const done = new Set<string>();
    let outcome: Outcome = 'whole';
    for (let part = takeFirst(queues); part && outcome === 'whole'; part = takeFirst(queues)) {
      if (done.has(part.cid)) continue;
      if (isOvertaken()) return 'overtaken';
      done.add(part.cid);
      const held = this.#held.get(part.cid) ?? (await this.#fetch(part.cid, began, signal));
      if (held) enqueue(await this.#use(held, part, signal));
      else outcome = 'full';
    }
    this.#settledAt = began;
    // The limit may have been lowered since these were fetched.
    if (this.bytes > this.#limitBytes) await this.#drop(this.#neededBefore(began));
    return outcome;
  }

  /** Erases the pages that were replaced some minutes ago. */
  async tidy(): Promise<void> {
    const replaced = this.#neededBefore(Math.min(this.#settledAt, performance.now() - REPLACED_MS));
    if (replaced.length > 0) await this.#drop(replaced);
  }

  dropAll(): Promise<void> {
    return this.#drop([...this.#held.keys()]);
  }

  async #use(held: Held, { cid, kind }: Part, signal: AbortSignal): Promise<Part[]> {
    held.neededAt = performance.now();
    if (!isPage(kind)) return [];
    held.parts ??= partsOfPage(
      parseJson(await this.#engine.readFile(cid, { maxBytes: LARGEST_PAGE_BYTES, signal })),
      kind,
    );
    return held.parts;
  }

  /** Gives nothing if the file does not fit, even without all that the present pass has not needed. */
  async #fetch(cid: string, began: number, signal: AbortSignal): Promise<Held | undefined> {
    for (;;) {
      const room = this.#limitBytes - this.bytes;
      this.#loose.add(cid);
      const maxBytes = Math.max(0, Math.min(room, LIMITS.listBytes));
      const bytes = await withHeadway({ signal, stalled, firstSeconds: HOST_AWAY_SECONDS }, (headway) =>
        this.#engine.keep(this.#prefix + cid, cid, { ...headway, maxBytes }),
      ).catch((error: unknown) => {
        if (error instanceof FiveleafError && error.code === 'too-large') return undefined;
        throw error;
      });
      if (bytes !== undefined) this.#add(cid, { bytes, neededAt: began });
      if (bytes !== undefined && bytes <= room) return this.#held.get(cid);
      const spare = this.#neededBefore(began);
      await this.#drop([cid, ...spare.slice(0, Math.ceil(spare.length / 2))]);
      if (spare.length === 0) return undefined;
    }
  }

  #add(cid: string, held: Held): void {
    this.#held.set(cid, held);
    this.#loose.delete(cid);
    this.bytes += held.bytes;
  }

  /** Least recently needed first. */
  #neededBefore(time: number): string[] {
    return [...this.#held]
      .filter(([, { neededAt }]) => neededAt < time)
      .toSorted(([, a], [, b]) => a.neededAt - b.neededAt)
      .map(([cid]) => cid);
  }

  async #drop(cids: string[]): Promise<void> {
    const loose = [...this.#loose];
    this.#loose.clear();
    for (const cid of cids) {
      this.bytes -= this.#held.get(cid)?.bytes ?? 0;
      this.#held.delete(cid);
      await this.#engine.release(this.#prefix + cid);
    }
    await this.#engine.erase([...cids, ...loose]);
  }
}

function stalled(stall: Stall, bytes: number): Error {
  const how = bytes === 0 ? '' : ` A download ${describeStall(stall, { bytes })}.`;
  return new FiveleafError('unreachable', `The board’s host did not send all of its pages.${how}`);
}

function takeFirst(queues: Map<Part['kind'], Set<string>>): Part | undefined {
  for (const [kind, cids] of queues) {
    for (const cid of cids) {
      cids.delete(cid);
      return { cid, kind };
    }
  }
  return undefined;
}
