import { PendingCalls } from '#shared/api/calls';
import type { ManagerEvent } from '#common/peer-protocol';

/** The manager's messages to the core about saved and cached threads: save before a purge, and note a purge. */
export class LibraryLink {
  readonly #emit: (event: ManagerEvent) => void;
  readonly #calls = new PendingCalls();

  constructor(emit: (event: ManagerEvent) => void) {
    this.#emit = emit;
  }

  save(board: string, thread: string): Promise<void> {
    return this.#calls.start((request) => this.#emit({ type: 'save-wanted', request, board, thread }));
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
