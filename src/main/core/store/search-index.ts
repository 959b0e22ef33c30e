import { crosspostedText } from '#shared/markup/crossposts';
import type { BoardRef } from '#shared/model/refs';
import { BOARD_ID } from './boards';
import type { Database } from './database';
import { SELECT_POSTS, toFound, postOfRow, type FoundPost, type PostRow } from './post-rows';
import { termsOf, type Phrase } from './search-terms';

const IDS_PER_SECOND = 2 ** 20;
const LAST_SECOND = 2 ** 32;

export interface SearchRange {
  board?: BoardRef;
  since?: number;
  until?: number;
  before?: number;
  limit: number;
}

function firstIdAt(seconds: number): number {
  return Math.min(Math.max(seconds, 0), LAST_SECOND) * IDS_PER_SECOND;
}

/** Builds an FTS5 query. Terms hold no quotation marks, so none can break out of its string. */
function toMatch(phrases: readonly Phrase[]): string {
  return `terms : (${phrases.map(({ terms, isPrefix }) => `"${terms.join(' ')}"${isPrefix ? ' *' : ''}`).join(' AND ')})`;
}

/** The full-text index of saved posts, without what the user has hidden. */
export class SearchIndex {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Indexes the thread's posts that are not indexed yet, and returns their count. */
  fill(threadId: number): number {
    const rows = this.#db.all<PostRow>(
      `${SELECT_POSTS} WHERE p.thread_id = @threadId AND p.id NOT IN (SELECT post_id FROM searchable) ORDER BY p.timestamp, p.number`,
      { threadId },
    );
    const entries = rows.map((row) => {
      const first = firstIdAt(row.timestamp);
      const { id } = this.#db.one<{ id: number }>(
        `INSERT INTO searchable (id, post_id)
         SELECT coalesce(max(id) + 1, @first), @postId FROM searchable WHERE id >= @first AND id < @first + ${IDS_PER_SECOND}
         RETURNING id`,
        { first, postId: row.id },
      );
      return { id, row };
    });
    // The FTS5 inserts run together, since FTS5 flushes its buffer whenever another kind of statement comes between.
    for (const { id, row } of entries) {
      const post = postOfRow(row);
      const { subject, name, text, files } = post;
      const earlier = post.edited?.earlier.map((each) => each.text) ?? [];
      const terms = termsOf(
        [
          subject,
          name,
          text,
          ...earlier,
          ...crosspostedText(post),
          ...files.flatMap((file) => [file.name, file.alt]),
        ].join(' '),
      ).map((term) => term.text);
      this.#db.run('INSERT INTO search (rowid, terms, board) VALUES (CAST(@id AS INTEGER), @terms, @board)', {
        id,
        terms: terms.join(' '),
        board: `b${row.board_id}`,
      });
    }
    return rows.length;
  }

  removeThread(threadId: number): void {
    this.#db.run('DELETE FROM searchable WHERE post_id IN (SELECT id FROM posts WHERE thread_id = @threadId)', {
      threadId,
    });
  }

  /** Empties the index if it is damaged, for `fill` to make it again. Returns whether it was. */
  clearIfDamaged(): boolean {
    try {
      this.#db.run(`INSERT INTO search (search) VALUES ('integrity-check')`);
      return false;
    } catch {
      this.#db.transaction(() => {
        this.#db.run(`INSERT INTO search (search) VALUES ('delete-all')`);
        this.#db.run('DELETE FROM searchable WHERE true');
      });
      return true;
    }
  }

  /** The saved posts that have all the phrases, newest first. */
  find(
    phrases: readonly Phrase[],
    { board, since, until, before, limit }: SearchRange,
  ): (FoundPost & { id: number })[] {
    if (phrases.length === 0) return [];
    const boardId = board && this.#db.one<{ id: number | null }>(`SELECT ${BOARD_ID} AS id`, { ...board }).id;
    const matches = this.#db.all<{ id: number }>(
      `SELECT rowid AS id FROM search WHERE search MATCH @match
         AND rowid >= CAST(@from AS INTEGER) AND rowid < CAST(@to AS INTEGER) ORDER BY rowid DESC LIMIT @limit`,
      {
        match: toMatch(phrases) + (board ? ` AND board : b${boardId ?? 0}` : ''),
        from: firstIdAt(since ?? 0),
        to: Math.min(firstIdAt(until ?? LAST_SECOND) + IDS_PER_SECOND, before ?? Infinity),
        limit,
      },
    );
    return matches.flatMap(({ id }) =>
      this.#posts('p.id = (SELECT post_id FROM searchable WHERE id = @value)', id).map((found) => ({ ...found, id })),
    );
  }

  /** The saved posts with this number, on any board. */
  numbered(number: number): FoundPost[] {
    return this.#posts(
      'p.board_id IN (SELECT id FROM boards) AND p.number = @value AND t.id IN (SELECT thread_id FROM saved_threads)',
      number,
    );
  }

  #posts(condition: string, value: number): FoundPost[] {
    return this.#db.all<PostRow>(`${SELECT_POSTS} WHERE ${condition}`, { value }).map(toFound);
  }
}
