import { setTimeout as delay } from 'node:timers/promises';
import { LIMITS } from '#shared/model/limits';

const LOOK_EVERY_MS = 1_000;
/** Bytes count only if the last so many looks together meet the lowest rate, which peers' small talk does not. */
const LOOKS_TOGETHER = 8;
/** A block that took no longer than this was not on a slow link, so its bytes are no reason for others to wait. */
const QUICK_MS = 2_000;
/** What a block's message has beside the block, as a part of the block's size. */
const OVERHEAD = 1.05;
/** The most that may arrive before a wanted block, with no block that was wanted earlier: two of bitswap's messages. */
const MOST_AHEAD_BYTES = 8 * 1024 * 1024;

/** Told of bytes that bring a block nearer. `share` guesses how many of them are the listener's own. */
export type OnArrival = (bytes: number, share: number) => void;

interface Wait {
  listener: OnArrival | undefined;
  allowance: number;
}

/**
 * Shows headway below the level of a block. Nothing says which block an unfinished message holds, and peers send blocks
 * in turn. So a wait makes headway while a slow message is arriving, and whenever an earlier wait gets its block.
 */
export class Arrivals {
  readonly #received: () => number | Promise<number>;
  /** In the order in which they began. */
  readonly #waits = new Set<Wait>();
  #quickBytes = 0;
  #isLooking = false;

  /** `received` gives the bytes that have come so far on the ways by which blocks come. */
  constructor(received: () => number | Promise<number>) {
    this.#received = received;
  }

  async during(fetching: Promise<Uint8Array>, listener: OnArrival | undefined): Promise<Uint8Array> {
    const [wait, began] = [{ listener, allowance: MOST_AHEAD_BYTES }, performance.now()];
    this.#waits.add(wait);
    if (!this.#isLooking) void this.#keepLooking();
    try {
      const block = await fetching;
      if (performance.now() - began <= QUICK_MS) this.#quickBytes += block.length * OVERHEAD;
      const waits = [...this.#waits];
      const later = waits.slice(waits.indexOf(wait) + 1);
      for (const each of later) each.allowance = MOST_AHEAD_BYTES;
      for (const other of listenersOf(later)) if (other !== listener) other(block.length, 0);
      return block;
    } finally {
      this.#waits.delete(wait);
    }
  }

  async #keepLooking(): Promise<void> {
    this.#isLooking = true;
    this.#quickBytes = 0;
    let recent: number[] = [];
    let before: number | undefined;
    while (this.#waits.size > 0) {
      // A Kubo that does not count its traffic leaves whole blocks as the only headway.
      const now = await Promise.resolve()
        .then(this.#received)
        .catch(() => before);
      const bytes = now === undefined || before === undefined ? 0 : now - before;
      const slowBytes = Math.max(0, bytes - this.#quickBytes);
      // Kubo counts bytes a moment late, so a quick block's bytes may show only at the next look.
      [before, this.#quickBytes] = [now, Math.max(0, this.#quickBytes - bytes)];
      recent = [...recent, slowBytes].slice(-LOOKS_TOGETHER);
      const sum = recent.reduce((a, b) => a + b);
      if (sum >= (LIMITS.lowestBytesPerSecond * LOOKS_TOGETHER * LOOK_EVERY_MS) / 1000) this.#credit(slowBytes);
      await delay(LOOK_EVERY_MS, undefined, { ref: false });
    }
    this.#isLooking = false;
  }

  #credit(bytes: number): void {
    const hopeful = [...this.#waits].filter(({ allowance }) => allowance > 0);
    for (const wait of hopeful) wait.allowance -= bytes;
    const listeners = listenersOf(hopeful);
    if (bytes > 0) for (const listener of listeners) listener(bytes, bytes / listeners.size);
  }
}

function listenersOf(waits: Wait[]): Set<OnArrival> {
  return new Set(waits.flatMap(({ listener }) => listener ?? []));
}
