import { DISK_FULL, diskFaultOf, type DiskFault } from '#shared/model/disk-faults';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { withDeadline } from '#common/async/deadlines';
import { Emitter } from '#common/async/emitter';
import type { Log } from '#common/disk/log';
import { internalsOf, publicationOf, wrapMethod, type BoardRequest } from './internals';
import { describePkcError } from './problems';
import { PublishPace } from './publishing/publish-pace';
import type { Community, LocalCommunity, Pkc } from './types';

const SAME_ERROR_PAUSE_MS = 30_000;

/** A board that runs in this process. */
export class LocalBoard {
  readonly changes = new Emitter<void>();
  /** Fires when the board has taken a post, an edit or a moderation. */
  readonly acceptances = new Emitter<void>();
  /** Fires when the disk has kept the board from taking or publishing something. */
  readonly diskFaults = new Emitter<DiskFault>();
  readonly address: string;
  readonly pkc: Pkc;
  readonly community: LocalCommunity;
  readonly #stopping = new AbortController();
  /** Aborts when the board is stopped. Starting it again takes a new instance. */
  readonly stopped: AbortSignal = this.#stopping.signal;
  /** Fires when a record is out, or with the reason if one cannot come out. */
  readonly #rounds = new Emitter<FiveleafError | undefined>();
  readonly #pace = new PublishPace();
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
    return new LocalBoard(pkc, community, log);
  }

  private constructor(pkc: Pkc, community: LocalCommunity, log: Log) {
    this.address = community.address;
    this.pkc = pkc;
    this.community = community;
    this.#publishedCid = community.updateCid;
    // The build patches pkc-js to ask this.
    Object.defineProperty(community, '_isPublishDue', {
      value: (idleSince: number) => this.#pace.isDue(idleSince, Date.now()),
    });
    community.on('update', () => this.#onUpdate());
    community.on('challengeverification', ({ challengeSuccess }) => {
      if (challengeSuccess) this.#onAcceptance();
    });

    // A board that cannot publish says so ten times a second.
    let last = { text: '', at: 0 };
    community.on('error', (error) => {
      const fault = this.#noteDiskFault(error);
      if (fault)
        this.#rounds.emit(
          new FiveleafError('unreachable', `The board cannot publish: ${fault.cause}. ${fault.remedy}`),
        );
      const text = `Board ${community.address}: ${describePkcError(error)}`;
      if (text === last.text && Date.now() - last.at < SAME_ERROR_PAUSE_MS) return;
      last = { text, at: Date.now() };
      log(text);
    });
  }

  async whenFresh(signal: AbortSignal): Promise<void> {
    // Counted from now, so that a stream of new posts cannot keep the caller waiting.
    for (let owed = this.#recordsOwed; owed > 0; owed--) {
      const failure = await this.#rounds.next(signal);
      if (failure) throw failure;
    }
  }

  /**
   * Takes a signed moderation from this very process, and returns the board's reason if it refuses. The board's checks
   * run, the moderator's role among them. Its challenges and the encryption around them, which cost most, do not.
   */
  async takeModeration(commentModeration: unknown): Promise<string | undefined> {
    const inner = internalsOf(this.community);
    const request = { commentModeration } as BoardRequest;
    const reason = await inner._checkPublicationValidity(request, publicationOf(request));
    if (reason !== undefined) return reason;
    this.#markChanged(request);
    await inner.storeCommentModeration(commentModeration);
    this.#onAcceptance();
    return undefined;
  }

  /** Has `findFault` judge each publication just before it is stored, one at a time. A fault is the board's refusal. */
  beforeStoring(
    findFault: (request: BoardRequest) => string | undefined,
    onStored: (request: BoardRequest) => void,
  ): void {
    let last: Promise<unknown> = Promise.resolve();
    wrapMethod(internalsOf(this.community), 'storePublication', (store, request, isHeld) => {
      const storing = last.then(async () => {
        const fault = findFault(request);
        if (fault !== undefined) throw new Error(fault);
        this.#markChanged(request);
        const stored = await store(request, isHeld);
        onStored(request);
        return stored;
      });
      last = storing.catch((error: unknown) => this.#noteDiskFault(error));
      return storing;
    });
  }

  /** Ends the wait of whoever waits for the next record. */
  failWaiters(failure: FiveleafError): void {
    this.#rounds.emit(failure);
  }

  /** Replaces these top-level fields whole, and returns once that is published. */
  async edit(fields: Parameters<LocalCommunity['edit']>[0]): Promise<void> {
    await this.community.edit(fields);
    this.#onAcceptance();
    await this.whenPublished();
  }

  whenPublished(): Promise<void> {
    const late = (): Error =>
      new FiveleafError('internal', 'The board has the change, but has not published it yet. The log may say why.');
    return withDeadline(LIMITS.pagesSeconds, late, (signal) => this.whenFresh(AbortSignal.any([signal, this.stopped])));
  }

  async stop(): Promise<void> {
    this.#stopping.abort(new FiveleafError('unreachable', 'The board is stopped.'));
    await this.community.stop();
  }

  /** pkc-js finds changed posts by comparing times, and so misses any that it last published with the clock ahead. */
  #markChanged({ commentEdit, commentModeration }: BoardRequest): void {
    const cid = (commentEdit ?? commentModeration)?.commentCid;
    if (cid) internalsOf(this.community)._dbHandler.forceUpdateOnAllCommentsWithCid([cid]);
  }

  #noteDiskFault(error: unknown): DiskFault | undefined {
    // The engine's errors come over its RPC, as text.
    const fault = messageOf(error).includes(DISK_FULL.cause) ? DISK_FULL : diskFaultOf(error);
    if (fault) this.diskFaults.emit(fault);
    return fault;
  }

  #onAcceptance(): void {
    this.#pace.noteAcceptance(Date.now());
    this.#recordsOwed = 2;
    this.#publishSoon();
    this.acceptances.emit();
  }

  #onUpdate(): void {
    if (this.community.updateCid === this.#publishedCid) return;
    this.#publishedCid = this.community.updateCid;
    this.#recordsOwed = Math.max(0, this.#recordsOwed - 1);
    if (this.#recordsOwed > 0) this.#publishSoon();
    this.changes.emit();
    this.#rounds.emit(undefined);
  }

  /** pkc-js has no public way to ask for this, and would leave a deletion unpublished for 20 seconds. */
  #publishSoon(): void {
    Reflect.set(this.community, '_communityUpdateTrigger', true);
  }
}

function isLocal(community: Community): community is LocalCommunity {
  return 'handleChallengeRequest' in community;
}
