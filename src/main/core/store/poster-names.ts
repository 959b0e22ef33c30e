import type { PosterName } from '#shared/model/poster-name';
import type { Database } from './database';

/** The name under which each identity posts on each board. */
export class PosterNames {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  all(): PosterName[] {
    return this.#db.all('SELECT identity, site, board, name FROM poster_names');
  }

  set({ identity, site, board, name }: PosterName): void {
    const key = { identity, site, board };
    if (name) this.#db.run('REPLACE INTO poster_names VALUES (@identity, @site, @board, @name)', { ...key, name });
    else this.#db.run('DELETE FROM poster_names WHERE identity = @identity AND site = @site AND board = @board', key);
  }
}
