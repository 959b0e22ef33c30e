import type { BoardRef } from '#shared/model/refs';
import { nowInSeconds } from '#common/async/deadlines';
import type { Database } from './database';

/** The names, numbers and dates that the API has handed out. Each name and number is given once, and for good. */
export class ApiLedger {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** The board that has this name or alias, with its name. */
  boardNamed(name: string): (BoardRef & { name: string }) | undefined {
    return this.#db.get('SELECT name, site, board FROM api_boards WHERE name = @name OR alias = @name', { name });
  }

  /** A board's name in the API. A board with no name yet gets the first free one of `wishes`. */
  nameOf({ site, board }: BoardRef, wishes: () => string[]): string {
    const known = this.#db.get<{ name: string }>('SELECT name FROM api_boards WHERE (site, board) = (@site, @board)', {
      site,
      board,
    });
    if (known) return known.name;
    const name = wishes().find((each) => !this.boardNamed(each));
    if (name === undefined) throw new Error(`No name is free for the board ${board}.`);
    const sql = 'INSERT INTO api_boards (name, site, board) VALUES (@name, @site, @board)';
    this.#db.durably(() => this.#db.run(sql, { name, site, board }));
    return name;
  }

  /** A named board's alias. A board with none yet gets the first free one of `wishes`, if there is any. */
  aliasOf(name: string, wishes: () => string[]): string | undefined {
    const known = this.#db.one<{ alias: string | null }>('SELECT alias FROM api_boards WHERE name = @name', { name });
    if (known.alias !== null) return known.alias;
    const alias = wishes().find((each) => !this.boardNamed(each));
    if (alias === undefined) return undefined;
    this.#db.durably(() => this.#db.run('UPDATE api_boards SET alias = @alias WHERE name = @name', { name, alias }));
    return alias;
  }

  fileAt(name: string, tim: number): { post: string; mediaId: string } | undefined {
    const sql = 'SELECT post, media_id AS mediaId FROM api_files WHERE (board_name, tim) = (@name, @tim)';
    return this.#db.get(sql, { name, tim });
  }

  /** A file with no `tim` yet gets the first free one from `wish` on. */
  timOf(name: string, post: string, mediaId: string, wish: () => number): number {
    const file = { name, post, mediaId };
    const sql = 'SELECT tim FROM api_files WHERE (board_name, post, media_id) = (@name, @post, @mediaId)';
    const known = this.#db.get<{ tim: number }>(sql, file);
    if (known) return known.tim;
    let tim = wish();
    while (this.fileAt(name, tim)) tim++;
    this.#db.run('INSERT INTO api_files VALUES (@name, @tim, @post, @mediaId)', { ...file, tim });
    return tim;
  }

  /** Unix seconds of when this version was first served. A new version is always later, even within one second. */
  modified(resource: string, version: string): number {
    const last = this.#db.get<{ version: string; modified: number }>(
      'SELECT version, modified FROM api_dates WHERE resource = @resource',
      { resource },
    );
    if (last?.version === version) return last.modified;
    const modified = Math.max(nowInSeconds(), (last?.modified ?? 0) + 1);
    this.#db.run('REPLACE INTO api_dates VALUES (@resource, @version, @modified)', { resource, version, modified });
    return modified;
  }
}
