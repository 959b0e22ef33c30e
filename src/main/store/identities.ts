import { randomBytes } from 'node:crypto';
import type { BoardRef, ThreadRef } from '#shared/model/refs';
import { addressOfSeed } from '../process/ed25519-keys';
import type { Database } from './database';

export interface Identity {
  id: number;
  /** Goes to the peer, for signing, and nowhere else. */
  privateKey: string;
}

export interface OwnPost {
  /** Who wrote it: only that key can delete it. */
  author: Identity;
  fileHolder?: string;
}

/** The user's key, and the posts made with it. Boards re-sign posts under aliases, so only this record knows them. */
export class IdentityStore {
  readonly #db: Database;
  /** Made on first run. */
  readonly current: Identity;
  /** The public name of `current`. */
  readonly address: string;

  constructor(db: Database) {
    this.#db = db;
    this.current =
      db.get<Identity>('SELECT id, private_key AS privateKey FROM identities ORDER BY id LIMIT 1') ??
      db.durably(() =>
        db.one<Identity>(
          'INSERT INTO identities (private_key, created_at) VALUES (@key, unixepoch()) RETURNING id, private_key AS privateKey',
          { key: randomBytes(32).toString('base64').replace(/=+$/, '') },
        ),
      );
    this.address = addressOfSeed(Buffer.from(this.current.privateKey, 'base64'));
  }

  addOwnPost({ site, board, thread }: ThreadRef, post: string, fileHolder: string | undefined): void {
    this.#db.run(
      `INSERT INTO own_posts (site, board, post, thread, identity_id, file_holder)
       VALUES (@site, @board, @post, @thread, @identity, @fileHolder) ON CONFLICT DO NOTHING`,
      { site, board, post, thread, identity: this.current.id, fileHolder: fileHolder ?? null },
    );
  }

  ownPost({ site, board }: BoardRef, post: string): OwnPost | undefined {
    const row = this.#db.get<Identity & { fileHolder: string | null }>(
      `SELECT i.id, i.private_key AS privateKey, o.file_holder AS fileHolder
       FROM own_posts o JOIN identities i ON i.id = o.identity_id WHERE site = @site AND board = @board AND post = @post`,
      { site, board, post },
    );
    return row && { author: { id: row.id, privateKey: row.privateKey }, fileHolder: row.fileHolder ?? undefined };
  }
}
