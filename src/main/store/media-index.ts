import { hash } from 'node:crypto';
import type { StoredMedia } from '#shared/model/post';
import type { BoardRef } from '#shared/model/refs';
import { BOARD_ID } from './boards';
import type { Database } from './database';

export interface MediaFile extends StoredMedia {
  /** SHA-256 in hex. */
  hash: string;
  extension: string;
}

interface MediaRow extends Omit<MediaFile, 'width' | 'height'> {
  width: number | null;
  height: number | null;
}

/** The page asks for media by this id, never by URL, so it cannot make the core fetch what no post links to. */
export function mediaIdOf(url: string): string {
  return hash('sha256', url, 'base64url').slice(0, 27);
}

/** Which media files are stored, and under which ids. */
export class MediaIndex {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  file(id: string): MediaFile | undefined {
    const row = this.#db.get<MediaRow>(
      'SELECT hash, kind, mime, extension, bytes, width, height FROM media_ids JOIN media_files USING (hash) WHERE id = @id',
      { id },
    );
    return row && { ...row, width: row.width ?? undefined, height: row.height ?? undefined };
  }

  /** The media link in a stored post that has this id. */
  url(id: string): string | undefined {
    const sql = `SELECT url FROM attachments WHERE media_id = @id AND kind != 'link' LIMIT 1`;
    return this.#db.get<{ url: string }>(sql, { id })?.url;
  }

  countLinks({ site, board }: BoardRef, id: string): number {
    const sql = `SELECT count(*) AS links FROM attachments a JOIN posts p ON p.id = a.post_id
      WHERE a.media_id = @id AND p.board_id = ${BOARD_ID}`;
    return this.#db.one<{ links: number }>(sql, { site, board, id }).links;
  }

  /** Forgets the files that the last post to link to them has let go of, unless a draft has them. Returns those. */
  takeUnneeded(): Pick<MediaFile, 'hash' | 'extension'>[] {
    return this.#db.transaction(() => {
      const unneeded = this.#db.all<Pick<MediaFile, 'hash' | 'extension'>>(
        `DELETE FROM media_files AS f WHERE hash IN (SELECT hash FROM released_media JOIN media_ids USING (id))
           AND NOT EXISTS (SELECT 1 FROM media_ids m WHERE m.hash = f.hash AND (
             EXISTS (SELECT 1 FROM attachments WHERE media_id = m.id)
             OR EXISTS (SELECT 1 FROM drafts WHERE instr(draft, m.id))
             OR EXISTS (SELECT 1 FROM outbox WHERE instr(entry, m.id))))
         RETURNING hash, extension`,
      );
      this.#db.run('DELETE FROM released_media WHERE true');
      return unneeded;
    });
  }

  /** Has the next `takeUnneeded` look at this file. */
  release(id: string): void {
    this.#db.run('INSERT INTO released_media VALUES (@id)', { id });
  }

  add(id: string, file: MediaFile): void {
    this.#db.transaction(() => {
      this.#db.run(
        `INSERT INTO media_files (hash, kind, mime, extension, bytes, width, height, stored_at)
         VALUES (@hash, @kind, @mime, @extension, @bytes, @width, @height, unixepoch()) ON CONFLICT DO NOTHING`,
        { ...file, width: file.width ?? null, height: file.height ?? null },
      );
      this.#db.run('REPLACE INTO media_ids (id, hash) VALUES (@id, @hash)', { id, hash: file.hash });
    });
  }
}
