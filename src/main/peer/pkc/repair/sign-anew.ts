import { cidOfComment } from '../../wire/comment';
import type { SentComment } from '../../wire/request';
import { signedFields, type Signed } from '../../wire/signature';
import { signAsAlias } from '../aliases';
import { replacePost } from '../database/replace-post';
import { movePostAside } from '../database/set-aside';
import { publishedPost, subtreeOf } from '../database/stored-records';
import { inTransaction, type BoardTables, type HostInternals } from '../internals';
import { findStoredPostFault } from './stored-faults';

// Fiveleaf 0.1.0 stored a post's gallery or crosspost under its alias without signing it, and newer pkc-js refuses a
// page that has such a post. The board checked the author's signature then, and has the alias's key, so it can sign the
// post whole. That changes its cid, and so the cid of each reply under it. Numbers and order stay.

const UNSIGNED_FIELDS = ['gallery', 'crosspost'];
const LEFT_BEHIND = 'the post that it answers had to be signed anew, and the board cannot sign for this reply’s author';

interface Renewed {
  cid: string;
  post: SentComment & Signed;
  aliasPrivateKey: string;
}

async function renew(post: SentComment, aliasPrivateKey: string, renewed: Map<string, Renewed>): Promise<Renewed> {
  const latest = (cid: unknown): unknown => (typeof cid === 'string' ? (renewed.get(cid)?.cid ?? cid) : cid);
  const signed = signAsAlias({ ...signedFields(post), signature: post.signature }, aliasPrivateKey, {
    ...Object.fromEntries(UNSIGNED_FIELDS.map((name) => [name, post[name]])),
    parentCid: latest(post.parentCid),
    postCid: latest(post.postCid),
    quotedCids: Array.isArray(post.quotedCids) ? post.quotedCids.map(latest) : undefined,
  });
  const whole = { ...post, ...signed };
  return { cid: await cidOfComment(whole), post: whole, aliasPrivateKey };
}

function replace(tables: BoardTables, oldCid: string, { cid, post, aliasPrivateKey }: Renewed): void {
  const edit = tables._queryLatestAuthorEdit(oldCid, tables.queryComment(oldCid)?.authorSignerAddress ?? '');
  const editSignature = edit && signAsAlias(edit, aliasPrivateKey, { commentCid: cid }).signature;
  replacePost(tables, oldCid, { cid, post, editSignature });
}

/** Whether the post's only fault is a field that its alias could sign. */
export async function canBeSignedAnew(tables: BoardTables, cid: string): Promise<boolean> {
  return (
    tables.queryPseudonymityAliasByCommentCid(cid) !== undefined && !(await findStoredPostFault(tables, cid, true))
  );
}

/** Returns the new cids of the post and of the replies under it. A reply that has no alias is set aside. */
export async function signAnew(host: HostInternals, top: string): Promise<string[]> {
  const tables = host._dbHandler;
  const renewed = new Map<string, Renewed>();
  const leftBehind: string[] = [];
  for (const cid of subtreeOf(tables, top)) {
    const post = publishedPost(tables, cid);
    if (!post || (cid !== top && !renewed.has(post.parentCid ?? ''))) continue;
    const alias = tables.queryPseudonymityAliasByCommentCid(cid);
    if (alias) renewed.set(cid, await renew(post, alias.aliasPrivateKey, renewed));
    else leftBehind.push(cid);
  }

  // The new blocks come first, so that a crash cannot leave a post whose cid nobody can fetch.
  for (const { cid, post } of renewed.values()) await host._addCommentRowToIPFS(asRow(cid, post), { trace() {} });
  inTransaction(tables, () => {
    for (const cid of leftBehind) movePostAside(tables, cid, LEFT_BEHIND);
    for (const [cid, each] of renewed) replace(tables, cid, each);
  });
  return [...renewed.values()].map(({ cid }) => cid);
}

/** pkc-js builds a block from a row's known columns and its `extraProps`. */
function asRow(cid: string, post: SentComment): Parameters<HostInternals['_addCommentRowToIPFS']>[0] {
  return { ...post, extraProps: post, cid, authorSignerAddress: '' };
}
