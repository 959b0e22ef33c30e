import { BoardStore } from './boards';
import { Database } from './database';
import { DraftStore } from './drafts';
import { IdentityStore } from './identities';
import { MediaIndex } from './media-index';
import { OutboxStore } from './outbox';
import { SettingsStore } from './settings';
import { ThreadReader } from './thread-reader';
import { ThreadWriter } from './thread-writer';

export interface Store {
  db: Database;
  boards: BoardStore;
  threads: ThreadReader;
  threadWriter: ThreadWriter;
  media: MediaIndex;
  drafts: DraftStore;
  outbox: OutboxStore;
  identities: IdentityStore;
  settings: SettingsStore;
}

export function openStore(file: string): Store {
  const db = new Database(file);
  return {
    db,
    boards: new BoardStore(db),
    threads: new ThreadReader(db),
    threadWriter: new ThreadWriter(db),
    media: new MediaIndex(db),
    drafts: new DraftStore(db),
    outbox: new OutboxStore(db),
    identities: new IdentityStore(db),
    settings: new SettingsStore(db),
  };
}
