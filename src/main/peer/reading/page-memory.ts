import { hash } from 'node:crypto';
import { verifyEntry, type BadEntry, type BoardKeys, type Entry } from '../wire/entry';
import type { FetchedPage } from './board-source';

interface Contents {
  pages: Map<string, FetchedPage>;
  /** By a hash of the entry's JSON, and of what it was verified against. */
  entries: Map<string, Entry | BadEntry>;
}

const empty = (): Contents => ({ pages: new Map(), entries: new Map() });

/** The pages and entries of one list as it was last read, so that the next read handles only those that have changed. */
export class PageMemory {
  #earlier = empty();
  #current = empty();
  readonly #hashes = new WeakMap<object, string>();

  /** Forgets all that the last read did not meet. */
  beginRead(): void {
    [this.#earlier, this.#current] = [this.#current, empty()];
  }

  endRead(): void {
    this.#earlier = empty();
  }

  async page(cid: string, maxBytes: number, fetch: () => Promise<FetchedPage>): Promise<FetchedPage> {
    const known = this.#earlier.pages.get(cid);
    const page = known && known.bytes <= maxBytes ? known : await fetch();
    this.#current.pages.set(cid, page);
    return page;
  }

  async entry(json: unknown, board: BoardKeys, mayBeRebuilt: boolean): Promise<Entry | BadEntry> {
    const content = this.#hashOf(json);
    if (content === undefined) return verifyEntry(json, board, mayBeRebuilt);
    const key = [content, mayBeRebuilt, board.key, board.signer, board.name].join();
    const entry = this.#earlier.entries.get(key) ?? (await verifyEntry(json, board, mayBeRebuilt));
    this.#current.entries.set(key, entry);
    return entry;
  }

  #hashOf(json: unknown): string | undefined {
    if (typeof json !== 'object' || json === null) return undefined;
    try {
      const content = this.#hashes.get(json) ?? hash('sha256', JSON.stringify(json), 'base64');
      this.#hashes.set(json, content);
      return content;
    } catch {
      // It is nested too deeply, which verifying reports.
      return undefined;
    }
  }
}
