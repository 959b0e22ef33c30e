import { randomUUID } from 'node:crypto';
import type { ApiEvent } from '#shared/api/events';
import { backoffMs } from '#shared/backoff';
import { draftOfDump, type Dump } from '#shared/model/dump';
import { messageOf } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { isStuck } from '#shared/model/outbox';
import type { Emitter } from '#common/async/emitter';
import { describeForLog, type Log } from '#common/disk/log';
import type { OutboxItem } from '../store/outbox';
import type { Store } from '../store/store';
import { cooldownOf } from './cooldown';
import type { Outbox } from './outbox';

const RETRIES = { firstMs: 2_000, longestMs: 60_000 };
/** A timer stands still while the computer sleeps, so a long wait looks at the clock this often. */
const LONGEST_TIMER_MS = 10_000;

export interface DumpParts {
  store: Store;
  outbox: Outbox;
  events: Emitter<ApiEvent>;
  log: Log;
}

/** Hands each running dump's posts to the outbox one at a time, and decides what follows a failure. */
export class DumpRunner {
  readonly #parts: DumpParts;
  readonly #timers = new Map<string, NodeJS.Timeout>();
  #isStopped = false;

  constructor(parts: DumpParts) {
    this.#parts = parts;
    parts.events.listen((event) => {
      if (event.type === 'dump') this.#wake(event.dump.key);
      else if (event.type === 'outbox' && event.entry.fromForm?.dump) this.#wake(event.entry.fromForm.dump);
    });
  }

  /** Goes on with the dumps that were running when the core last stopped. For the window and `serve`. */
  resume(): void {
    for (const { key } of this.#parts.store.dumps.all()) this.#wake(key);
  }

  stop(): void {
    this.#isStopped = true;
    for (const timer of this.#timers.values()) clearTimeout(timer);
  }

  /** Never steps at once, since the outbox announces an entry before its attempt has ended. */
  #wake(key: string, afterMs = 0): void {
    if (this.#isStopped) return;
    clearTimeout(this.#timers.get(key));
    const step = (): void => {
      this.#timers.delete(key);
      try {
        this.#step(key);
      } catch (error) {
        // The dump could not be written, as on a full disk. It is as it was, so the step can be repeated.
        this.#parts.log(describeForLog(error));
        this.#wake(key, LONGEST_TIMER_MS);
      }
    };
    this.#timers.set(key, setTimeout(step, Math.min(afterMs, LONGEST_TIMER_MS)));
  }

  #step(key: string): void {
    const { store, outbox } = this.#parts;
    const dump = store.dumps.get(key);
    if (!dump) return;
    const item = dump.sending === undefined ? undefined : outbox.find(dump.sending);
    if (item && !isStuck(item.entry.status)) return;
    // An unconfirmed entry stays with its dump. Once a retry is set for it, `notBefore` says so.
    if (item && (item.entry.status.state !== 'unconfirmed' || (dump.state === 'running' && !dump.notBefore)))
      return this.#takeFailure(dump, item);
    if (!item && dump.sending !== undefined) return this.#save({ ...dump, sending: undefined });
    if (dump.state !== 'running') return;
    const waitMs = (dump.notBefore ?? 0) - Date.now();
    if (waitMs > 0) this.#wake(key, waitMs);
    else this.#send(dump);
  }

  #send(dump: Dump): void {
    const { outbox } = this.#parts;
    const { key, target, posts, author, sending = randomUUID() } = dump;
    const [post] = posts;
    if (!post || !author) return;
    // The key is stored first. After a crash, a key that the outbox does not know means that nothing was sent.
    this.#save({ ...dump, sending, reason: undefined, notBefore: undefined });
    try {
      const draft = draftOfDump(dump, post, target.thread === undefined);
      if (dump.sending) outbox.retry(sending);
      else outbox.postForDump(sending, target, draft, { author: author.identity, dump: key });
    } catch (error) {
      this.#save({ ...dump, state: 'paused', reason: messageOf(error) });
    }
  }

  #takeFailure(dump: Dump, { entry: { key, status }, isTransient }: OutboxItem): void {
    const reason = 'reason' in status ? status.reason : undefined;
    const cooldown = status.state === 'refused' ? cooldownOf(status.reason) : undefined;
    const isUnconfirmed = status.state === 'unconfirmed';
    const delays = dump.delays + 1;
    const failed: Dump = { ...dump, sending: isUnconfirmed ? key : undefined, reason, delays };
    const waitMs = cooldown ? cooldown.waitSeconds * 1000 : backoffMs(delays, RETRIES);
    const mayPass = cooldown !== undefined || isUnconfirmed || (status.state === 'unsent' && isTransient);
    if (!isUnconfirmed) this.#parts.outbox.dismiss(key);
    if (dump.state === 'paused' && status.state === 'unsent') this.#save({ ...dump, sending: undefined });
    else if (!mayPass || delays > LIMITS.dumpDelays) this.#save({ ...failed, state: 'paused' });
    else
      this.#save({ ...failed, notBefore: Date.now() + waitMs, paceSeconds: cooldown?.paceSeconds ?? dump.paceSeconds });
  }

  #save(dump: Dump): void {
    const { store, events } = this.#parts;
    store.db.durably(() => store.dumps.save(dump));
    events.emit({ type: 'dump', dump });
  }
}
