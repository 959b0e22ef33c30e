import { Emitter } from '../../process/emitter';
import type { Log } from '../../process/log';
import type { BoardSource } from './board-source';
import { describePkcError } from './problems';
import { PublishPace } from './publish-pace';
import type { Community, LocalCommunity, Pkc } from './types';

const SAME_ERROR_PAUSE_MS = 30_000;

/** A board that runs in this process. */
export class LocalBoard implements BoardSource {
  readonly changes = new Emitter<void>();
  /** Fires when the board has taken a post, an edit or a moderation. */
  readonly acceptances = new Emitter<void>();
  readonly community: LocalCommunity;
  #publishedCid: string | undefined;
  /**
   * How many more records must come out before one is sure to hold all that was accepted. Something that arrives
   * while a record is being built may miss it, and pkc-js then forgets about it until its next idle round.
   */
  #recordsOwed = 1;

  /** Opens the board with this address, or makes one with these settings. */
  static async open(pkc: Pkc, options: Parameters<Pkc['createCommunity']>[0], log: Log): Promise<LocalBoard> {
    const community = await pkc.createCommunity(options);
    // pkc-js takes a board whose file is not a database for someone else's.
    if (!isLocal(community)) throw new Error('the file is damaged');
    return new LocalBoard(community, log);
  }

  private constructor(community: LocalCommunity, log: Log) {
    this.community = community;
    this.#publishedCid = community.updateCid;
    const pace = new PublishPace();
    // The build patches pkc-js to ask this.
    Object.defineProperty(community, '_isPublishDue', {
      value: (idleSince: number) => pace.isDue(idleSince, Date.now()),
    });
    community.on('update', () => this.#onUpdate());
    community.on('challengeverification', ({ challengeSuccess }) => {
      if (!challengeSuccess) return;
      pace.noteAcceptance(Date.now());
      this.#recordsOwed = 2;
      this.#publishSoon();
      this.acceptances.emit();
    });

    // A board that cannot publish says so ten times a second.
    let last = { text: '', at: 0 };
    community.on('error', (error) => {
      const text = `Board ${community.address}: ${describePkcError(error)}`;
      if (text === last.text && Date.now() - last.at < SAME_ERROR_PAUSE_MS) return;
      last = { text, at: Date.now() };
      log(text);
    });
  }

  async whenFresh(signal: AbortSignal): Promise<void> {
    // Counted from now, so that a stream of new posts cannot keep the caller waiting.
    for (let owed = this.#recordsOwed; owed > 0; owed--) await this.changes.next(signal);
  }

  /** pkc-js hands publications straight to a board that it runs itself. */
  whenReachable(): Promise<void> {
    return Promise.resolve();
  }

  #onUpdate(): void {
    if (this.community.updateCid === this.#publishedCid) return;
    this.#publishedCid = this.community.updateCid;
    this.#recordsOwed = Math.max(0, this.#recordsOwed - 1);
    if (this.#recordsOwed > 0) this.#publishSoon();
    this.changes.emit();
  }

  /** pkc-js has no public way to ask for this, and would leave a deletion unpublished for 20 seconds. */
  #publishSoon(): void {
    Reflect.set(this.community, '_communityUpdateTrigger', true);
  }
}

function isLocal(community: Community): community is LocalCommunity {
  return 'handleChallengeRequest' in community;
}
