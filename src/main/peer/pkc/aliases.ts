import { wrapMethod, type HostInternals } from './internals';
import { signRecord, unsignedNames, type Signed } from '../wire/signature';

/** The same record with these changes, and all of it signed by the alias. */
export function signAsAlias(record: Signed, aliasPrivateKey: string, changes: object = {}): Signed {
  return signRecord({ ...record, ...changes, signature: undefined }, Buffer.from(aliasPrivateKey, 'base64'));
}

/**
 * Under an alias, pkc-js signs only the fields that it knows. It would store a post's `gallery` or `crosspost`
 * unsigned, for which newer pkc-js refuses the whole page, and drop an edit's other fields.
 */
export function signEverythingUnderAliases(host: HostInternals): void {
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
