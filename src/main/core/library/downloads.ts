import pLimit from 'p-limit';
import { backoffMs } from '#shared/backoff';
import { toProblem } from '#shared/model/errors';
import type { MediaLoader } from '../media/media-loader';
import { Emitter } from '#common/async/emitter';
import type { SavedMedia } from '../store/saved-media';

/** Many downloads may be open, since a link that nobody serves only waits. The loader bounds their memory. */
const AT_ONCE = 32;
const FIRST_RETRY_MS = 30_000;
const MOST_TRIES = 12;
/** The longest timer that is set, because timers stand still while a computer sleeps. */
const LONGEST_NAP_MS = 60_000;

/** The seconds before the next try: from half a minute to most of a day, or `undefined` after too many failures. */
export function retryDelay(failures: number): number | undefined {
  return failures < MOST_TRIES ? backoffMs(failures, { firstMs: FIRST_RETRY_MS }) / 1000 : undefined;
}

/** Fetches the files of saved threads. The queue is in the database, so it goes on after a restart. */
export class Downloads {
  /** Fires when a download has succeeded or failed. */
  readonly progress = new Emitter<void>();
  readonly #queue: SavedMedia;
  readonly #loader: MediaLoader;
  readonly #running = new Map<string, Promise<void>>();
  #state: 'idle' | 'background' | 'stopped' = 'idle';
  #timer: NodeJS.Timeout | undefined;

  constructor(queue: SavedMedia, loader: MediaLoader) {
    this.#queue = queue;
    this.#loader = loader;
  }

  /** Starts fetching due downloads in the background. */
  start(): void {
    if (this.#state === 'idle') this.#state = 'background';
    this.wake();
  }

  wake(): void {
    if (this.#state !== 'background') return;
    clearTimeout(this.#timer);
    for (const id of this.#queue.due(AT_ONCE)) {
      // `#try` rejects only when the database fails. Waking again at once would then be a busy loop.
      if (this.#running.size < AT_ONCE) this.#try(id).catch(() => undefined);
    }
    const dueAt = this.#running.size > 0 ? Infinity : this.#queue.nextDueAt();
    if (dueAt === undefined) return;
    this.#timer = setTimeout(() => this.wake(), Math.min(dueAt * 1000 - Date.now(), LONGEST_NAP_MS)).unref();
  }

  /** Resolves once each download has been tried, whether or not it was due. */
  async tryNow(ids: readonly string[]): Promise<void> {
    await pLimit(AT_ONCE).map(ids, (id) => this.#try(id));
  }

  /** Asks for the true copy of each imported file that differs from its post. On a failure the imported copy stays. */
  async replaceDiffering(threadId?: number): Promise<void> {
    await pLimit(AT_ONCE).map(this.#queue.differingImports(threadId), async (id) => {
      if (!this.#isStopped()) await this.#loader.refetch(id, true).catch(() => undefined);
    });
  }

  stop(): void {
    this.#state = 'stopped';
    clearTimeout(this.#timer);
  }

  #try(id: string): Promise<void> {
    const attempt =
      this.#running.get(id) ??
      this.#fetch(id)
        .finally(() => this.#running.delete(id))
        .then(() => {
          this.progress.emit();
          this.wake();
        });
    this.#running.set(id, attempt);
    return attempt;
  }

  async #fetch(id: string): Promise<void> {
    const need = this.#isStopped() ? undefined : this.#queue.takeNeed(id);
    if (!need) return;
    const failure = await this.#loader.load(id, need, true).then(() => undefined, toProblem);
    // A download that a stop has cut short did not fail, and is due at the next start.
    if (this.#isStopped()) return;
    if (failure === undefined) this.#queue.takeNeed(id);
    else this.#queue.noteFailure(id, failure.message, failure.code === 'too-large' ? () => undefined : retryDelay);
  }

  #isStopped(): boolean {
    return this.#state === 'stopped';
  }
}
