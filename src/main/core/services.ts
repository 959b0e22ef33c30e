import { setImmediate } from 'node:timers/promises';
import type { ApiEvent } from '#shared/api/events';
import { messageOf } from '#shared/model/errors';
import { settingsOn, type Network, type NetworkSettings, type Step } from '#shared/model/network';
import type { NodeStatus } from '#shared/model/node';
import { FIVECHAN, type ThreadRef } from '#shared/model/refs';
import { Archive } from './library/library';
import { HostedBoards } from './hosting/hosted-boards';
import { ManagerLink } from './hosting/manager-link';
import { ApiSwitch } from './library/chan-api/api-switch';
import { Directory } from './sites/directory/directory';
import { Filters } from './reading/filters/filters';
import type { Home } from '#common/launch/home';
import { MediaFiles } from './media/media-files';
import { MediaLoader } from './media/media-loader';
import { Outbox } from './posting/outbox';
import { Emitter } from '#common/async/emitter';
import type { Log } from '#common/disk/log';
import { Waits } from '#common/async/waits';
import { Library } from './sites/ingest';
import { ExportTickets } from './server/export-tickets';
import { FivechanPublisher } from './sites/fivechan/sender';
import { FivechanSite } from './sites/fivechan/site';
import { Sites } from './sites/site';
import { WebSites } from './sites/web/web-sites';
import { openStore, type Store } from './store/store';
import { Watcher } from './reading/watching/watcher';
import { WebClient } from '#common/http/web-client';
import { reportStatus } from './server/node-status';
import { PeerSupervisor } from './processes/peer-supervisor';

/** The parts of a running core, apart from its server. */
export interface Services {
  home: Home;
  log: Log;
  store: Store;
  events: Emitter<ApiEvent>;
  peer: PeerSupervisor;
  sites: Sites;
  webSites: WebSites;
  hosted: HostedBoards;
  manager: ManagerLink;
  outbox: Outbox;
  files: MediaFiles;
  media: MediaLoader;
  archive: Archive;
  exportTickets: ExportTickets;
  directory: Directory;
  library: Library;
  filters: Filters;
  watcher: Watcher;
  chanApi: ApiSwitch;
  /** As they are in force. */
  networkSettings(): NetworkSettings;
  status(): NodeStatus;
  /** For the window and `serve`: starts the hosted boards, the manager and the following of saved and watched threads. */
  resume(): void;
  stop(): Promise<void>;
}

export interface ServicesOptions {
  home: Home;
  /** Present if the environment overrides the setting. */
  network: Network | undefined;
  peerScript: string;
  log: Log;
  isFollowed(ref: ThreadRef): boolean;
}

export function startServices({ home, network, peerScript, log, isFollowed }: ServicesOptions): Services {
  const store = openStore(home.database);
  const events = new Emitter<ApiEvent>();
  const networkSettings = (): NetworkSettings =>
    settingsOn(network ?? store.settings.get().network, store.settings.get());
  const web = new WebClient(networkSettings);
  const waits = new Waits<Step>();
  const peer: PeerSupervisor = new PeerSupervisor({
    script: peerScript,
    log,
    config: () => ({
      home,
      settings: networkSettings(),
      peers: store.settings.get().peers,
      stoppedBoards: hosted.stopped(),
      configFolders: manager.configFolders(),
      boardsWithoutFiles: store.boards.hosted().flatMap(({ board, keepFiles }) => (keepFiles ? [] : [board])),
    }),
  });
  const library = new Library(store, events, isFollowed);
  const publisher = new FivechanPublisher({
    peer,
    web,
    settings: () => ({ ...store.settings.get(), ...networkSettings() }),
  });
  const fivechan = new FivechanSite({ peer, store, library, events, publisher });
  const webSites = new WebSites({ store, library, events, web });
  const sites = new Sites([fivechan], (id) => webSites.get(id));
  const directory = new Directory({ store, sites, web, waits, settings: networkSettings });
  const manager = new ManagerLink(home.manager, peer, events, log);
  const hosted: HostedBoards = new HostedBoards(store, peer, events, manager);
  const files = new MediaFiles(home.media, store.media);
  const readFromPeers = (path: string): Promise<Uint8Array> => peer.call('readFile', { path });
  const media = new MediaLoader({
    files,
    index: store.media,
    route: networkSettings,
    readFromPeers,
    siteOf: (id) => sites.ownerOfFile(store.media.sitesOf(id)),
  });
  const outbox = new Outbox({ store, library, sites, files, events, log });
  const archive = new Archive({ store, files, library, sites, isFollowed }, media, events, log);
  const filters = new Filters(store, events);
  const watcher = new Watcher({ store, library, sites, filters, events, log });
  const exportTickets = new ExportTickets();
  const chanApi = new ApiSwitch({ store, files, filters, log }, events);

  peer.events.listen((event) => {
    if (event.type !== 'save-wanted') return;
    const { request, board, thread } = event;
    void archive
      .saveBeforePurge({ site: FIVECHAN, board, thread })
      .then(() => undefined, messageOf)
      .then((failure) => peer.tell('saved', { request, failure }));
  });

  peer.events.listen((event) => {
    if (event.type !== 'listing') return;
    const ref = { site: FIVECHAN, board: event.board };
    directory
      .learnStaff(Object.keys(event.details.staff ?? {}))
      .then((learnt) => learnt && library.announce(ref, store.threads.withClaims(ref)))
      .catch((error: unknown) => log(messageOf(error)));
  });

  events.listen((event) => {
    if (event.type === 'board') files.removeUnneeded();
  });

  const networkIsFixed = network !== undefined;
  const status = reportStatus({ store, events, peer, hosted, fivechan, waits, networkSettings, networkIsFixed });

  function resume(): void {
    manager.resume();
    hosted.resume();
    archive.resume();
    watcher.resume();
    outbox.resume();
    chanApi.resume();
  }

  async function stop(): Promise<void> {
    archive.stop();
    watcher.stop();
    webSites.stop();
    await Promise.all([outbox.stop(), peer.close(), chanApi.stop()]);
    // Changes are announced a tick after they are stored, and their listeners need the database.
    await setImmediate();
    store.db.close();
  }

  return {
    home,
    log,
    store,
    events,
    peer,
    sites,
    webSites,
    hosted,
    manager,
    outbox,
    files,
    media,
    archive,
    exportTickets,
    directory,
    library,
    filters,
    watcher,
    chanApi,
    networkSettings,
    status,
    resume,
    stop,
  };
}
