import { diskFaultOf } from '#shared/model/disk-faults';
import { FiveleafError, type Problem } from '#shared/model/errors';
import type { PeerEvent } from '#common/peer-protocol';
import { Emitter } from '#common/async/emitter';

const RETRY_MS = 1_000;

/** The key of an event that is written to the database. A later event with the same key replaces a waiting one. */
function subjectOf(event: PeerEvent): string | undefined {
  if (event.type === 'listing' || event.type === 'hosting') return `${event.type} ${event.board}`;
  if (event.type === 'replies') return `replies ${event.board} ${event.thread}`;
  if (event.type === 'withdrawn') return `withdrawn ${event.board} ${event.op.id}`;
  return event.type === 'purged' ? `purged ${event.board} ${event.postId}` : undefined;
}

/** Holds the peer's events, in order, while the disk is too full to store them. The peer never sends one again. */
export class EventBacklog {
  /** Fires when `problem` has come or gone. */
  readonly changes = new Emitter<void>();
  /** The disk fault that keeps events waiting, if there is one. */
  problem: Problem | undefined;
  readonly #deliver: (event: PeerEvent) => void;
  readonly #onError: (error: unknown) => void;
  readonly #waiting = new Map<string, PeerEvent>();
  #timer: NodeJS.Timeout | undefined;

  constructor(deliver: (event: PeerEvent) => void, onError: (error: unknown) => void) {
    this.#deliver = deliver;
    this.#onError = onError;
  }

  take(event: PeerEvent): void {
    const subject = subjectOf(event);
    if (subject !== undefined) this.#waiting.set(subject, event);
    try {
      if (subject === undefined) this.#deliver(event);
      else this.flush();
    } catch (error) {
      this.#onError(error);
    }
  }

  flush(): void {
    clearTimeout(this.#timer);
    for (const [subject, event] of this.#waiting) {
      try {
        this.#deliver(event);
      } catch (error) {
        const fault = diskFaultOf(error);
        if (!fault || !this.problem) this.#onError(error);
        if (fault) {
          this.#timer = setTimeout(() => this.flush(), RETRY_MS).unref();
          return this.#setProblem({
            code: 'unreachable',
            message: `New posts cannot be stored: ${fault.cause}. ${fault.remedy}`,
          });
        }
      }
      this.#waiting.delete(subject);
    }
    this.#setProblem(undefined);
  }

  /** Throws unless all that the peer has sent is stored. */
  check(): void {
    this.flush();
    if (this.problem) throw new FiveleafError(this.problem.code, this.problem.message);
  }

  /** Drops the waiting events when the peer has exited. The next peer starts from what is stored. */
  clear(): void {
    this.#waiting.clear();
    this.flush();
  }

  #setProblem(problem: Problem | undefined): void {
    if (problem?.message === this.problem?.message) return;
    this.problem = problem;
    this.changes.emit();
  }
}
