import { orAbort } from '../../process/deadlines';
import type { PostRecord } from '../../sites/records';
import { toPost } from './records';
import type { Community, Pkc } from './types';

/**
 * Asks about a thread that the board does not list. For a deleted or removed one the board still publishes an update.
 * Of a purged one there is nothing, so this gives `undefined` at the first error or when the signal aborts.
 */
export async function findWithdrawnThread(
  pkc: Pkc,
  community: Community,
  cid: string,
  signal: AbortSignal,
): Promise<PostRecord | undefined> {
  const comment = await pkc.createComment({ cid, communityAddress: community.address });
  const { promise, resolve } = Promise.withResolvers<PostRecord | undefined>();
  comment.on('error', () => resolve(undefined));
  comment.on('update', () => {
    const { comment: signed, commentUpdate: update } = comment.raw;
    if (!signed || !update) return;
    const record = community.raw.communityIpfs;
    const isOurs = signed.depth === 0 && update.signature.publicKey === record?.signature.publicKey;
    const post = toPost(signed, update, record);
    resolve(isOurs && post.removal ? post : undefined);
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
