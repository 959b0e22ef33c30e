import { inTransaction, type BoardTables, type HostInternals, type SentComment } from '../internals';
import { cidOfComment } from '../../wire/comment';
import { signedFields, type Signed } from '../../wire/signature';
import { signAsAlias } from '../aliases';
import { movePostAside, SUBTREE, TABLES_ABOUT_POSTS, unpublish } from '../database/set-aside';
import { findStoredPostFault, publishedPost } from './stored-faults';

// Fiveleaf 0.1.0 stored a post's gallery or crosspost under its alias without signing it, and today's readers refuse a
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

function replaceRows(tables: BoardTables, oldCid: string, { cid, post, aliasPrivateKey }: Renewed): void {
  const db = tables._db;
  const signer = tables.queryComment(oldCid)?.authorSignerAddress ?? '';
  const edit = tables._queryLatestAuthorEdit(oldCid, signer);
  const quotedCids = post.quotedCids === undefined ? null : JSON.stringify(post.quotedCids);
  db.prepare(
    'UPDATE comments SET cid = ?, parentCid = ?, postCid = ?, quotedCids = ?, signature = ? WHERE cid = ?',
  ).run(cid, post.parentCid ?? null, post.postCid ?? cid, quotedCids, JSON.stringify(post.signature), oldCid);
  for (const table of TABLES_ABOUT_POSTS)
    db.prepare(`UPDATE ${table} SET commentCid = ? WHERE commentCid = ?`).run(cid, oldCid);
  if (edit) {
    const { signature } = signAsAlias(edit, aliasPrivateKey, { commentCid: cid });
    db.prepare(
      'UPDATE commentEdits SET signature = ? WHERE rowid = (SELECT max(rowid) FROM commentEdits WHERE commentCid = ?)',
    ).run(JSON.stringify(signature), cid);
  }
  db.prepare('UPDATE fiveleaf_set_aside SET about = ? WHERE about = ?').run(cid, oldCid);
  db.prepare('DELETE FROM fiveleaf_checked WHERE cid = ?').run(oldCid);
  db.prepare('DELETE FROM commentUpdates WHERE cid = ?').run(oldCid);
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
  const db = tables._db;
  const renewed = new Map<string, Renewed>();
  const leftBehind: string[] = [];
  const subtree = `SELECT cid FROM comments WHERE cid IN (${SUBTREE}) ORDER BY depth, rowid`;
  for (const cid of db.prepare<[string], string>(subtree).pluck().all(top)) {
    const post = publishedPost(tables, cid);
    if (!post || (cid !== top && !renewed.has(post.parentCid ?? ''))) continue;
    const alias = tables.queryPseudonymityAliasByCommentCid(cid);
    if (alias) renewed.set(cid, await renew(post, alias.aliasPrivateKey, renewed));
    else leftBehind.push(cid);
  }

  // The new blocks come first, so that a crash cannot leave a post whose cid nobody can fetch.
  for (const { cid, post } of renewed.values()) await host._addCommentRowToIPFS(asRow(cid, post), { trace() {} });
  const purged = inTransaction(tables, () => {
    const gone = leftBehind.flatMap((cid) => movePostAside(tables, cid, LEFT_BEHIND));
    db.pragma('defer_foreign_keys = ON');
    for (const [cid, each] of renewed) {
      gone.push({
        commentTableRow: { cid },
        commentUpdateTableRow: tables.queryCommentUpdateBucketAndReplies({ cid }),
      });
      replaceRows(tables, cid, each);
    }
    return gone;
  });
  await unpublish(host, purged);
  return [...renewed.values()].map(({ cid }) => cid);
}

/** pkc-js builds a block from a row's known columns and its `extraProps`. */
function asRow(cid: string, post: SentComment): Parameters<HostInternals['_addCommentRowToIPFS']>[0] {
  return { ...post, extraProps: post, cid, authorSignerAddress: '' };
}
