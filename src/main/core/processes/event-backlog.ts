import { diskFaultOf } from '#shared/model/disk-faults';
import { FiveleafError, type Problem } from '#shared/model/errors';
import type { PeerEvent } from '#common/peer-protocol';
import { Emitter } from '#common/async/emitter';

const RETRY_MS = 1_000;

/** Of the events that are stored, what each is about. A later one about the same makes the earlier needless. */
function subjectOf(event: PeerEvent): string | undefined {
  if (event.type === 'listing' || event.type === 'hosting') return `${event.type} ${event.board}`;
  if (event.type === 'replies') return `replies ${event.board} ${event.thread}`;
  if (event.type === 'withdrawn') return `withdrawn ${event.board} ${event.op.id}`;
  return event.type === 'purged' ? `purged ${event.board} ${event.postId}` : undefined;
}

/** The peer says everything once. What the disk has no room for waits here, in order, until it has. */
export class EventBacklog {
  /** Fires when `problem` has come or gone. */
  readonly changes = new Emitter<void>();
  /** Why something is waiting, if anything is. */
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
    if (subject === undefined) return this.#deliver(event);
    this.#waiting.set(subject, event);
    this.flush();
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

  /** For when the peer has gone: the next one starts from what is stored. */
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
