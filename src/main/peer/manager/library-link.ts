import { PendingCalls } from '#shared/api/calls';
import type { ManagerEvent } from '#common/peer-protocol';

/** The manager's messages to the core about saved and cached threads: save before a purge, and note a purge. */
export class LibraryLink {
  readonly #emit: (event: ManagerEvent) => void;
  readonly #calls = new PendingCalls();
  readonly #saving = new Map<string, Promise<void>>();

  constructor(emit: (event: ManagerEvent) => void) {
    this.#emit = emit;
  }

  /** A batch's purges in one thread share one save. With `mayBeGone`, a thread that is not found is no failure. */
  save(board: string, thread: string, mayBeGone: boolean): Promise<void> {
    const saving =
      this.#saving.get(thread) ??
      this.#calls
        .start<void>((request) => this.#emit({ type: 'save-wanted', request, board, thread, mayBeGone }))
        .finally(() => this.#saving.delete(thread));
    this.#saving.set(thread, saving);
    return saving;
  }

  answer(id: number, failure: string | undefined): void {
    const message = `It could not be saved first: ${failure}`;
    this.#calls.settle(failure === undefined ? { id, result: null } : { id, error: { code: 'unreachable', message } });
  }

  notePurged(board: string, postId: string): void {
    this.#emit({ type: 'purged', board, postId });
  }

  close(): void {
    this.#calls.failAll(new Error('Fiveleaf stopped before it was saved.'));
  }
}
