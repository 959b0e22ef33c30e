import { diskFaultOf } from '#shared/model/disk-faults';
import type { Params } from '#shared/api/methods';
import type { ThreadRef } from '#shared/model/refs';
import type { LibrarySort, SavedThread } from '#shared/model/saved';
import { threadState, type ThreadState } from '#shared/model/thread';
import type { Database } from './database';
import { heldOfId, NEED_OF_ATTACHMENT } from './media-needs';
import { SELECT_POSTS, postOfRow, type PostRow } from './post-rows';
import { levelAt } from './saved-threads';
import { findPhrases, parseQuery } from './search-terms';

interface SavedRow extends ThreadRef {
  opId: number;
  gone: number;
  archived: number;
  complete: number;
  media: number;
  note: string;
  savedAt: number;
  checkedAt: number | null;
  following: number;
  posts: number;
  files: number;
  missing: number;
  notShown: number;
  bytes: number;
}

export type IsUnreachable = (ref: ThreadRef) => boolean;

const SELECT_SAVED = `
  SELECT b.site, b.key AS board, t.key AS thread, t.gone, t.archived, t.replies_revision NOT NULL AS complete,
    (SELECT id FROM posts WHERE board_id = b.id AND key = t.key) AS opId,
    s.media, s.note, s.saved_at AS savedAt, s.following, s.posts, s.files, s.missing, s.not_shown AS notShown,
    t.bytes + s.media_bytes AS bytes,
    coalesce(s.checked_at, iif(s.imported, iif(b.read_at > s.saved_at, b.read_at, NULL), coalesce(b.read_at, s.saved_at))) AS checkedAt
  FROM saved_threads s JOIN threads t ON t.id = s.thread_id JOIN boards b ON b.id = t.board_id`;

const ORDERS: Record<LibrarySort, string> = {
  saved: 's.saved_at',
  bumped: 't.bumped_at',
  size: 't.bytes + s.media_bytes',
  posts: 's.posts',
};

function stateOf(row: SavedRow, isUnreachable: IsUnreachable): ThreadState {
  return threadState({ gone: row.gone === 1, archived: row.archived === 1 }, isUnreachable(row));
}

/** What the library shows of saved threads. Counts are stored, so a list costs nothing for each reply. */
export class SavedList {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  get(threadId: number, isUnreachable: IsUnreachable): SavedThread | undefined {
    this.#recount();
    const row = this.#db.get<SavedRow>(`${SELECT_SAVED} WHERE t.id = @threadId`, { threadId });
    return row && this.#toSaved(row, isUnreachable);
  }

  list(
    { board, state, words = '', sort = 'saved', limit }: Params<'archive.list'>,
    isUnreachable: IsUnreachable,
  ): { threads: SavedThread[]; total: number } {
    this.#recount();
    const phrases = parseQuery(words);
    const hasWords = ({ opId, note }: SavedRow): boolean => {
      const { subject, text } = this.#op(opId);
      return phrases.every(
        (phrase) => findPhrases(`${subject ?? ''} ${text} ${note}`, [{ ...phrase, isPrefix: true }]).length > 0,
      );
    };
    const rows = this.#db
      .all<SavedRow>(
        `${SELECT_SAVED} WHERE @site IS NULL OR (b.site, b.key) = (@site, @board) ORDER BY ${ORDERS[sort]} DESC, t.id DESC`,
        {
          site: board?.site ?? null,
          board: board?.board ?? null,
        },
      )
      .filter((row) => (!state || stateOf(row, isUnreachable) === state) && (phrases.length === 0 || hasWords(row)));
    return { threads: rows.slice(0, limit).map((row) => this.#toSaved(row, isUnreachable)), total: rows.length };
  }

  #op(id: number): SavedThread['op'] {
    return postOfRow(this.#db.one<PostRow>(`${SELECT_POSTS} WHERE p.id = @id`, { id }));
  }

  #toSaved(row: SavedRow, isUnreachable: IsUnreachable): SavedThread {
    const { site, board, thread, note, savedAt, posts, files, missing, notShown, bytes } = row;
    return {
      ref: { site, board, thread },
      op: this.#op(row.opId),
      state: stateOf(row, isUnreachable),
      media: levelAt(row.media),
      checkedAt: row.checkedAt ?? undefined,
      following: row.following === 1,
      complete: row.complete === 1,
      note,
      savedAt,
      posts,
      files,
      missing,
      notShown,
      bytes,
    };
  }

  /** Recounts stale threads. It runs only when the list is read, or each new file would recount its thread. */
  #recount(): void {
    try {
      this.#db.run(
        `UPDATE saved_threads AS s SET stale = 0, posts = (SELECT count(*) FROM posts WHERE thread_id = s.thread_id),
         (files, missing, not_shown, media_bytes) = (
           SELECT count(*) FILTER (WHERE held >= need), count(*) FILTER (WHERE held < need),
             count(*) FILTER (WHERE held >= need AND (download OR f.kind = 'opaque')),
             coalesce(sum(f.thumbnail_bytes + iif((need = 2 OR f.kind = 'opaque') AND f.has_original, f.bytes, 0)), 0)
           FROM (SELECT DISTINCT a.media_id, a.download, ${NEED_OF_ATTACHMENT} AS need, ${heldOfId('a.media_id')} AS held
             FROM posts p JOIN attachments a ON a.post_id = p.id WHERE p.thread_id = s.thread_id)
           LEFT JOIN media_ids m ON m.id = media_id LEFT JOIN media_files f ON f.hash = m.hash WHERE need > 0)
       WHERE stale`,
      );
    } catch (error) {
      // On a full disk the list is needed most, to delete from. Old counts will do.
      if (!diskFaultOf(error)) throw error;
    }
  }
}
