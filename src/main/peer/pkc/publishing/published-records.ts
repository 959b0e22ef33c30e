import type { FiveleafError } from '#shared/model/errors';
import { Emitter } from '#common/async/emitter';
import { internalsOf } from '../internals';
import type { LocalCommunity } from '../types';
import { PublishPace } from './publish-pace';

/** Has pkc-js publish what a board has accepted, and knows when a record that holds all of it is out. */
export class PublishedRecords {
  /** Fires when a new record is out. */
  readonly changes = new Emitter<void>();
  /** Fires when a record is out, or with the reason if none can come out. */
  readonly #rounds = new Emitter<FiveleafError | undefined>();
  readonly #pace = new PublishPace();
  readonly #community: LocalCommunity;
  #publishedCid: string | undefined;
  /**
   * How many more records must come out before one is sure to hold all that was accepted. A post that arrives while
   * a record is being built may miss it, and pkc-js then forgets about the post until its next idle round.
   */
  #owed = 1;

  constructor(community: LocalCommunity) {
    this.#community = community;
    this.#publishedCid = community.updateCid;
    // The patch `askBeforePublishing` makes pkc-js call this.
    Object.defineProperty(community, 'isPublishDue', {
      value: (idleSince: number) => this.#pace.isDue(idleSince, Date.now()),
    });
    community.on('update', () => this.#onUpdate());
  }

  noteAcceptance(): void {
    this.#pace.noteAcceptance(Date.now());
    this.#owed = 2;
    this.#publishSoon();
  }

  async whenFresh(signal: AbortSignal): Promise<void> {
    // The records are counted from now, so that a stream of new posts cannot keep the caller waiting.
    for (let owed = this.#owed; owed > 0; owed--) {
      const failure = await this.#rounds.next(signal);
      if (failure) throw failure;
    }
  }

  /** Rejects each `whenFresh` that is still waiting. */
  failWaiters(failure: FiveleafError): void {
    this.#rounds.emit(failure);
  }

  #onUpdate(): void {
    if (this.#community.updateCid === this.#publishedCid) return;
    this.#publishedCid = this.#community.updateCid;
    this.#owed = Math.max(0, this.#owed - 1);
    if (this.#owed > 0) this.#publishSoon();
    this.changes.emit();
    this.#rounds.emit(undefined);
  }

  /** pkc-js has no public way to ask for a publish, and would leave a deletion unpublished for 20 seconds. */
  #publishSoon(): void {
    internalsOf(this.#community)._communityUpdateTrigger = true;
  }
}
