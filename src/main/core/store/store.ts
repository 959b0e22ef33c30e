import { BoardStore } from './boards';
import { Cache } from './cache';
import { Database } from './database';
import { DirectoryStore } from './directory';
import { DraftStore } from './drafts';
import { DumpStore } from './dumps';
import { sortEarlierLinks } from './earlier-links';
import { FilterStore } from './filters';
import { HiddenParts } from './hidden-parts';
import { IdentityStore } from './identities';
import { MediaIndex } from './media-index';
import { OutboxStore } from './outbox';
import { PlaceStore } from './places';
import { PosterNames } from './poster-names';
import { ReplyOrders } from './reply-orders';
import { SavedBoards } from './saved-boards';
import { SavedList } from './saved-list';
import { SavedMedia } from './saved-media';
import { SavedThreads } from './saved-threads';
import { SearchIndex } from './search-index';
import { SettingsStore } from './settings';
import { SiteThreads } from './site-threads';
import { SiteStore } from './sites';
import { ThreadReader } from './thread-reader';
import { ThreadWriter } from './thread-writer';

export interface Store {
  db: Database;
  boards: BoardStore;
  threads: ThreadReader;
  threadWriter: ThreadWriter;
  orders: ReplyOrders;
  media: MediaIndex;
  drafts: DraftStore;
  dumps: DumpStore;
  names: PosterNames;
  outbox: OutboxStore;
  identities: IdentityStore;
  settings: SettingsStore;
  saved: SavedThreads;
  savedBoards: SavedBoards;
  savedList: SavedList;
  savedMedia: SavedMedia;
  search: SearchIndex;
  hidden: HiddenParts;
  cache: Cache;
  directory: DirectoryStore;
  places: PlaceStore;
  filters: FilterStore;
  sites: SiteStore;
  siteThreads: SiteThreads;
}

export function openStore(file: string): Store {
  const db = new Database(file);
  const settings = new SettingsStore(db);
  const search = new SearchIndex(db);
  const savedMedia = new SavedMedia(db);
  const saved = new SavedThreads({ db, search, savedMedia, settings });
  sortEarlierLinks(db, saved, savedMedia);
  return {
    db,
    boards: new BoardStore(db),
    threads: new ThreadReader(db),
    threadWriter: new ThreadWriter(db, saved),
    orders: new ReplyOrders(db),
    media: new MediaIndex(db),
    drafts: new DraftStore(db),
    dumps: new DumpStore(db),
    names: new PosterNames(db),
    outbox: new OutboxStore(db),
    identities: new IdentityStore(db),
    settings,
    saved,
    savedBoards: new SavedBoards(db, saved),
    savedList: new SavedList(db),
    savedMedia,
    search,
    hidden: new HiddenParts(db, search),
    cache: new Cache(db),
    directory: new DirectoryStore(db),
    places: new PlaceStore(db),
    filters: new FilterStore(db),
    sites: new SiteStore(db),
    siteThreads: new SiteThreads(db),
  };
}
