import type { ApiEvent } from '#shared/api/events';
import { diskFaultOf } from '#shared/model/disk-faults';
import { isUnderway, type OutboxEntry, type OutboxStatus } from '#shared/model/outbox';
import { nowInSeconds } from '#common/async/deadlines';
import type { Emitter } from '#common/async/emitter';
import type { OutboxItem, OutboxStore } from '../store/outbox';

/** How long a hidden entry is kept, to stop its post from being sent twice or its file uploaded twice. */
const HIDDEN_SECONDS = 24 * 60 * 60;

/** The outbox's entries. Every change but progress is on disk before it is announced. */
export class OutboxLedger {
  readonly #store: OutboxStore;
  readonly #events: Emitter<ApiEvent>;
  readonly #items: Map<string, OutboxItem>;

  constructor(store: OutboxStore, events: Emitter<ApiEvent>) {
    this.#store = store;
    this.#events = events;
    this.#items = new Map(store.all().map((item) => [item.entry.key, item]));
  }

  get(key: string): OutboxItem | undefined {
    return this.#items.get(key);
  }

  /** Every entry, hidden ones included. */
  all(): OutboxItem[] {
    for (const item of this.#items.values()) if ((item.hiddenUntil ?? Infinity) < nowInSeconds()) this.forget(item);
    return [...this.#items.values()];
  }

  visible(): OutboxEntry[] {
    return this.all().flatMap(({ entry, hiddenUntil }) => (hiddenUntil === undefined ? [entry] : []));
  }

  setStatus(item: OutboxItem, status: OutboxStatus, also?: Pick<OutboxEntry, 'uploaded'>): void {
    const change = { entry: { ...item.entry, ...also, status }, hiddenUntil: undefined };
    try {
      this.save(item, change);
    } catch (error) {
      // An attempt must end even on a full disk. The stored entry stays underway, which a restart treats as failed.
      if (isUnderway(status) || !diskFaultOf(error)) throw error;
      this.#items.set(item.entry.key, Object.assign(item, change));
    }
    this.#events.emit({ type: 'outbox', entry: item.entry });
  }

  /** Announces progress without storing it. After a crash, every entry that was underway counts as failed anyway. */
  announce(item: OutboxItem, status: OutboxStatus): void {
    item.entry = { ...item.entry, status };
    this.#events.emit({ type: 'outbox', entry: item.entry });
  }

  save(item: OutboxItem, change: Partial<OutboxItem>): void {
    this.#store.save({ ...item, ...change });
    this.#items.set(item.entry.key, Object.assign(item, change));
  }

  hide(item: OutboxItem, change?: Partial<OutboxItem>): void {
    this.save(item, { ...change, hiddenUntil: nowInSeconds() + HIDDEN_SECONDS });
  }

  forget({ entry: { key } }: OutboxItem): void {
    this.#store.remove(key);
    this.#items.delete(key);
  }
}
