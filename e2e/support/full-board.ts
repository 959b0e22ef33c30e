import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { commentCid } from '../today/wire/attachments';
import { now, type Fields } from '../today/wire/json';
import { Key, toBase64 } from '../today/wire/key';
import { signFor } from './odd-poster';

// Posting a full board takes many minutes, so this writes the rows that pkc-js would store, each under an alias.

export interface BoardShape {
  threads: number;
  /** In each thread. */
  replies: number;
  /** The size of each reply's text. */
  bytes?: number;
}

/** Fills the board of a node that is not running, which checks and publishes the posts at its next start. */
export function fillBoard(home: string, board: string, { threads, replies, bytes = 200 }: BoardShape): string[] {
  const db = new Sqlite(path.join(home, 'pkc', 'communities', board));
  const insert = (table: string, row: Fields) =>
    db.prepare(`INSERT INTO ${table} (${Object.keys(row).join()}) VALUES (@${Object.keys(row).join(', @')})`).run(row);
  const began = now() - threads * (replies + 1);
  let number = 0;

  function store(fields: Fields, postNumber?: number): string {
    const [alias, timestamp] = [new Key(), began + ++number];
    const signed = signFor(board, { ...fields, timestamp }, alias);
    const comment: Fields = { ...signed, depth: fields.parentCid ? 1 : 0, pseudonymityMode: 'per-reply' };
    const cid = commentCid(comment);
    const added = { cid, number, postNumber, authorSignerAddress: alias.address, insertedAt: timestamp };
    insert('comments', { postCid: cid, ...comment, ...added, signature: JSON.stringify(comment.signature) });
    insert('pseudonymityAliases', {
      commentCid: cid,
      aliasPrivateKey: toBase64(alias.seed),
      originalAuthorPublicKey: toBase64(alias.seed.toReversed()),
      mode: 'per-reply',
      insertedAt: timestamp,
    });
    return cid;
  }

  const fill = db.transaction(() =>
    Array.from({ length: threads }, (_, index) => {
      const thread = store({ title: `Thread ${index + 1}`, content: 'Opening post. '.repeat(14) }, index + 1);
      for (let reply = 1; reply <= replies; reply++)
        store({ parentCid: thread, postCid: thread, content: `Reply ${reply}.`.padEnd(bytes, ' Tea.') });
      return thread;
    }),
  );
  try {
    return fill();
  } finally {
    db.close();
  }
}
