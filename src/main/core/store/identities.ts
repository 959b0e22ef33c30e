import { randomBytes } from 'node:crypto';
import type { BoardDetails } from '#shared/model/board';
import { FiveleafError } from '#shared/model/errors';
import type { BoardRef, ThreadRef } from '#shared/model/refs';
import { addressOfSeed } from '#common/fivechan/keys';
import type { Bindings, Database } from './database';

export interface Identity {
  id: number;
  name: string;
  /** The private key goes to the peer for signing, into a backup that the user asks for, and nowhere else. */
  privateKey: string;
  address: string;
}

export interface OwnPost {
  /** The identity that wrote the post. Only its key can delete the post. */
  author: Identity;
  fileHolder?: string;
}

/**
 * The board stored for an imported account's post, since the account may know only the board's name. The post's cid is
 * enough, because a cid is on only one board.
 */
export const ANY_BOARD = '';

/** The user's keys, and the posts made with each. Boards re-sign posts under aliases, so nothing else links the two. */
export class IdentityStore {
  readonly #db: Database;
  #all: Identity[] = [];
  #current: Identity;

  /** Makes the first identity if there is none. */
  constructor(db: Database) {
    this.#db = db;
    this.#current = this.#read() ?? this.add('First identity');
  }

  /** The identity that signs new posts. */
  get current(): Identity {
    return this.#current;
  }

  all(): Identity[] {
    return this.#all;
  }

  get(id: number): Identity {
    const identity = this.#all.find((each) => each.id === id);
    if (!identity) throw new FiveleafError('not-found', 'There is no such identity.');
    return identity;
  }

  /**
   * The user's identity with a role on the board, an owner first, or else the current identity. Acting as staff with
   * any other identity would link it to the one with the role.
   */
  onStaff(staff: BoardDetails['staff'] = {}): Identity {
    const all = [this.#current, ...this.#all];
    return (
      all.find(({ address }) => staff[address] === 'owner') ??
      all.find(({ address }) => staff[address]) ??
      this.#current
    );
  }

  /** Adds an identity. If its key is stored already, returns that identity unchanged. */
  add(name: string, seed: Buffer = randomBytes(32)): Identity {
    const key = seed.toString('base64').replace(/=+$/, '');
    const known = this.#all.find(({ privateKey }) => privateKey === key);
    if (known) return known;
    const sql = 'INSERT INTO identities (private_key, name, created_at) VALUES (@key, @name, unixepoch()) RETURNING id';
    const { id } = this.#db.durably(() => this.#db.one<{ id: number }>(sql, { key, name }));
    this.#read();
    return this.get(id);
  }

  use(id: number): void {
    this.#change('UPDATE identities SET current = (id = @id)', { id: this.get(id).id });
  }

  rename(id: number, name: string): void {
    this.#change('UPDATE identities SET name = @name WHERE id = @id', { id: this.get(id).id, name });
  }

  addOwnPost({ site, board, thread }: ThreadRef, post: string, identity: number, fileHolder?: string): void {
    this.#db.run(
      `INSERT INTO own_posts (site, board, post, thread, identity_id, file_holder)
       VALUES (@site, @board, @post, @thread, @identity, @fileHolder) ON CONFLICT DO NOTHING`,
      { site, board, post, thread, identity, fileHolder: fileHolder ?? null },
    );
  }

  ownPost({ site, board }: BoardRef, post: string): OwnPost | undefined {
    const row = this.#db.get<{ id: number; fileHolder: string | null }>(
      `SELECT identity_id AS id, file_holder AS fileHolder FROM own_posts WHERE site = @site AND board IN (@board, '') AND post = @post`,
      { site, board, post },
    );
    return row && { author: this.get(row.id), fileHolder: row.fileHolder ?? undefined };
  }

  postsOf(id: number): (ThreadRef & { post: string })[] {
    return this.#db.all('SELECT site, board, thread, post FROM own_posts WHERE identity_id = @id', { id });
  }

  /** The posts of all identities, newest first. Posts that are no longer stored have no time, and come last. */
  ownPosts(): (ThreadRef & { post: string })[] {
    return this.#db.all(
      `SELECT o.site, coalesce(b.key, o.board) AS board, o.thread, o.post FROM own_posts o
       LEFT JOIN posts p ON p.key = o.post AND p.board_id IN (SELECT id FROM boards WHERE site = o.site AND o.board IN (key, ''))
       LEFT JOIN boards b ON b.id = p.board_id GROUP BY o.site, o.post ORDER BY p.timestamp DESC, p.id DESC`,
    );
  }

  /** Call it after rolling back a transaction that changed identities. */
  reload(): void {
    this.#current = this.#read() ?? this.#current;
  }

  #change(sql: string, bindings: Bindings): void {
    this.#db.durably(() => this.#db.run(sql, bindings));
    this.reload();
  }

  /** Reads all identities into memory, and returns the current one. */
  #read(): Identity | undefined {
    const rows = this.#db.all<Omit<Identity, 'address'> & { current: number }>(
      'SELECT id, name, private_key AS privateKey, current FROM identities ORDER BY id',
    );
    const addresses = new Map(this.#all.map(({ privateKey, address }) => [privateKey, address]));
    this.#all = rows.map(({ id, name, privateKey }) => ({
      id,
      name,
      privateKey,
      address: addresses.get(privateKey) ?? addressOfSeed(Buffer.from(privateKey, 'base64')),
    }));
    return this.#all[
      Math.max(
        0,
        rows.findIndex(({ current }) => current),
      )
    ];
  }
}
