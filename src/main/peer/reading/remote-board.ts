import { setTimeout as delay } from 'node:timers/promises';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { Emitter } from '#common/async/emitter';
import { withHeadway, type Moved } from '#common/async/headway';
import type { IpfsEngine, NameValue } from '../ipfs/engine';
import type { Line } from '../wire/line';
import { pubsubLine, topicOf } from '../wire/pubsub-line';
import { forgedRecord, parseJson, RECORD_BYTES, verifyBoardRecord } from '../wire/board-record';
import type { BoardCopy, BoardSource } from './board-source';
import { IpfsPages } from './ipfs-pages';

/** How long a record may bring no byte before a newer one is fetched in its place. */
const STALLED_MS = 5_000;
const AFTER_FAILURE_MS = 1_000;

/** The record CID that a board's key resolves to. On a delegated board, `signer` is the key that it delegates to. */
interface Lead {
  key: string;
  signer: string;
  cid: string;
}

/** A board that runs elsewhere. */
export class RemoteBoard extends IpfsPages implements BoardSource {
  readonly changes = new Emitter<void>();
  readonly address: string;
  copy: BoardCopy | undefined;
  readonly #closed = new AbortController();
  /** The last record that was judged and not taken, so that it is not verified again at each check. */
  #passedOver: { lead: Lead; fault?: FiveleafError } | undefined;
  #watched: Lead | undefined;
  #watching = new AbortController();

  constructor(engine: IpfsEngine, address: string) {
    super(engine);
    this.address = address;
  }

  async whenFresh(signal: AbortSignal, moved?: Moved): Promise<void> {
    for (let isTaken = false; !isTaken;) {
      const lead = await this.#resolve(this.copy?.key ?? this.address, signal, moved);
      this.#watch(lead);
      isTaken = await this.#takeUnlessStalled(lead, signal, moved);
    }
  }

  async whenReachable(signal: AbortSignal, moved?: Moved): Promise<void> {
    if (!this.copy) await this.whenFresh(signal, moved);
    if (this.copy) await this.engine.whenTopicHasPeer(topicOf(this.copy.record), signal);
  }

  lineTo({ record }: BoardCopy): Line {
    return pubsubLine(this.engine, record);
  }

  async close(): Promise<void> {
    this.#closed.abort();
  }

  async #resolve(key: string, signal: AbortSignal, moved?: Moved): Promise<Lead> {
    const first = await this.engine.askPeersForName(key, signal, moved);
    if ('cid' in first) return { key, signer: key, cid: first.cid };
    const second = await this.engine.askPeersForName(first.name, signal, moved);
    if ('cid' in second) return { key, signer: first.name, cid: second.cid };
    throw new FiveleafError(
      'unsupported',
      'This board’s address leads through more than one other key, which the protocol forbids. Only its owner can mend that.',
    );
  }

  /**
   * Returns false if the fetch stalls and a newer record is announced. A host may leave between announcing a record and
   * serving it, and come back with a newer one.
   */
  async #takeUnlessStalled(lead: Lead, wanted: AbortSignal, moved?: Moved): Promise<boolean> {
    const done = new AbortController();
    const signal = AbortSignal.any([wanted, done.signal]);
    let movedAt = performance.now();
    const noteMoved: Moved = (bytes) => {
      movedAt = performance.now();
      moved?.(bytes);
    };
    // On a slow link, a busy board would else replace each record before it has arrived.
    const whenStalled = async (): Promise<void> => {
      while (performance.now() - movedAt < STALLED_MS)
        await delay(movedAt + STALLED_MS - performance.now(), undefined, { signal });
    };
    const outdated = whenStalled()
      .then(() => this.engine.whenNameMoves(lead.signer, lead.cid, signal))
      .then(whenStalled)
      .then(() => false);
    try {
      return await Promise.race([this.#take(lead, signal, noteMoved).then(() => true), outdated]);
    } finally {
      done.abort();
    }
  }

  /** Makes the record the board's copy, unless a newer one is held. Throws if it cannot be used. */
  async #take(lead: Lead, signal: AbortSignal, moved: Moved): Promise<void> {
    if (this.#isJudged(lead)) return;
    const bytes = await this.engine
      .readFile(lead.cid, { maxBytes: RECORD_BYTES, signal, moved })
      .catch((error: unknown) => {
        if (!(error instanceof FiveleafError && error.code === 'too-large')) throw error;
        throw new FiveleafError('too-large', 'A record of the board is larger than the protocol allows.');
      });
    if (this.#isJudged(lead)) return;
    const copy = await this.#verify(lead, parseJson(bytes), signal);
    if (this.copy?.cid === copy.cid) return;
    if (this.copy && this.copy.record.updatedAt >= copy.record.updatedAt) return void (this.#passedOver = { lead });
    this.copy = copy;
    this.changes.emit();
  }

  #isJudged({ cid, signer, key }: Lead): boolean {
    if (this.copy?.cid === cid && this.copy.signer === signer) return true;
    const { lead, fault } = this.#passedOver ?? {};
    if (lead?.cid !== cid || lead.signer !== signer || lead.key !== key) return false;
    if (fault) throw fault;
    return true;
  }

  async #verify(lead: Lead, json: unknown, signal: AbortSignal): Promise<BoardCopy> {
    const { cid, signer } = lead;
    let record: BoardCopy['record'];
    try {
      record = verifyBoardRecord(json, signer);
      if (signer !== lead.key && record.anchor?.publicKey !== lead.key) throw forgedRecord('names another board');
    } catch (error) {
      if (error instanceof FiveleafError) this.#passedOver = { lead, fault: error };
      throw error;
    }
    const key = record.anchor?.publicKey ?? lead.key;
    // Any key can claim to publish for any board, so check that the board's IPNS record points to the signer.
    if (key !== lead.key && !isName(await this.engine.askPeersForName(key, signal), signer))
      throw forgedRecord('claims to be that of another board, which does not say so');
    const proof = key === signer ? undefined : await this.engine.readNameRecord(key, signal);
    return { cid, record, key, signer, name: record.name, delegation: proof && Buffer.from(proof).toString('base64') };
  }

  /** Takes each record that is pushed from now on. */
  #watch(lead: Lead): void {
    if (this.#watched?.signer === lead.signer && this.#watched.key === lead.key) return;
    this.#watched = lead;
    this.#watching.abort();
    this.#watching = new AbortController();
    void this.#keepTaking(lead, AbortSignal.any([this.#closed.signal, this.#watching.signal]));
  }

  async #keepTaking({ key, signer, cid }: Lead, signal: AbortSignal): Promise<void> {
    for (let last = cid; !signal.aborted;) {
      try {
        last = await this.engine.whenNameMoves(signer, last, signal);
        const lead = { key, signer, cid: last };
        const stalled = (): Error => new Error('The record did not arrive.');
        await withHeadway({ signal, stalled, firstSeconds: LIMITS.reachSeconds }, (headway) =>
          this.#takeUnlessStalled(lead, headway.signal, headway.moved),
        );
      } catch {
        // `FollowedBoard` checks the board at each change, and reports the cause then.
        if (!signal.aborted) this.changes.emit();
        await delay(AFTER_FAILURE_MS, undefined, { ref: false });
      }
    }
  }
}

function isName(value: NameValue, name: string): boolean {
  return 'name' in value && value.name === name;
}
