import Sqlite from 'better-sqlite3';
import { z } from 'zod';
import type { BoardDatabase, StoredPost } from '../hosted-board';
import { boardFile } from './board-file';

interface PostRow {
  cid: string;
  parentCid: string | null;
  postCid: string;
  number: number | null;
  timestamp: number;
  author: string;
  pendingApproval: number | null;
  deleted: number | null;
  title: string | null;
  content: string | null;
  link: string | null;
}

type ModeratorFlags = Pick<StoredPost, 'pinned' | 'archived' | 'removed' | 'approved'>;

const POSTS = `
  SELECT c.cid, c.parentCid, c.postCid, c.number, c.timestamp, c.pendingApproval, c.title, c.link,
    iif(c.depth = 0, c.content, NULL) AS content,
    coalesce(a.originalAuthorPublicKey, c.authorSignerAddress) AS author,
    c.cid IN (SELECT commentCid FROM commentEdits WHERE deleted) AS deleted
  FROM comments c LEFT JOIN pseudonymityAliases a ON a.commentCid = c.cid
  WHERE @thread IS NULL OR c.postCid = @thread`;
const MODERATIONS = `SELECT commentCid, commentModeration FROM commentModerations
  WHERE @thread IS NULL OR commentCid IN (SELECT cid FROM comments WHERE postCid = @thread) ORDER BY rowid`;
const IPFS_LINKS = `SELECT cid, link FROM comments WHERE link LIKE '%/ipfs/%' ORDER BY rowid DESC`;
const LAST_POSTED_AT = `SELECT max(c.insertedAt) FROM comments c LEFT JOIN pseudonymityAliases a ON a.commentCid = c.cid
  WHERE (c.depth > 0) = ? AND coalesce(a.originalAuthorPublicKey, json_extract(c.signature, '$.publicKey')) = ?
    AND c.insertedAt <= ?`;

const linksSchema = z.array(z.object({ cid: z.string(), link: z.string() }));

function readPosts(db: Sqlite.Database, thread: string | null): StoredPost[] {
  const flags = new Map<string, ModeratorFlags>();
  for (const [cid, json] of db.prepare<[object], [string, string]>(MODERATIONS).raw().all({ thread }))
    flags.set(cid, { ...flags.get(cid), ...(JSON.parse(json) as ModeratorFlags) });

  const toPost = (row: PostRow): StoredPost => {
    const { pinned, archived, removed, approved } = flags.get(row.cid) ?? {};
    return {
      id: row.cid,
      parent: row.parentCid ?? undefined,
      thread: row.postCid,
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
  return db.prepare<[object], PostRow>(POSTS).all({ thread }).map(toPost);
}

/** Each read opens the file anew, read-only, so it works whether or not pkc-js is running the board. */
export function boardDatabase(folder: string, address: string): BoardDatabase {
  function read<T>(query: (db: Sqlite.Database) => T): T {
    const db = new Sqlite(boardFile(folder, address), { readonly: true });
    try {
      return query(db);
    } finally {
      db.close();
    }
  }
  return {
    posts: (thread) => read((db) => readPosts(db, thread ?? null)),
    ipfsLinks: () => read((db) => linksSchema.parse(db.prepare(IPFS_LINKS).all())),
    lastPostedAt: (publicKey, isReply, latest) =>
      read((db) =>
        db.prepare<unknown[], number | null>(LAST_POSTED_AT).pluck().get(Number(isReply), publicKey, latest),
      ) ?? undefined,
  };
}
