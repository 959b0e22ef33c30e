import { chmodSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { openDatabase, SMALL_CACHE, type DatabaseSchema } from '#common/disk/open-database';

/** A `hash` is a block's multihash in base64, so that a CIDv0 and its CIDv1 name the same row. */
const MIGRATIONS = [
  `
  CREATE TABLE node (id INTEGER PRIMARY KEY CHECK (id = 1), private_key BLOB NOT NULL, port INTEGER NOT NULL) STRICT;
  CREATE TABLE keys (name TEXT PRIMARY KEY, private_key BLOB NOT NULL) STRICT;
  CREATE TABLE name_records (name TEXT PRIMARY KEY, record BLOB NOT NULL) STRICT;

  -- links is a JSON array of hashes, which lets the garbage collector follow them without decoding a block.
  CREATE TABLE blocks (hash TEXT PRIMARY KEY, touched_at INTEGER NOT NULL, links TEXT, data BLOB NOT NULL) STRICT;
  CREATE INDEX blocks_by_age ON blocks (touched_at, hash);

  CREATE TABLE pins (hash TEXT PRIMARY KEY, cid TEXT NOT NULL) STRICT, WITHOUT ROWID;
  CREATE TABLE holds (holder TEXT PRIMARY KEY, hash TEXT NOT NULL, cid TEXT NOT NULL, bytes INTEGER NOT NULL) STRICT;
  CREATE INDEX holds_by_hash ON holds (hash);
  CREATE TABLE unsent_blocks (
    hash TEXT NOT NULL,
    holder TEXT NOT NULL REFERENCES holds ON DELETE CASCADE,
    PRIMARY KEY (hash, holder)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX unsent_blocks_by_holder ON unsent_blocks (holder);

  -- A directory has no hash from the time something under it changes until its CID is next asked for.
  CREATE TABLE files (
    path TEXT PRIMARY KEY,
    parent TEXT,
    type TEXT NOT NULL CHECK (type IN ('file', 'directory')),
    hash TEXT,
    size INTEGER NOT NULL DEFAULT 0,
    dag_size INTEGER NOT NULL DEFAULT 0
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX files_by_parent ON files (parent);
  INSERT INTO files (path, type) VALUES ('/', 'directory');
  `,
  'CREATE INDEX blocks_with_links ON blocks (hash) WHERE links NOT NULL',
];

export const ENGINE_DATABASE: DatabaseSchema = {
  migrations: MIGRATIONS,
  creationPragmas: ['auto_vacuum = INCREMENTAL'],
  pragmas: [SMALL_CACHE],
  remedy:
    'Stop Fiveleaf, and move it and its -wal file to another folder. Your boards are then published anew, under a new peer address and without their copies of posted files.',
};

export function openEngineDatabase(folder: string): Database {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  chmodSync(folder, 0o700);
  return openDatabase(join(folder, 'ipfs.sqlite'), ENGINE_DATABASE);
}
