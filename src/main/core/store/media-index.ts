import { hash } from 'node:crypto';
import type { BoardRef } from '#shared/model/refs';
import { BOARD_ID } from './boards';
import type { Database } from './database';
import { toFile, type MediaFile, type MediaRow, type PostedFile } from './media-file';
import { IS_IN_DRAFT, NEED_OF_FILE } from './media-needs';

export type { MediaFile };
export type FileName = Pick<MediaFile, 'hash' | 'extension'>;
/** A file to delete from the disk. */
export type DroppedFile = FileName & { keepsThumbnail: boolean };

/** A file's use is recorded at most this often, or every picture on a page would cost a write. */
const USE_GRAIN_SECONDS = 60;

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
    const row = this.#db.get<MediaRow>('SELECT * FROM media_ids JOIN media_files USING (hash) WHERE id = @id', { id });
    return row && toFile(row);
  }

  byHash(name: string): MediaFile | undefined {
    const row = this.#db.get<MediaRow>('SELECT * FROM media_files WHERE hash = @name', { name });
    return row && toFile(row);
  }

  /** The files that saved threads need, at least in part. */
  savedHashes(): string[] {
    return this.#db.all<{ hash: string }>('SELECT hash FROM media_files WHERE keep > 0').map((row) => row.hash);
  }

  idsOf(name: string): string[] {
    return this.#db.all<{ id: string }>('SELECT id FROM media_ids WHERE hash = @name', { name }).map(({ id }) => id);
  }

  /** What a stored post says about the file that has this id. */
  posted(id: string): PostedFile | undefined {
    const row = this.#db.get<{ file: string }>(
      `SELECT json_patch(coalesce(claims, '{}'), json_object('url', url, 'name', name, 'width', width, 'height', height,
         'download', json(iif(download, 'true', 'null')))) AS file
       FROM attachments WHERE media_id = @id AND (kind != 'link' OR download) ORDER BY claims IS NULL LIMIT 1`,
      { id },
    );
    return row && (JSON.parse(row.file) as PostedFile);
  }

  /** The sites of the stored posts that link to the media id, or the archives that supplied those links. */
  sitesOf(id: string): string[] {
    const sql = `SELECT DISTINCT coalesce(claims ->> '$.archiveCopy', site) AS site
      FROM attachments a JOIN posts p ON p.id = a.post_id JOIN boards b ON b.id = p.board_id WHERE media_id = @id`;
    return this.#db.all<{ site: string }>(sql, { id }).map(({ site }) => site);
  }

  countLinks({ site, board }: BoardRef, id: string): number {
    const sql = `SELECT count(*) AS links FROM attachments a JOIN posts p ON p.id = a.post_id
      WHERE a.media_id = @id AND p.board_id = ${BOARD_ID}`;
    return this.#db.one<{ links: number }>(sql, { site, board, id }).links;
  }

  noteUse(name: string): void {
    const sql = `UPDATE media_files SET used_at = unixepoch() WHERE hash = @name AND used_at < unixepoch() - ${USE_GRAIN_SECONDS}`;
    this.#db.run(sql, { name });
  }

  /** Forgets and returns the released files that no post and no draft links to any more. */
  takeUnneeded(): DroppedFile[] {
    // This runs at every change of a board, also when the disk is too full for any write.
    if (!this.#db.get('SELECT 1 FROM released_media')) return [];
    return this.#db.transaction(() => {
      const released = 'hash IN (SELECT hash FROM released_media JOIN media_ids USING (id))';
      this.#db.run(`UPDATE media_files AS f SET keep = ${NEED_OF_FILE} WHERE ${released}`);
      const unneeded = this.#db.all<FileName>(
        `DELETE FROM media_files AS f WHERE ${released} AND NOT ${IS_IN_DRAFT}
           AND NOT EXISTS (SELECT 1 FROM media_ids m JOIN attachments ON media_id = m.id WHERE m.hash = f.hash)
         RETURNING hash, extension`,
      );
      this.#db.run('DELETE FROM released_media WHERE true');
      return unneeded.map((file) => ({ ...file, keepsThumbnail: false }));
    });
  }

  /** Marks a file as perhaps unused. The next `takeUnneeded` drops it if nothing needs it. */
  release(id: string): void {
    this.#db.run('INSERT INTO released_media VALUES (@id)', { id });
  }

  /** Forgets as much of a file as no saved thread and no draft needs, which is worked out afresh. */
  takeUnsaved(name: string, sparingThumbnail = false): DroppedFile | undefined {
    return this.#db.transaction(() => {
      const file = this.#db.get<FileName & { keep: number; kind: string }>(
        `UPDATE media_files AS f SET keep = ${NEED_OF_FILE} WHERE hash = @name RETURNING hash, extension, keep, kind`,
        { name },
      );
      if (!file || file.keep === 2) return undefined;
      if (this.#db.get(`SELECT 1 FROM media_files f WHERE hash = @name AND ${IS_IN_DRAFT}`, { name })) return undefined;
      return this.forget(name, file.keep === 1 || (sparingThumbnail && file.kind === 'image'));
    });
  }

  /** The files that the thread links to. With `alone`, only those that no other thread does. */
  hashesOf(threadId: number, alone: boolean): string[] {
    const links = 'media_ids m JOIN attachments a ON a.media_id = m.id JOIN posts p ON p.id = a.post_id';
    const sql = `SELECT hash FROM (SELECT DISTINCT hash FROM ${links} WHERE p.thread_id = @threadId) f
      WHERE NOT (@alone AND EXISTS (SELECT 1 FROM ${links} WHERE m.hash = f.hash AND p.thread_id != @threadId))`;
    return this.#db.all<{ hash: string }>(sql, { threadId, alone: Number(alone) }).map((row) => row.hash);
  }

  /** Forgets a file, or only its original, even if a saved thread or a draft needs it. */
  forget(name: string, keepsThumbnail: boolean): DroppedFile | undefined {
    return this.#db.transaction(() => {
      this.#haveRecounted(name);
      const file = this.#db.get<FileName>(
        keepsThumbnail
          ? 'UPDATE media_files SET has_original = 0 WHERE hash = @name RETURNING hash, extension'
          : 'DELETE FROM media_files WHERE hash = @name RETURNING hash, extension',
        { name },
      );
      return file && { ...file, keepsThumbnail };
    });
  }

  add(id: string, file: MediaFile): void {
    const { hash: name, kind, mime, extension, bytes, thumbnailBytes } = file;
    this.#db.transaction(() => {
      const earlier = this.file(id)?.hash ?? name;
      this.#db.run(
        `UPDATE media_files SET (kind, mime, extension, width, height) = (@kind, @mime, @extension, @width, @height)
         WHERE hash = @name AND kind = 'opaque'`,
        { name, kind, mime, extension, width: file.width ?? null, height: file.height ?? null },
      );
      this.#db.run(
        `INSERT INTO media_files (hash, kind, mime, extension, bytes, width, height, used_at, has_original, thumbnail_hash,
           thumbnail_bytes, why_not_shown)
         VALUES (@name, @kind, @mime, @extension, @bytes, @width, @height, unixepoch(), @hasOriginal, @thumbnailHash,
           @thumbnailBytes, @whyNotShown)
         ON CONFLICT DO UPDATE SET used_at = unixepoch(), has_original = max(has_original, @hasOriginal),
           thumbnail_hash = @thumbnailHash, thumbnail_bytes = @thumbnailBytes,
           why_not_shown = iif(@kind = 'opaque', coalesce(@whyNotShown, why_not_shown), NULL)`,
        {
          name,
          kind,
          mime,
          extension,
          bytes,
          thumbnailBytes,
          width: file.width ?? null,
          height: file.height ?? null,
          hasOriginal: Number(!file.thumbnailOnly),
          thumbnailHash: file.thumbnailHash ?? null,
          whyNotShown: file.whyNotShown ?? null,
        },
      );
      this.#db.run('REPLACE INTO media_ids (id, hash, unproven, differs) VALUES (@id, @name, @unproven, @differs)', {
        id,
        name,
        unproven: Number(file.unproven === true),
        differs: file.differs ?? null,
      });
      this.#db.run(`UPDATE media_files AS f SET keep = ${NEED_OF_FILE} WHERE hash IN (@name, @earlier)`, {
        name,
        earlier,
      });
      this.#haveRecounted(name);
      if (!file.thumbnailOnly)
        this.#db.run('DELETE FROM downloads WHERE media_id IN (SELECT id FROM media_ids WHERE hash = @name)', { name });
    });
  }

  /** Records that the site has no better copy of an imported file that differs from its post. */
  noteSiteDiffers(id: string): void {
    this.#db.run(`UPDATE media_ids SET differs = 'site' WHERE id = @id AND differs NOT NULL`, { id });
  }

  /** Makes the media id `alias` refer to the same stored or blocked file as `id`. */
  addAlias(id: string, alias: string): void {
    const ids = { id, alias };
    this.#db.run(
      'INSERT OR IGNORE INTO media_ids (id, hash, unproven, differs) SELECT @alias, hash, unproven, differs FROM media_ids WHERE id = @id',
      ids,
    );
    this.#db.run('INSERT OR IGNORE INTO blocked_media SELECT @alias, hash FROM blocked_media WHERE id = @id', ids);
  }

  isBlocked(idOrHash: string): boolean {
    return (
      this.#db.get('SELECT 1 FROM blocked_media WHERE id = @idOrHash OR hash = @idOrHash', { idOrHash }) !== undefined
    );
  }

  hasBlocked(): boolean {
    return this.#db.get('SELECT 1 FROM blocked_media') !== undefined;
  }

  /** Blocks the hash, with this id and any other that it is stored under. */
  block(id: string, name: string): DroppedFile | undefined {
    return this.#db.durably(() => {
      for (const each of new Set([id, ...this.idsOf(name)])) {
        this.#db.run('REPLACE INTO blocked_media VALUES (@each, @name)', { each, name });
        this.#db.run('DELETE FROM downloads WHERE media_id = @each', { each });
        this.#haveRecountedFor('@each', { each });
      }
      return this.forget(name, false);
    });
  }

  #haveRecounted(name: string): void {
    this.#haveRecountedFor('SELECT id FROM media_ids WHERE hash = @name', { name });
  }

  #haveRecountedFor(ids: string, bindings: Record<string, string>): void {
    this.#db.run(
      `UPDATE saved_threads SET stale = 1 WHERE thread_id IN (
         SELECT thread_id FROM attachments a JOIN posts p ON p.id = a.post_id WHERE a.media_id IN (${ids}))`,
      bindings,
    );
  }
}
