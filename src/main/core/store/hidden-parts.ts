import type { HideablePart } from '#shared/model/post';
import type { BoardRef } from '#shared/model/refs';
import { BOARD_ID } from './boards';
import type { Database } from './database';
import type { SearchIndex } from './search-index';

/** What the user has hidden of posts. Nothing is deleted, so it can be shown again. */
export class HiddenParts {
  readonly #db: Database;
  readonly #search: SearchIndex;

  constructor(db: Database, search: SearchIndex) {
    this.#db = db;
    this.#search = search;
  }

  set({ site, board }: BoardRef, post: string, part: HideablePart, hidden: boolean): void {
    this.#db.durably(() => {
      this.#db.run(
        hidden
          ? 'REPLACE INTO hidden_parts VALUES (@site, @board, @post, @part)'
          : 'DELETE FROM hidden_parts WHERE (site, board, post, part) = (@site, @board, @post, @part)',
        { site, board, post, part },
      );
      const indexed = this.#db.get<{ threadId: number }>(
        `DELETE FROM searchable WHERE post_id = (SELECT id FROM posts WHERE board_id = ${BOARD_ID} AND key = @post)
         RETURNING (SELECT thread_id FROM posts WHERE id = post_id) AS threadId`,
        { site, board, post },
      );
      if (indexed) this.#search.fill(indexed.threadId);
    });
  }
}
