import { LRUCache } from 'lru-cache';
import { boardOf, FIVECHAN, type BoardRef } from '#shared/model/refs';
import { ApiLedger } from '../../store/api-ledger';
import { boardNames } from './board-names';
import { FileDigests } from './file-digests';
import type { ApiParts } from './parts';
import { ServedBoard, type BoardParts } from './served-board';

/** How many threads' posts are cached, since each picture of a page asks for its thread again. */
const CACHED_THREADS = 8;

/** The boards that have saved threads, by their names in paths. */
export class ServedLibrary {
  readonly parts: BoardParts;
  readonly #boards = new Map<string, ServedBoard>();

  constructor(parts: ApiParts) {
    const ledger = new ApiLedger(parts.store.db);
    this.parts = {
      ...parts,
      ledger,
      digests: new FileDigests(parts.files.decoder),
      recentPosts: new LRUCache({ max: CACHED_THREADS }),
    };
  }

  boards(): { board: ServedBoard; alias?: string }[] {
    const { store, ledger } = this.parts;
    return store.savedBoards
      .list()
      .filter(({ threads }) => threads > 0)
      .map(({ title, ...saved }) => {
        const ref = boardOf(saved);
        const code = ref.site === FIVECHAN ? store.directory.codeOf(ref.board) : undefined;
        const { name, alias } = boardNames(ledger, ref, code, title);
        return { board: this.#served(name, ref), alias };
      });
  }

  /** The board that has this name or alias. */
  board(name: string): ServedBoard | undefined {
    const known = this.parts.ledger.boardNamed(name);
    if (known) return this.#served(known.name, boardOf(known));
    // Listing the boards assigns their names, and a client may ask for a name before that has happened.
    return this.boards().find(({ board, alias }) => board.name === name || alias === name)?.board;
  }

  #served(name: string, ref: BoardRef): ServedBoard {
    const board = this.#boards.get(name) ?? new ServedBoard(this.parts, name, ref);
    this.#boards.set(name, board);
    return board;
  }
}
