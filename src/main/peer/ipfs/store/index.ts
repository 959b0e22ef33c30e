import { Blocks } from './blocks';
import { openDatabase } from './database';
import { FileTree } from './file-tree';
import { GarbageCollector } from './garbage-collector';
import { Holds } from './holds';
import { Keychain } from './keychain';
import { NameRecords } from './name-records';
import { Pins } from './pins';
import { Statements } from './statements';

/** All that the engine has on disk, in one SQLite file. */
export interface Store {
  blocks: Blocks;
  pins: Pins;
  holds: Holds;
  files: FileTree;
  keys: Keychain;
  records: NameRecords;
  garbage: GarbageCollector;
  close(): void;
}

export function openStore(folder: string, graceMs: number): Store {
  const database = openDatabase(folder);
  const sql = new Statements(database);
  const blocks = new Blocks(sql);
  return {
    blocks,
    pins: new Pins(sql, blocks),
    holds: new Holds(sql, blocks),
    files: new FileTree(sql, blocks),
    keys: new Keychain(sql),
    records: new NameRecords(sql),
    garbage: new GarbageCollector(sql, graceMs),
    close: () => database.close(),
  };
}
