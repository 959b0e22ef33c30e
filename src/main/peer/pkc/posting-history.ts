import { withBoardDatabase } from './database/board-database';

/** When the board last took a thread, or a reply, from the holder of this key, under any alias, up to `latest`. */
export function lastPostedAt(
  folder: string,
  address: string,
  publicKey: string,
  isReply: boolean,
  latest: number,
): number | undefined {
  const sql = `SELECT max(c.insertedAt) FROM comments c LEFT JOIN pseudonymityAliases a ON a.commentCid = c.cid
    WHERE (c.depth > 0) = ? AND coalesce(a.originalAuthorPublicKey, json_extract(c.signature, '$.publicKey')) = ?
      AND c.insertedAt <= ?`;
  return withBoardDatabase(
    folder,
    address,
    (db) => db.prepare<unknown[], number | null>(sql).pluck().get(Number(isReply), publicKey, latest) ?? undefined,
  );
}

/** The links of a thread's replies, less those that are deleted or removed. */
export function replyLinks(folder: string, address: string, thread: string): string[] {
  const sql = `SELECT link FROM comments c WHERE postCid = ? AND depth > 0 AND link NOT NULL
    AND cid NOT IN (SELECT commentCid FROM commentEdits WHERE deleted)
    AND NOT coalesce((SELECT json_extract(commentModeration, '$.removed') FROM commentModerations
      WHERE commentCid = c.cid AND json_extract(commentModeration, '$.removed') NOT NULL ORDER BY rowid DESC LIMIT 1), 0)`;
  return withBoardDatabase(folder, address, (db) => db.prepare<[string], string>(sql).pluck().all(thread));
}
