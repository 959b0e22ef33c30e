import { z } from 'zod';
import { withBoardDatabase } from './database/board-database';

const rowsSchema = z.array(z.object({ cid: z.string(), link: z.string() }));

/**
 * The IPFS links of every post that a hosted board still has, newest first. This reads pkc-js's own database, since
 * its pages lag and leave out the posts that are queued or removed.
 */
export function storedIpfsLinks(folder: string, address: string): z.infer<typeof rowsSchema> {
  const sql = `SELECT cid, link FROM comments WHERE link LIKE '%/ipfs/%' ORDER BY rowid DESC`;
  return withBoardDatabase(folder, address, (db) => rowsSchema.parse(db.prepare(sql).all()));
}
