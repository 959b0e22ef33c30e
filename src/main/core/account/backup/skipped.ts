import { counted } from '#shared/model/counted';
import { FiveleafError } from '#shared/model/errors';

/** Collects what a restore leaves out, so that one refused item does not stop the rest. */
export class SkippedItems {
  readonly #byKind = new Map<string, { count: number; reason: string }>();
  readonly #said: string[] = [];

  /** Returns `undefined` if the work is refused. Any other failure is thrown, and ends the restore. */
  attempt<T>(kind: string, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof FiveleafError)) throw error;
      this.note(kind, error.message);
      return undefined;
    }
  }

  note(kind: string, reason: string): void {
    const earlier = this.#byKind.get(kind);
    this.#byKind.set(kind, { count: (earlier?.count ?? 0) + 1, reason: earlier?.reason ?? reason });
  }

  say(sentence: string): void {
    this.#said.push(sentence);
  }

  sentences(): string[] {
    const counts = [...this.#byKind].map(
      ([kind, { count, reason }]) => `Left out ${counted(count, kind)}.${count > 1 ? ' For example:' : ''} ${reason}`,
    );
    return [...counts, ...this.#said];
  }
}
