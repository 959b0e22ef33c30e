import { addressOfPublicKey } from '../../wire/signature';
import type { BoardTables } from '../internals';
import { unpaddedKeyOf } from '../patched/author-key';
import type { PostScope, ScannedPost } from '../stored-types';
import { SUBTREE } from './set-aside';

// A board's posts with their real authors and their states, for staff and for the brakes.

const BATCH = 200;

/** SQL for the latest value that a moderator has given to a field of the post `cid`. */
function markOf(name: string, cid: string = 'c.cid'): string {
  return `(SELECT commentModeration ->> '$.${name}' FROM commentModerations
    WHERE commentCid = ${cid} AND commentModeration ->> '$.${name}' NOT NULL ORDER BY rowid DESC LIMIT 1)`;
}

const isDeleted = (cid: string): string => `EXISTS (SELECT 1 FROM commentEdits WHERE commentCid = ${cid} AND deleted)`;

/** SQL for whether readers see the post `c`. */
export const IS_SHOWN = `(c.pendingApproval IS NOT 1 AND ${markOf('removed')} IS NOT 1 AND ${markOf('approved')} IS NOT 0
  AND NOT ${isDeleted('c.cid')} AND ${markOf('removed', 'c.postCid')} IS NOT 1 AND NOT ${isDeleted('c.postCid')})`;
/** SQL for whether the post `c` is by a poster, under any alias. It takes the values of `posterValues`. */
export const IS_BY_POSTER = `c.cid IN (SELECT cid FROM comments WHERE authorSignerAddress = @poster
  UNION ALL SELECT commentCid FROM pseudonymityAliases WHERE rtrim(originalAuthorPublicKey, '=') = @key)`;

export function posterValues(poster: string): { poster: string; key: string } {
  return { poster, key: unpaddedKeyOf(poster) };
}

const POSTS = `SELECT c.rowid AS position, c.cid AS id, c.postCid AS thread, c.number, c.timestamp, c.insertedAt AS takenAt,
    c.authorSignerAddress AS signer, a.originalAuthorPublicKey AS key, ${IS_SHOWN} AS isShown,
    CASE WHEN c.pendingApproval = 1 THEN 'queued' WHEN ${markOf('approved')} = 0 THEN 'rejected'
      WHEN ${markOf('removed')} THEN 'removed' WHEN ${isDeleted('c.cid')} THEN 'deleted'
      WHEN ${markOf('archived')} THEN 'archived' END AS state
  FROM comments c LEFT JOIN pseudonymityAliases a ON a.commentCid = c.cid`;

const LISTS = {
  all: 'true',
  queue: 'c.pendingApproval = 1',
  reported: 'c.cid IN (SELECT cid FROM fiveleaf_reports)',
  /** The posts that have ever been removed or rejected, of which some have been restored. */
  moderated: `EXISTS (SELECT 1 FROM commentModerations WHERE commentCid = c.cid)`,
};

interface Row extends Pick<ScannedPost, 'position' | 'id' | 'thread' | 'timestamp' | 'takenAt'> {
  number: number | null;
  state: ScannedPost['state'] | null;
  signer: string;
  key: string | null;
  isShown: number;
}

function toPost({ signer, key, number, state, isShown, ...row }: Row): ScannedPost {
  const poster = key === null ? signer : addressOfPublicKey(key);
  return { ...row, poster, number: number ?? undefined, state: state ?? undefined, isShown: isShown === 1 };
}

function conditionOf(scope: PostScope): [string, object] {
  if (typeof scope === 'string') return [LISTS[scope], {}];
  if ('poster' in scope) return [IS_BY_POSTER, posterValues(scope.poster)];
  return [`c.cid IN (${SUBTREE.replace('?', '@under')})`, scope];
}

/** The newest first, or the oldest in the queue, from past the position `from`. It reads in batches, so it may be paused. */
export function* scanPosts({ _db: db }: BoardTables, scope: PostScope, from?: number): Generator<ScannedPost> {
  const [condition, values] = conditionOf(scope);
  const [past, order, start] = scope === 'queue' ? ['>', 'ASC', 0] : ['<', 'DESC', Number.MAX_SAFE_INTEGER];
  const sql = `${POSTS} WHERE ${condition} AND c.rowid ${past} @position ORDER BY c.rowid ${order} LIMIT ${BATCH}`;
  for (let position: number | undefined = from ?? start; position !== undefined;) {
    const rows: Row[] = db.prepare<[object], Row>(sql).all({ ...values, position });
    yield* rows.map(toPost);
    position = rows.length === BATCH ? rows.at(-1)?.position : undefined;
  }
}

export function findPost({ _db: db }: BoardTables, idOrNumber: string | number): ScannedPost | undefined {
  const sql = `${POSTS} WHERE c.${typeof idOrNumber === 'number' ? 'number' : 'cid'} = ?`;
  const row = db.prepare<[string | number], Row>(sql).get(idOrNumber);
  return row && toPost(row);
}

export interface Words {
  subject: string | null;
  name: string | null;
  /** After the author's latest edit. */
  text: string | null;
  link: string | null;
}

export function wordsOf({ _db: db }: BoardTables, cid: string): Words | undefined {
  const sql = `SELECT title AS subject, author ->> '$.displayName' AS name, link, coalesce(
      (SELECT content FROM commentEdits WHERE commentCid = cid AND content NOT NULL ORDER BY rowid DESC LIMIT 1), content) AS text
    FROM comments WHERE cid = ?`;
  return db.prepare<[string], Words>(sql).get(cid);
}

/** The threads that take up the board's capacity. */
export function countLiveThreads({ _db: db }: BoardTables): number {
  const sql = `SELECT count(*) FROM comments c
    WHERE parentCid IS NULL AND ${markOf('archived')} IS NOT 1 AND ${markOf('pinned')} IS NOT 1 AND ${IS_SHOWN}`;
  return db.prepare<[], number>(sql).pluck().get() ?? 0;
}

export function countEdits({ _db: db }: BoardTables, cid: string): number {
  return db.prepare<[string], number>('SELECT count(*) FROM commentEdits WHERE commentCid = ?').pluck().get(cid) ?? 0;
}
