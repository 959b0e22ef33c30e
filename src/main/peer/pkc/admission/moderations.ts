import { nowInSeconds } from '#common/async/deadlines';
import { addressOfPublicKey } from '../../wire/signature';
import { findPost } from '../database/post-scan';
import { notePurged, rememberPosters } from '../database/posters';
import { dropReports, giveFreshPlace, isManager } from '../database/staff-tables';
import { inTransaction, viewOf, wrapMethod, type HostInternals } from '../internals';
import { withPurgedPost } from './bans';

/** pkc-js purges or approves first and stores the moderation later, so a crash between them would leave it out of the log. */
function inOneTransaction(host: HostInternals): HostInternals {
  const tables = host._dbHandler;
  let change = (): void => undefined;
  return viewOf(host, {
    // The list of purged posts is only for pkc-js's own publishing.
    purgeComment(cid) {
      change = (): void => void tables.purgeComment(cid);
      return [];
    },
    approvePendingComment(comment) {
      change = (): void => tables.approvePendingComment(comment);
    },
    insertCommentModerations: (rows) =>
      inTransaction(tables, () => {
        change();
        tables.insertCommentModerations(rows);
      }),
  });
}

/** Keeps what staff need to know of a moderation beside pkc-js's own row. */
export function noteModerations(host: HostInternals): void {
  const stockStore = host.storeCommentModeration;
  wrapMethod(host, 'storeCommentModeration', async (_, moderation) => {
    const tables = host._dbHandler;
    const post = findPost(tables, moderation.commentCid);
    if (!post) return stockStore.call(withPurgedPost(host, { commentModeration: moderation }) ?? host, moderation);

    const { purged, removed, approved, archived } = moderation.commentModeration;
    const isByManager = isManager(tables, addressOfPublicKey(moderation.signature.publicKey));
    const isThread = post.id === post.thread;
    // These come first: a purge leaves nothing to note, and the moderation itself sets off the publishing.
    inTransaction(tables, () => {
      if (purged || approved === false) notePurged(tables, post, !isByManager);
      if (purged && isByManager && isThread) rememberPosters(tables, post.id);
      const isBack = approved === true || (archived === false && post.state === 'archived' && !isByManager);
      if (isThread && isBack) giveFreshPlace(tables, post.id, nowInSeconds());
    });
    await stockStore.call(inOneTransaction(host), moderation);
    if (removed) dropReports(tables, post.id, true);
  });
}
