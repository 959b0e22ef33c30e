import { Emitter } from './emitter';

/** Tracks unfinished work by kind, so that a caller can tell what is being waited for. */
export class Waits<Kind> {
  readonly changes = new Emitter<void>();
  readonly #open = new Set<{ kind: Kind }>();

  /** The kind of the unfinished work that began last. */
  get latest(): Kind | undefined {
    return [...this.#open].at(-1)?.kind;
  }

  async during<T>(kind: Kind, work: () => Promise<T>): Promise<T> {
    const wait = { kind };
    this.#open.add(wait);
    this.changes.emit();
    try {
      return await work();
    } finally {
      this.#open.delete(wait);
      this.changes.emit();
    }
  }
}
