import { STAFF_ROLES } from '#shared/model/board-settings';
import { NO_STAFF_ALIAS } from '#shared/posting/staff-aliases';
import { wrapMethod, type HostInternals } from './internals';
import type { SentComment } from '../wire/request';
import { signRecord, unsignedNames, type Signed } from '../wire/signature';

/** The same record with these changes, and all of it signed by the alias. */
export function signAsAlias(record: Signed, aliasPrivateKey: string, changes: object = {}): Signed {
  return signRecord({ ...record, ...changes, signature: undefined }, Buffer.from(aliasPrivateKey, 'base64'));
}

/** A view of the host in which nobody has a role. */
function withoutStaff(host: HostInternals): HostInternals {
  return Object.create(host, { _isPublicationAuthorPartOfRoles: { value: async () => false } }) as HostInternals;
}

/** pkc-js never gives staff an alias. This gives one to those who ask, and refuses their post if the board has none. */
function aliasStaffWhoAsk(host: HostInternals): void {
  const stockPrepare = host._prepareCommentWithAnonymity;
  const asking = new WeakSet<SentComment>();
  wrapMethod(host, 'storePublication', (store, request, isHeld) => {
    if (request.comment && request.fiveleafAlias === true) asking.add(request.comment);
    return store(request, isHeld);
  });
  wrapMethod(host, '_prepareCommentWithAnonymity', async (prepare, comment) => {
    if (!asking.has(comment)) return prepare(comment);
    const prepared = await stockPrepare.call(withoutStaff(host), comment);
    if (!prepared.anonymity && (await host._isPublicationAuthorPartOfRoles(comment, STAFF_ROLES)))
      throw new Error(NO_STAFF_ALIAS);
    return prepared;
  });
}

/**
 * Under an alias, pkc-js signs only the fields that it knows. It would store a post's `gallery` or `crosspost`
 * unsigned, for which newer pkc-js refuses the whole page, and drop an edit's other fields.
 */
function signEverythingUnderAliases(host: HostInternals): void {
  const whollySigned = (record: Signed, aliasPrivateKey: string | undefined): Signed =>
    aliasPrivateKey && unsignedNames(record).length > 0 ? signAsAlias(record, aliasPrivateKey) : record;

  wrapMethod(host, '_prepareCommentWithAnonymity', async (prepare, comment) => {
    const { publication, anonymity } = await prepare(comment);
    return { publication: whollySigned(publication, anonymity?.aliasPrivateKey), anonymity };
  });
  wrapMethod(host, '_prepareCommentEditWithAlias', async (prepare, edit) =>
    whollySigned(
      await prepare(edit),
      host._dbHandler.queryPseudonymityAliasByCommentCid(edit.commentCid)?.aliasPrivateKey,
    ),
  );
}

export function extendAliases(host: HostInternals): void {
  aliasStaffWhoAsk(host);
  signEverythingUnderAliases(host);
}
