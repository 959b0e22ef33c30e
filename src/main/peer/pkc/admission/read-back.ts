import { markChecked } from '../database/checked-posts';
import { deleteEdit } from '../database/stored-records';
import { wrapMethod, type HostInternals } from '../internals';
import { findLatestEditFault, findStoredPostFault } from '../repair/stored-faults';
import { cannotBePublished } from './checks';

/**
 * pkc-js changes some records as it stores them: it drops unknown fields inside known ones, for one. So each post and
 * edit is read back as it would be published, and one that no longer verifies is taken out again and refused.
 */
export function readBackWhatIsStored(host: HostInternals): void {
  wrapMethod(host, 'storePublication', async (store, request, isHeld) => {
    const stored = await store(request, isHeld);
    const tables = host._dbHandler;
    if (stored) {
      const fault = await findStoredPostFault(tables, stored.cid);
      if (fault) {
        tables.purgeComment(stored.cid);
        throw new Error(cannotBePublished(fault));
      }
      markChecked(tables, [stored.cid]);
    }
    const faultyEdit = request.commentEdit && findLatestEditFault(tables, request.commentEdit.commentCid);
    if (faultyEdit) {
      deleteEdit(tables, faultyEdit.rowid);
      throw new Error(cannotBePublished(faultyEdit.fault));
    }
    return stored;
  });
}
