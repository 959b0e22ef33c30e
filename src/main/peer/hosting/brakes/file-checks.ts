import { PendingCalls } from '#shared/api/calls';
import { LIMITS } from '#shared/model/limits';
import { withDeadline } from '#common/async/deadlines';
import type { FileCheck, FileCheckEvent } from '#common/peer-protocol';

/** Asks the core about posted files. It has the user's blocked files, and knows which hosts it may fetch from. */
export class FileChecks {
  readonly #emit: (event: FileCheckEvent) => void;
  readonly #calls = new PendingCalls();

  constructor(emit: (event: FileCheckEvent) => void) {
    this.#emit = emit;
  }

  /** Gives nothing if the core is slow to answer. */
  check(url: string, wantsHash: boolean): Promise<FileCheck> {
    const ask = (): Promise<FileCheck> =>
      this.#calls.start((request) => this.#emit({ type: 'file-check', request, url, wantsHash }));
    return withDeadline(LIMITS.fileCheckSeconds + 1, () => new Error('late'), ask).catch(() => ({}));
  }

  answer(id: number, result: FileCheck): void {
    this.#calls.settle({ id, result });
  }
}
