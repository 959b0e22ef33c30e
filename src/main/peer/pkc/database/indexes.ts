import type Sqlite from 'better-sqlite3';
import { SMALL_CACHE } from '#common/disk/open-database';

const INDEXES = {
  replies: 'comments (parentCid)',
  threads: 'comments (postCid)',
  queued: 'comments (pendingApproval) WHERE pendingApproval = 1',
  thread_numbers: 'comments (postNumber) WHERE depth = 0',
  authors: 'comments (authorSignerAddress)',
  numbers: 'comments (number)',
  signatures: `comments (json_extract(signature, '$.signature'))`,
  original_signatures: 'comments (originalCommentSignatureEncoded)',
  files: `comments (depth) WHERE link LIKE '%/ipfs/%'`,
  edits: 'commentEdits (commentCid)',
  moderations: 'commentModerations (commentCid)',
  edit_signatures: `commentEdits (json_extract(signature, '$.signature'))`,
  moderation_signatures: `commentModerations (json_extract(signature, '$.signature'))`,
  moderated_authors: 'commentModerations (targetAuthorSignerAddress)',
  aliases: `pseudonymityAliases (rtrim(originalAuthorPublicKey, '='))`,
};

/** Indexes a hosted board's database. Stock pkc-js still opens it, and uses most of them. */
export function indexBoard(db: Sqlite.Database): void {
  if (db.readonly) return;
  db.pragma(SMALL_CACHE);
  for (const [name, columns] of Object.entries(INDEXES))
    db.exec(`CREATE INDEX IF NOT EXISTS fiveleaf_index_${name} ON ${columns}`);
}
