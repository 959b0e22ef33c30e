import { Emitter } from '../../process/emitter';
import type { IpfsEngine } from '../ipfs/engine';
import type { BoardSource } from './board-source';
import { isRecordFault, readingError } from './problems';
import type { Community, Pkc } from './types';

/** How long pkc-js may fetch one record while a peer answers for the board. */
const STALLED_MS = 5_000;

/** A board that runs elsewhere. */
export class RemoteBoard implements BoardSource {
  readonly changes = new Emitter<void>();
  readonly address: string;
  readonly pkc: Pkc;
  readonly community: Community;
  readonly #engine: IpfsEngine;
  #updating: Promise<void> | undefined;
  /** pkc-js reports a bad record once, and then skips it in silence. */
  #fault: unknown;
  #stopped = false;
  #fetchingSince: number | undefined;

  static async open(pkc: Pkc, engine: IpfsEngine, address: string): Promise<RemoteBoard> {
    return new RemoteBoard(address, pkc, await pkc.createCommunity({ address }), engine);
  }

  private constructor(address: string, pkc: Pkc, community: Community, engine: IpfsEngine) {
    this.address = address;
    this.pkc = pkc;
    this.community = community;
    this.#engine = engine;
    community.on('update', () => {
      this.#fault = undefined;
      this.changes.emit();
    });
    community.on('updatingstatechange', (state) => {
      this.#fetchingSince = state === 'fetching-ipfs' ? performance.now() : undefined;
    });
    community.on('error', (error) => {
      if (!isRecordFault(error)) return;
      this.#fault = error;
      this.changes.emit();
    });
  }

  async whenFresh(signal: AbortSignal): Promise<void> {
    const newest = (): Promise<string> => this.#engine.askPeersForName(this.address, signal);
    let wanted = await newest();
    // Only now, since pkc-js backs off for up to half a minute when a first attempt finds nothing.
    if (!this.#stopped) await (this.#updating ??= this.community.update());
    const rescue = this.#restartIfStalled();
    try {
      // A busy board may never hold still, so the second record to arrive after the question is new enough.
      for (let arrivals = 0; this.community.updateCid !== wanted && arrivals < 2; arrivals++) {
        if (this.#fault && refusedCid(this.#fault) === wanted) break;
        await this.changes.next(signal);
        if (this.community.updateCid !== wanted) wanted = await newest();
      }
    } finally {
      clearTimeout(rescue);
    }
    if (this.#fault && this.community.updateCid !== wanted) throw readingError(this.#fault, 'the board');
  }

  whenReachable(signal: AbortSignal): Promise<void> {
    return this.#engine.whenTopicHasPeer(this.community.pubsubTopic ?? this.address, signal);
  }

  async close(): Promise<void> {
    this.#stopped = true;
    await this.#updating?.then(() => this.community.stop());
  }

  /** A host may leave between announcing a record and serving it. pkc-js would wait a minute for it, blind to newer ones. */
  #restartIfStalled(): NodeJS.Timeout | undefined {
    const since = this.#fetchingSince;
    if (since === undefined) return undefined;
    const restart = (): void => {
      if (this.#stopped || this.#fetchingSince !== since) return;
      this.#fetchingSince = undefined;
      this.#updating = this.community.stop().then(() => this.community.update());
      // Whoever asks next is told.
      this.#updating.catch(() => undefined);
    };
    return setTimeout(restart, Math.max(0, since + STALLED_MS - performance.now()));
  }
}

function refusedCid(fault: unknown): unknown {
  const details: unknown = fault instanceof Error && 'details' in fault ? fault.details : undefined;
  if (typeof details !== 'object' || details === null) return undefined;
  return Reflect.get(details, 'cidOfCommunityIpns') ?? Reflect.get(details, 'communityCid');
}
