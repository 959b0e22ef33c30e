import { orAbort } from '../../process/deadlines';
import type { PostRecord } from '../../sites/records';
import { proofOf, toPost } from './records';
import type { Community, PageEntry, Pkc } from './types';

/**
 * Asks about a thread that the board does not list. For a deleted or removed one the board still publishes an update.
 * Of a purged one there is nothing, so this gives `undefined` at the first error or when the signal aborts.
 */
export async function fetchUnlistedThread(
  pkc: Pkc,
  community: Community,
  cid: string,
  signal: AbortSignal,
): Promise<PageEntry | undefined> {
  const comment = await pkc.createComment({ cid, communityAddress: community.address });
  const { promise, resolve } = Promise.withResolvers<PageEntry | undefined>();
  comment.on('error', () => resolve(undefined));
  comment.on('update', () => {
    const { comment: signed, commentUpdate } = comment.raw;
    if (!signed || !commentUpdate) return;
    const isOurs =
      signed.depth === 0 && commentUpdate.signature.publicKey === community.raw.communityIpfs?.signature.publicKey;
    resolve(isOurs ? { comment: signed, commentUpdate } : undefined);
  });
  try {
    return await orAbort(
      comment.update().then(() => promise),
      signal,
    );
  } catch {
    return undefined;
  } finally {
    await comment.stop();
  }
}

/** The thread's opening post, if it is unlisted because it was deleted or removed. */
export async function findWithdrawnThread(
  pkc: Pkc,
  community: Community,
  cid: string,
  signal: AbortSignal,
): Promise<PostRecord | undefined> {
  const entry = await fetchUnlistedThread(pkc, community, cid, signal);
  const post = entry && toPost(entry.comment, entry.commentUpdate, community.raw.communityIpfs);
  return entry && post?.removal ? { ...post, proof: proofOf(entry) } : undefined;
}
