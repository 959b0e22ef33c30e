import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import { withDeadline } from '#common/async/deadlines';
import type { IpfsEngine } from '../ipfs/engine';
import { parseJson, RECORD_BYTES } from '../wire/board-record';

const WAIT_SECONDS = 5;
const commentSchema = z.object({ communityPublicKey: z.string().optional(), postCid: z.string().optional() });

/**
 * Reads the board and thread from a post's own record. Anyone can write such a record, so the board must still list the
 * thread.
 */
export async function locatePost(engine: IpfsEngine, cid: string): Promise<{ board?: string; thread: string }> {
  const late = (): Error => new FiveleafError('not-found', 'No peer has this post.');
  const bytes = await withDeadline(WAIT_SECONDS, late, (signal) =>
    engine.readFile(cid, { maxBytes: RECORD_BYTES, signal }),
  );
  const { communityPublicKey: board, postCid: thread = cid } = commentSchema.parse(parseJson(bytes));
  return { board, thread };
}
