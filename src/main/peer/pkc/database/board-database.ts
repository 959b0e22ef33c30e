import Sqlite from 'better-sqlite3';
import { z } from 'zod';
import { addressOfPublicKey } from '../../wire/signature';
import type { BoardDatabase, StoredPost, StoredThread } from '../stored-types';
import type { BoardTables } from '../internals';
import { boardFile } from './board-file';
import { allFiles } from './pages-table';
import { entryText } from './updates-table';

interface PostRow {
  cid: string;
  parentCid: string | null;
  number: number | null;
  timestamp: number;
  author: string;
  pendingApproval: number | null;
  deleted: number | null;
  title: string | null;
  content: string | null;
  link: string | null;
}

type ModeratorFlags = Pick<StoredPost, 'pinned' | 'archived' | 'removed' | 'approved' | 'archivedBy' | 'reason'>;

const POSTS = `
  SELECT c.cid, c.parentCid, c.number, c.timestamp, c.pendingApproval, c.title, c.link, c.content,
    coalesce(a.originalAuthorPublicKey, c.authorSignerAddress) AS author,
    EXISTS (SELECT 1 FROM commentEdits WHERE commentCid = c.cid AND deleted) AS deleted
  FROM comments c LEFT JOIN pseudonymityAliases a ON a.commentCid = c.cid WHERE c.postCid = ?`;
const MODERATIONS = `SELECT commentCid, commentModeration, modSignerAddress FROM comments CROSS JOIN commentModerations ON commentCid = cid
  WHERE postCid = ? ORDER BY commentModerations.rowid`;
const PLACE = 'SELECT at, number FROM fiveleaf_places WHERE cid = ?';
const THREADS = 'SELECT cid FROM comments WHERE parentCid IS NULL';
const IPFS_LINKS = `SELECT cid, link FROM comments
  WHERE rowid IN (SELECT rowid FROM comments WHERE link LIKE '%/ipfs/%') ORDER BY rowid DESC`;
const LAST_POSTED_AT = `SELECT max(insertedAt) FROM comments WHERE (depth > 0) = @isReply AND insertedAt <= @latest
  AND (authorSignerAddress = @address
    OR cid IN (SELECT commentCid FROM pseudonymityAliases WHERE rtrim(originalAuthorPublicKey, '=') = @key))`;

const linksSchema = z.array(z.object({ cid: z.string(), link: z.string() }));

export function readThread({ _db: db }: Pick<BoardTables, '_db'>, thread: string): StoredThread | undefined {
  const flags = new Map<string, ModeratorFlags>();
  for (const [cid, json, archivedBy] of db.prepare<[string], [string, string, string]>(MODERATIONS).raw().all(thread)) {
    const { reason, ...given } = JSON.parse(json) as ModeratorFlags;
    flags.set(cid, { ...flags.get(cid), ...given, ...(given.archived && { archivedBy, reason }) });
  }

  const toPost = (row: PostRow): StoredPost => {
    const { pinned, archived, removed, approved } = flags.get(row.cid) ?? {};
    return {
      id: row.cid,
      parent: row.parentCid ?? undefined,
      number: row.number ?? undefined,
      timestamp: row.timestamp,
      author: row.author,
      subject: row.title ?? undefined,
      text: row.content ?? undefined,
      link: row.link ?? undefined,
      pinned,
      archived,
      removed,
      approved,
      pendingApproval: Boolean(row.pendingApproval),
      deleted: row.deleted === 1,
    };
  };
  const posts = db.prepare<[string], PostRow>(POSTS).all(thread).map(toPost);
  const op = posts.find(({ id }) => id === thread);
  if (!op) return undefined;
  const { archivedBy, reason } = (op.archived && flags.get(thread)) || {};
  const place = db.prepare<[string], [number, number]>(PLACE).raw().get(thread);
  return { op: { ...op, archivedBy, reason, place }, replies: posts.filter((post) => post !== op) };
}

type Read = <T>(query: (db: Sqlite.Database) => T) => T;

function reading(folder: string, address: string): Read {
  return (query) => {
    const db = new Sqlite(boardFile(folder, address), { readonly: true });
    try {
      return query(db);
    } finally {
      db.close();
    }
  };
}

/** Works whether or not the board runs. Without `running`, or when that gives nothing, a read opens the file anew. */
export function boardDatabase(folder: string, address: string, running?: () => BoardTables | undefined): BoardDatabase {
  const read: Read = (query) => {
    const db = running?.()?._db;
    return db?.open ? query(db) : reading(folder, address)(query);
  };
  return {
    threadIds: () => read((db) => db.prepare<[], string>(THREADS).pluck().all()),
    thread: (id) => read((db) => readThread({ _db: db }, id)),
    signedEntry: (id) => read((db) => entryText({ _db: db }, id)),
    ipfsLinks: () => read((db) => linksSchema.parse(db.prepare(IPFS_LINKS).all())),
    lastPostedAt: (publicKey, isReply, latest) =>
      read((db) =>
        db
          .prepare<[object], number | null>(LAST_POSTED_AT)
          .pluck()
          .get({
            key: publicKey.replace(/=+$/, ''),
            address: addressOfPublicKey(publicKey),
            isReply: Number(isReply),
            latest,
          }),
      ) ?? undefined,
  };
}

export function pinnedByPublisher(folder: string, address: string): string[] {
  return reading(folder, address)(allFiles);
}
