import { Emitter } from './emitter';

/** Which of several kinds of work is being waited for. */
export class Waits<Kind> {
  readonly changes = new Emitter<void>();
  readonly #open = new Set<{ kind: Kind }>();

  /** The one that began last. */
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
