import { summarise, type PostFacts, type ThreadFacts } from '../manager/facts';
import { titleOf } from '../manager/ports/owned-board';
import { withBoardDatabase } from './database/board-database';

interface PostRow {
  cid: string;
  parentCid: string | null;
  postCid: string;
  number: number | null;
  timestamp: number;
  author: string;
  pendingApproval: number | null;
  deleted: number;
  title: string | null;
  content: string | null;
}

interface Flags {
  pinned?: boolean;
  archived?: boolean;
  removed?: boolean;
  approved?: boolean;
}

const POSTS = `
  SELECT c.cid, c.parentCid, c.postCid, c.number, c.timestamp, c.pendingApproval, c.title,
    iif(c.depth = 0, c.content, NULL) AS content,
    coalesce(a.originalAuthorPublicKey, c.authorSignerAddress) AS author,
    c.cid IN (SELECT commentCid FROM commentEdits WHERE deleted) AS deleted
  FROM comments c LEFT JOIN pseudonymityAliases a ON a.commentCid = c.cid`;

/**
 * A hosted board's threads, from pkc-js's own database. Unlike its pages, that never lags, costs no fetch, has the
 * deleted and removed threads too, and knows who is behind each alias.
 */
export function storedThreads(folder: string, address: string): ThreadFacts[] {
  const flags = new Map<string, Flags>();
  const rows = withBoardDatabase(folder, address, (db) => {
    const moderations = db.prepare<[], [string, string]>(
      'SELECT commentCid, commentModeration FROM commentModerations ORDER BY rowid',
    );
    for (const [cid, json] of moderations.raw().all())
      flags.set(cid, { ...flags.get(cid), ...(JSON.parse(json) as Flags) });
    return db.prepare<[], PostRow>(POSTS).all();
  });

  const toFacts = ({ cid, parentCid, number, timestamp, author, deleted, pendingApproval }: PostRow): PostFacts => ({
    id: cid,
    parent: parentCid ?? undefined,
    number: number ?? undefined,
    timestamp,
    author,
    deleted: deleted === 1,
    withheld: Boolean(pendingApproval || flags.get(cid)?.removed || flags.get(cid)?.approved === false),
  });
  const replies = Map.groupBy(
    rows.filter(({ parentCid }) => parentCid),
    ({ postCid }) => postCid,
  );
  return rows
    .filter(({ parentCid, pendingApproval }) => !parentCid && !pendingApproval)
    .map((row) => {
      const op = toFacts(row);
      const { pinned = false, archived = false } = flags.get(op.id) ?? {};
      const unlisted = op.deleted || op.withheld;
      const title = (): string => (unlisted ? '' : titleOf(row.title, row.content));
      return {
        id: op.id,
        number: op.number,
        timestamp: op.timestamp,
        title,
        pinned,
        archived,
        unlisted,
        ...summarise(op, (replies.get(op.id) ?? []).map(toFacts)),
      };
    });
}
