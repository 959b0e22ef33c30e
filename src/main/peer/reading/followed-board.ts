import type { Reach } from '#shared/model/board';
import { FiveleafError, toProblem } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { describeStall, withHeadway, type Headway, type Stall } from '#common/async/headway';
import { Pause } from '#common/async/pause';
import type { ReadingEvent } from '#common/peer-protocol';
import type { WholeThread } from '#common/records';
import { BoardReader } from './board-reader';
import type { BoardSource } from './board-source';

/** Records are pushed, so the check only has to notice a board that has gone quiet, and retry what failed. */
const CHECK_EVERY_MS = 10_000;
const AFTER_SILENCE_MS = 100;

export interface FollowedBoardParts {
  source: BoardSource;
  /** The likeliest cause of a silence, as a sentence. */
  explainSilence(): string;
  emit(event: ReadingEvent): void;
}

/** Reads each new record of one board, and reports whether the board can be reached. */
export class FollowedBoard {
  readonly source: BoardSource;
  readonly reader: BoardReader;
  readonly #parts: FollowedBoardParts;
  readonly #pause = new Pause();
  readonly #stopping = new AbortController();
  readonly #stopListening: () => void;
  #reach = '';

  constructor(parts: FollowedBoardParts) {
    this.#parts = parts;
    this.source = parts.source;
    this.reader = new BoardReader(parts.source, parts.emit);
    this.#stopListening = parts.source.changes.listen(() => {
      // The check that follows reports a failure.
      this.reader.readListing().catch(() => undefined);
      this.checkSoon();
    });
    void this.#keepChecking();
  }

  /** Resolves once the events for the newest record, and for these threads, have been sent. */
  async refresh(threads: readonly string[] = [], anew = false): Promise<void> {
    if (anew) this.reader.forget(threads);
    try {
      await this.#withinReach(({ signal, moved }) => this.source.whenFresh(signal, moved));
      await this.reader.readListing();
    } catch (error) {
      this.#setReach({ state: 'failed', problem: toProblem(error) });
      throw error;
    }
    this.#setReach({ state: 'live' });
    if (threads.length === 0) return;
    for (const thread of threads) await this.reader.readThread(thread);
    // Asking about a thread that is not listed takes a moment, in which a very new thread may have been listed.
    await this.reader.readListing();
  }

  async readWhole(thread: string): Promise<WholeThread | null> {
    await this.refresh();
    return this.reader.readWhole(thread);
  }

  whenReachable(): Promise<void> {
    return this.#withinReach(({ signal, moved }) => this.source.whenReachable(signal, moved));
  }

  checkSoon(): void {
    this.#pause.skip();
  }

  stop(): void {
    this.#stopping.abort();
    this.#stopListening();
    this.reader.stop();
  }

  async #keepChecking(): Promise<void> {
    const stopped = this.#stopping.signal;
    while (!stopped.aborted) {
      const pauseMs = await this.refresh().then(
        () => CHECK_EVERY_MS,
        // A quick retry after a timeout is no busy loop: each request waits, and so notices when the board is back.
        (error: unknown) => (error instanceof Silence ? AFTER_SILENCE_MS : CHECK_EVERY_MS),
      );
      await this.#pause.wait(pauseMs, stopped);
    }
  }

  #withinReach(work: (headway: Headway) => Promise<void>): Promise<void> {
    const stalled = (stall: Stall, bytes: number): Error =>
      new Silence(
        bytes === 0
          ? `The board did not answer within ${LIMITS.reachSeconds} seconds. ${this.#parts.explainSilence()}`
          : `The board’s record ${describeStall(stall, { bytes })}.`,
      );
    return withHeadway({ stalled, firstSeconds: LIMITS.reachSeconds }, work);
  }

  #setReach(reach: Reach): void {
    const text = JSON.stringify(reach);
    if (text === this.#reach || this.#stopping.signal.aborted) return;
    this.#reach = text;
    this.#parts.emit({ type: 'reach', board: this.source.address, reach });
  }
}

class Silence extends FiveleafError {
  constructor(message: string) {
    super('unreachable', message);
  }
}
