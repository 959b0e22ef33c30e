import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { withHeadway, type Headway } from '#common/async/headway';
import { Pause } from '#common/async/pause';
import { describeForLog, type Log } from '#common/disk/log';
import type { SeedingEvent } from '#common/peer-protocol';
import type { IpfsEngine, NameValue } from '../ipfs/engine';
import { parseIpnsName } from '../ipfs/ipns-name';
import { toDetails } from '../reading/board-details';
import type { BoardCopy } from '../reading/board-source';
import { RemoteBoard } from '../reading/remote-board';
import type { TopicListeners } from '../wire/topic-listeners';
import { KeptBoard } from './kept-board';

/** Records are pushed, so a check only keeps the name followed and retries what has failed. */
const CHECK_EVERY_MS = 60_000;
/** How long a file of a replaced record may still take. A host erases such files after a purge. */
const OVERTAKEN_MS = 2_000;

export interface SeedParts {
  engine: IpfsEngine;
  topics: TopicListeners;
  limitBytes: number;
  emit(event: SeedingEvent): void;
  log: Log;
}

/** Another owner's board, whose record and pages this node keeps and whose posts it relays. */
export class SeededBoard {
  readonly #address: string;
  readonly #parts: SeedParts;
  readonly #source: RemoteBoard;
  readonly #kept: KeptBoard;
  readonly #stopping = new AbortController();
  readonly #checks = new Pause();
  readonly #passes = new Pause();
  readonly #keeping: Promise<void>;
  #joined: { topics: string[]; left: AbortController } | undefined;
  /** Aborted a moment after a newer record has come than the one that is being fetched. */
  #pass = new AbortController();
  #state: Pick<SeedingEvent, 'state' | 'problem'> = { state: 'waiting' };
  /** Why the board's newest record cannot be used. */
  #fault: string | undefined;
  /** The record to which this node sends readers. Absent without an IPNS record of the board that has not expired. */
  #namedCid: string | undefined;
  #takenCid: string | undefined;
  #settledCid: string | undefined;

  constructor(address: string, parts: SeedParts) {
    this.#address = address;
    this.#parts = parts;
    this.#source = new RemoteBoard(parts.engine, address);
    this.#kept = new KeptBoard(parts.engine, address, parts.limitBytes);
    this.#source.changes.listen(() => this.#takeRecord());
    // The posting topic is the board's key unless its record says otherwise. A host behind NAT has to find this node
    // under it before any record can arrive.
    this.#join([parseIpnsName(address).topic, address]);
    this.#report();
    void this.#keepChecking();
    this.#keeping = this.#keepPages();
  }

  /** Call it when a peer has connected, since that may be the board's host. */
  retry(): void {
    if (this.#settledCid !== undefined && this.#settledCid === this.#source.copy?.cid) return;
    this.#checks.skip();
    this.#passes.skip();
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#joined?.left.abort();
    await Promise.all([this.#source.close(), this.#keeping]);
  }

  /** Stops, and frees the disk. */
  async remove(): Promise<void> {
    await this.stop();
    await this.#kept.dropAll();
  }

  #join(topics: string[]): void {
    if (isDeepStrictEqual(topics, this.#joined?.topics)) return;
    const { engine, topics: listeners, log } = this.#parts;
    const left = new AbortController();
    engine.carry(this.#address, { topics, isHosted: false }, left.signal);
    // Gossipsub passes on the messages of every topic that the node is subscribed to. Following a name joins its topic.
    for (const topic of topics.filter((each) => !each.startsWith('/record/'))) {
      listeners
        .listen(topic, () => undefined, left.signal)
        .catch((error: unknown) => left.signal.aborted || log(describeForLog(error)));
    }
    this.#joined?.left.abort();
    this.#joined = { topics, left };
  }

  #takeRecord(): void {
    const { copy } = this.#source;
    if (!copy || copy.cid === this.#takenCid || this.#stopping.signal.aborted) return;
    [this.#takenCid, this.#fault, this.#namedCid] = [copy.cid, undefined, copy.cid];
    const names = new Set([this.#address, copy.key, copy.signer]);
    const { pubsubTopic } = copy.record;
    this.#join([...[...names].map((name) => parseIpnsName(name).topic), ...(pubsubTopic ? [pubsubTopic] : [])]);
    this.#kept.noteFetched(copy.cid).catch((error: unknown) => this.#parts.log(describeForLog(error)));
    const pass = this.#pass;
    setTimeout(() => pass.abort(), OVERTAKEN_MS).unref();
    this.#pass = new AbortController();
    this.#passes.skip();
    this.#report();
  }

  async #keepChecking(): Promise<void> {
    const stopped = this.#stopping.signal;
    const silence = new Error('The board does not answer.');
    const watch = { signal: stopped, firstSeconds: LIMITS.reachSeconds, stalled: () => silence };
    while (!stopped.aborted) {
      await this.#serveNames();
      const check = ({ signal, moved }: Headway): Promise<void> => this.#source.whenFresh(signal, moved);
      this.#fault = await withHeadway(watch, check).then(
        () => undefined,
        // A host that is away is no fault: carrying its board meanwhile is what a seeder is for.
        (error: unknown) => (error === silence ? undefined : messageOf(error)),
      );
      await this.#serveNames();
      await this.#checks.wait(CHECK_EVERY_MS, stopped);
    }
  }

  async #serveNames(): Promise<void> {
    const [taken, key = this.#address] = [this.#takenCid, this.#source.copy?.key];
    // A board may be seeded under its signer's address, and readers who come by that need its record too.
    if (key !== this.#address) await this.#serveName(this.#address);
    const first = await this.#serveName(key);
    const last = first && 'name' in first ? await this.#serveName(first.name) : first;
    // A record that arrived meanwhile is newer than this answer.
    if (taken === this.#takenCid) this.#namedCid = last && 'cid' in last ? last.cid : undefined;
    this.#report();
  }

  #serveName(name: string): Promise<NameValue | undefined> {
    return this.#parts.engine.serveName(name, this.#stopping.signal).catch(() => undefined);
  }

  async #keepPages(): Promise<void> {
    const stopped = this.#stopping.signal;
    while (!stopped.aborted) {
      const { copy } = this.#source;
      try {
        if (copy && copy.cid !== this.#settledCid) await this.#keep(copy);
        await this.#kept.tidy();
        this.#report();
      } catch (error) {
        if (copy === this.#source.copy) this.#report({ state: 'failed', problem: messageOf(error) });
      }
      await this.#passes.wait(CHECK_EVERY_MS, stopped);
    }
  }

  async #keep(copy: BoardCopy): Promise<void> {
    if (this.#state.state === 'waiting') this.#report({ state: 'fetching' });
    const ended = AbortSignal.any([this.#stopping.signal, this.#pass.signal]);
    const outcome = await this.#kept.keep(copy, () => copy !== this.#source.copy, ended);
    if (outcome === 'overtaken') return;
    // The pages are of no use after a restart unless the IPNS record that leads to them is saved too.
    await this.#serveNames();
    this.#settledCid = copy.cid;
    this.#state = { state: outcome };
  }

  #report(state: Pick<SeedingEvent, 'state' | 'problem'> = this.#state): void {
    if (this.#stopping.signal.aborted) return;
    this.#state = state;
    const record = this.#source.copy?.record;
    const hasName = this.#namedCid !== undefined;
    const isBehind = state.state === 'whole' && this.#namedCid !== this.#settledCid;
    this.#parts.emit({
      type: 'seeding',
      board: this.#address,
      ...(hasName ? state : { state: 'waiting' }),
      ...(hasName && isBehind && { state: 'fetching' }),
      ...(this.#fault !== undefined && { state: 'failed', problem: this.#fault }),
      isServed: hasName && this.#kept.bytes > 0,
      bytes: this.#kept.bytes,
      publishedAt: record?.updatedAt,
      details: record && toDetails(record),
    });
  }
}
