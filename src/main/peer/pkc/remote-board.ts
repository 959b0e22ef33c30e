import { Emitter } from '../../process/emitter';
import type { IpfsEngine } from '../ipfs/engine';
import type { BoardSource } from './board-source';
import { isRecordFault, readingError } from './problems';
import type { Community, Pkc } from './types';

/** A board that runs elsewhere. */
export class RemoteBoard implements BoardSource {
  readonly changes = new Emitter<void>();
  readonly community: Community;
  readonly #engine: IpfsEngine;
  #updating: Promise<void> | undefined;
  /** pkc-js reports a bad record once, and then skips it in silence. */
  #fault: unknown;
  #stopped = false;

  static async open(pkc: Pkc, engine: IpfsEngine, address: string): Promise<RemoteBoard> {
    return new RemoteBoard(await pkc.createCommunity({ address }), engine);
  }

  private constructor(community: Community, engine: IpfsEngine) {
    this.community = community;
    this.#engine = engine;
    community.on('update', () => {
      this.#fault = undefined;
      this.changes.emit();
    });
    community.on('error', (error) => {
      if (!isRecordFault(error)) return;
      this.#fault = error;
      this.changes.emit();
    });
  }

  async whenFresh(signal: AbortSignal): Promise<void> {
    const newest = (): Promise<string> => this.#engine.askPeersForName(this.community.address, signal);
    let wanted = await newest();
    // Only now, since pkc-js backs off for up to half a minute when a first attempt finds nothing.
    if (!this.#stopped) await (this.#updating ??= this.community.update());
    // A busy board may never hold still, so the second record to arrive after the question is new enough.
    for (let arrivals = 0; this.community.updateCid !== wanted && arrivals < 2; arrivals++) {
      if (this.#fault && refusedCid(this.#fault) === wanted) break;
      await this.changes.next(signal);
      if (this.community.updateCid !== wanted) wanted = await newest();
    }
    if (this.#fault && this.community.updateCid !== wanted) throw readingError(this.#fault, 'the board');
  }

  whenReachable(signal: AbortSignal): Promise<void> {
    return this.#engine.whenTopicHasPeer(this.community.pubsubTopic ?? this.community.address, signal);
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await this.#updating?.then(() => this.community.stop());
  }
}

function refusedCid(fault: unknown): unknown {
  const details: unknown = fault instanceof Error && 'details' in fault ? fault.details : undefined;
  if (typeof details !== 'object' || details === null) return undefined;
  return Reflect.get(details, 'cidOfCommunityIpns') ?? Reflect.get(details, 'communityCid');
}
