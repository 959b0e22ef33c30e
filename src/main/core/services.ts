import { setImmediate } from 'node:timers/promises';
import type { ApiEvent } from '#shared/api/events';
import { settingsOn, type Network, type NetworkSettings, type Step } from '#shared/model/network';
import type { NodeStatus } from '#shared/model/node';
import type { ThreadRef } from '#shared/model/refs';
import { Library } from './library/library';
import { checkPostedFiles } from './hosting/check-posted-files';
import { HostedBoards } from './hosting/hosted-boards';
import { ManagerLink } from './hosting/manager-link';
import { notifyOwner } from './hosting/owner-notices';
import { ReachJudge } from './hosting/reach-judge';
import { SeededBoards } from './hosting/seeded-boards';
import { saveBeforePurges } from './hosting/save-before-purges';
import { ApiSwitch } from './library/chan-api/api-switch';
import { Directory } from './sites/directory/directory';
import { Filters } from './reading/filters/filters';
import type { Home } from '#common/launch/home';
import { MediaFiles } from './media/media-files';
import { MediaLoader } from './media/media-loader';
import { readFromPeers } from './media/read-from-peers';
import { DumpRunner } from './posting/dump-runner';
import { Outbox } from './posting/outbox';
import { Emitter } from '#common/async/emitter';
import type { Log } from '#common/disk/log';
import { Waits } from '#common/async/waits';
import { Ingest } from './sites/ingest';
import { ExportTickets } from './server/export-tickets';
import { FivechanSender } from './sites/fivechan/sender';
import { FivechanSite } from './sites/fivechan/site';
import { resolveStaffNames } from './sites/fivechan/staff-names';
import { Sites } from './sites/site';
import { WebSites } from './sites/web/web-sites';
import { openStore, type Store } from './store/store';
import { Watcher } from './reading/watching/watcher';
import { WebClient } from '#common/http/web-client';
import { reportStatus } from './server/node-status';
import { Decoder } from './processes/decoder';
import { PeerSupervisor } from './processes/peer-supervisor';

/** The parts of a running core, apart from its server. Only files directly in `core/` may depend on this whole type. */
export interface Services {
  home: Home;
  log: Log;
  store: Store;
  events: Emitter<ApiEvent>;
  peer: PeerSupervisor;
  sites: Sites;
  webSites: WebSites;
  hosted: HostedBoards;
  seeded: SeededBoards;
  judge: ReachJudge;
  manager: ManagerLink;
  outbox: Outbox;
  files: MediaFiles;
  media: MediaLoader;
  library: Library;
  exportTickets: ExportTickets;
  directory: Directory;
  ingest: Ingest;
  filters: Filters;
  watcher: Watcher;
  chanApi: ApiSwitch;
  /** The stored network settings, after the environment's override and local mode's limits. */
  networkSettings(): NetworkSettings;
  status(): NodeStatus;
  /** Starts the hosted and seeded boards and the manager, and follows saved and watched threads. For the window and `serve`. */
  resume(): void;
  stop(): Promise<void>;
}

export interface ServicesOptions {
  home: Home;
  /** The network that `FIVELEAF_NETWORK` forces, if it is set. */
  network: Network | undefined;
  peerScript: string;
  decoderScript: string;
  log: Log;
  isFollowed(ref: ThreadRef): boolean;
}

export function startServices({
  home,
  network,
  peerScript,
  decoderScript,
  log,
  isFollowed,
}: ServicesOptions): Services {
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
      seededBoards: seeded.addresses(),
      configFolders: manager.configFolders(),
      boardsWithoutFiles: store.boards.hosted().flatMap(({ board, keepFiles }) => (keepFiles ? [] : [board])),
    }),
  });
  const ingest = new Ingest(store, events, isFollowed);
  const sender = new FivechanSender({
    peer,
    web,
    settings: () => ({ ...store.settings.get(), ...networkSettings() }),
  });
  const fivechan = new FivechanSite({ peer, store, ingest, events, sender });
  const webSites = new WebSites({ store, ingest, events, web });
  const sites = new Sites([fivechan], (id) => webSites.get(id));
  const directory = new Directory({ store, sites, web, waits, settings: networkSettings });
  const manager = new ManagerLink(home.manager, peer, events, log);
  const hosted: HostedBoards = new HostedBoards(store, peer, events, manager);
  const seeded: SeededBoards = new SeededBoards(store, peer, events);
  const judge = new ReachJudge({ store, peer, events, hosted, seeded, networkSettings });
  const decoder = new Decoder({ script: decoderScript, log });
  const files = new MediaFiles(home.media, store.media, decoder);
  const media = new MediaLoader({
    files,
    index: store.media,
    route: networkSettings,
    readFromPeers: (path, onProgress) => readFromPeers(peer, path, onProgress),
    partsFolder: home.partial,
    onProgress: (id, progress) => events.emit({ type: 'file-progress', id, progress }),
    siteOf: (id) => sites.ownerOfFile(store.media.sitesOf(id)),
  });
  const outbox = new Outbox({ store, ingest, sites, files, events, log });
  const dumpRunner = new DumpRunner({ store, outbox, events, log });
  const library = new Library({ store, files, ingest, sites, isFollowed }, media, events, log);
  const filters = new Filters(store, events);
  const watcher = new Watcher({ store, ingest, sites, filters, events, log });
  const exportTickets = new ExportTickets();
  const chanApi = new ApiSwitch({ store, files, filters, log }, events);

  saveBeforePurges(peer, library);
  checkPostedFiles(peer, store, media);
  notifyOwner(peer, events, log);
  resolveStaffNames({ peer, directory, ingest, store, log });
  events.listen((event) => {
    if (event.type === 'board') files.removeUnneeded();
  });

  const networkIsFixed = network !== undefined;
  const status = reportStatus({
    store,
    events,
    peer,
    hosted,
    seeded,
    judge,
    fivechan,
    waits,
    networkSettings,
    networkIsFixed,
  });

  function resume(): void {
    manager.resume();
    hosted.resume();
    seeded.resume();
    judge.resume();
    library.resume();
    watcher.resume();
    outbox.resume();
    dumpRunner.resume();
    chanApi.resume();
  }

  async function stop(): Promise<void> {
    dumpRunner.stop();
    library.stop();
    watcher.stop();
    webSites.stop();
    await Promise.all([outbox.stop(), peer.close(), decoder.close(), chanApi.stop()]);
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
    seeded,
    judge,
    manager,
    outbox,
    files,
    media,
    library,
    exportTickets,
    directory,
    ingest,
    filters,
    watcher,
    chanApi,
    networkSettings,
    status,
    resume,
    stop,
  };
}
