import { Blocks } from './blocks';
import { openEngineDatabase } from './database';
import { FileTree } from './file-tree';
import { GarbageCollector } from './garbage-collector';
import { Holds } from './holds';
import { Keychain } from './keychain';
import { NameRecords } from './name-records';
import { Pins } from './pins';
import { Statements } from './statements';

/** All that the engine has on disk, in one SQLite file. */
export interface IpfsStore {
  blocks: Blocks;
  pins: Pins;
  holds: Holds;
  files: FileTree;
  keys: Keychain;
  records: NameRecords;
  garbage: GarbageCollector;
  close(): void;
}

export function openIpfsStore(folder: string, graceMs: number): IpfsStore {
  const database = openEngineDatabase(folder);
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
