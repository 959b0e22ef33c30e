import type { SiteConfig } from '#shared/model/site';
import type { Database } from './database';

export interface StoredSite {
  config: SiteConfig;
  added: boolean;
}

export interface PastRequest {
  /** When the request was made, in Unix milliseconds. */
  askedAt: number;
  /** A note about the answer, present once the answer has been stored. */
  stored?: string;
}

const REMEMBERED_MS = 24 * 3600 * 1000;

/** The other imageboards, and when each of their documents was last asked for. */
export class SiteStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  all(): StoredSite[] {
    return this.#db
      .all<{ config: string; added: number }>('SELECT config, added FROM sites ORDER BY id')
      .map(({ config, added }) => ({ config: JSON.parse(config) as SiteConfig, added: added === 1 }));
  }

  added(): SiteConfig[] {
    return this.all().flatMap(({ config, added }) => (added ? config : []));
  }

  save({ config, added }: StoredSite): void {
    this.#db.durably(() => {
      this.#db.run('REPLACE INTO sites VALUES (@id, @config, @added)', {
        id: config.id,
        config: JSON.stringify(config),
        added: Number(added),
      });
      // The site's addresses may have changed, and with them the links to its files, so read everything again.
      this.#db.run('UPDATE site_requests SET stored = NULL WHERE site = @id', { id: config.id });
      this.#db.run(
        `UPDATE threads SET replies_revision = '' WHERE replies_revision NOT NULL AND NOT gone AND NOT archived
           AND board_id IN (SELECT id FROM boards WHERE site = @id)`,
        { id: config.id },
      );
    });
  }

  /** Stores a config that differs only in its pace, which leaves what has been read valid. */
  savePace(config: SiteConfig): void {
    const sql = 'UPDATE sites SET config = @config WHERE id = @id';
    this.#db.durably(() => this.#db.run(sql, { id: config.id, config: JSON.stringify(config) }));
  }

  lastRequest(site: string, path: string): PastRequest | undefined {
    const sql =
      'SELECT asked_at AS askedAt, stored FROM site_requests WHERE site = @site AND path = @path AND asked_at <= @now';
    const row = this.#db.get<{ askedAt: number; stored: string | null }>(sql, { site, path, now: Date.now() });
    return row && { askedAt: row.askedAt, stored: row.stored ?? undefined };
  }

  /** When the last request to the site was made. A time in the future, after the clock was set back, counts as now. */
  lastAskedAt(site: string): number {
    const sql = 'SELECT min(coalesce(max(asked_at), 0), @now) AS at FROM site_requests WHERE site = @site';
    return this.#db.one<{ at: number }>(sql, { site, now: Date.now() }).at;
  }

  noteRequest(site: string, path: string, { askedAt, stored }: PastRequest): void {
    this.#db.run('REPLACE INTO site_requests VALUES (@site, @path, @askedAt, @stored)', {
      site,
      path,
      askedAt,
      stored: stored ?? null,
    });
  }

  /** Deletes requests older than a day, which are of no use and show what the user has read. */
  forgetOldRequests(): void {
    this.#db.run('DELETE FROM site_requests WHERE asked_at < @before', { before: Date.now() - REMEMBERED_MS });
  }
}
