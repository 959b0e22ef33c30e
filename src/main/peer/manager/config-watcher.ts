import { watch, type FSWatcher } from 'node:fs';
import path from 'node:path';
import { listBoardFolders } from '#common/manager-files/config';
import { boardsFolder } from '#common/manager-files/locations';

const DEBOUNCE_MS = 200;
/** Some file systems, network shares and Docker's mounts among them, report no changes. */
const POLL_MS = 5_000;

/** Says when a config folder may have changed. What the managers themselves write does not count. */
export class ConfigWatcher {
  readonly #folder: string;
  readonly #onChange: () => void;
  readonly #poller: NodeJS.Timeout;
  #watchers: FSWatcher[] = [];
  #debounce: NodeJS.Timeout | undefined;

  constructor(folder: string, onChange: () => void) {
    this.#folder = folder;
    this.#onChange = onChange;
    this.#poller = setInterval(onChange, POLL_MS).unref();
  }

  /** Call this before each reading of the folder, so that new board folders are watched too. */
  rearm(): void {
    const boards = boardsFolder(this.#folder);
    const before = this.#watchers;
    this.#watchers = [
      this.#watch(this.#folder, /^(global\.json|boards)$/),
      this.#watch(boards, /^/),
      ...listBoardFolders(this.#folder).map((name) => this.#watch(path.join(boards, name), /^config\.json$/)),
    ].flat();
    for (const watcher of before) watcher.close();
  }

  close(): void {
    clearInterval(this.#poller);
    clearTimeout(this.#debounce);
    for (const watcher of this.#watchers) watcher.close();
  }

  #watch(folder: string, names: RegExp): FSWatcher[] {
    try {
      const watcher = watch(folder, (_, name) => {
        if (name !== null && !names.test(name)) return;
        clearTimeout(this.#debounce);
        this.#debounce = setTimeout(this.#onChange, DEBOUNCE_MS);
      });
      return [watcher.on('error', () => watcher.close())];
    } catch {
      // The folder does not exist yet. Its parent's watcher, or the poll, notices when it is made.
      return [];
    }
  }
}
