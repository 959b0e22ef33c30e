import type { ApiEvent } from '#shared/api/events';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { overridesSchema, type Overrides } from '#shared/model/lifecycle';
import type { ManagedBoard, ManagerView, ManagerPreview } from '#shared/model/manager';
import type { PeerSupervisor } from '../processes/peer-supervisor';
import {
  listBoardFolders,
  readBoardConfig,
  readGlobalConfig,
  withOverrides,
  writeBoardConfig,
  writeGlobalConfig,
} from '#common/manager-files/config';
import { readJournal } from '#common/manager-files/journal';
import { boardFiles } from '#common/manager-files/locations';
import type { ConfigFolderOptions } from '#common/peer-protocol';
import type { Emitter } from '#common/async/emitter';
import type { Log } from '#common/disk/log';

const JOURNAL_ENTRIES = 200;

type DaemonOptions = Pick<ConfigFolderOptions, 'rpcUrl' | 'sweepSeconds'>;

/** The core's side of the board manager, which runs in the peer. The pane and the commands edit the same files. */
export class ManagerLink {
  /** The app's own config folder. */
  readonly folder: string;
  readonly #peer: PeerSupervisor;
  /** The folders that a `start` command is running, each with what that command's environment sets. */
  readonly #daemons = new Map<string, DaemonOptions>();
  #resident = false;

  constructor(folder: string, peer: PeerSupervisor, events: Emitter<ApiEvent>, log: Log) {
    this.folder = folder;
    this.#peer = peer;
    peer.events.listen((event) => {
      if (event.type === 'managed') events.emit({ type: 'manager', board: event.address });
      if (event.type !== 'manager-log') return;
      if (!this.#daemons.has(event.folder)) log(`manager: ${event.line.text}`);
      events.emit(event);
    });
  }

  /** The config folders for the peer to run. A core that only serves a command skips boards on other nodes. */
  configFolders(): ConfigFolderOptions[] {
    const own = { folder: this.folder, remote: this.#resident, rpcUrl: process.env.PKC_RPC_WS_URL || undefined };
    const daemons = [...this.#daemons].map(([folder, options]) => ({ folder, remote: true, ...options }));
    return this.#daemons.has(this.folder) ? daemons : [own, ...daemons];
  }

  /** Runs every board of the app's config folder, those on RPC nodes too. Called for the window and `serve`. */
  resume(): void {
    this.#resident = true;
    this.#peer.tell('manage', { configFolders: this.configFolders() });
    if (listBoardFolders(this.folder).length > 0) this.#peer.wake();
  }

  /** Starts running a folder for a `start` command. Returns the function that ends that. */
  addDaemon(folder: string, options: DaemonOptions): () => void {
    if (this.#daemons.has(folder))
      throw new FiveleafError('conflict', `Another board manager is already running on ${folder}`);
    this.#daemons.set(folder, options);
    return () => {
      this.#daemons.delete(folder);
      this.#peer.tell('manage', { configFolders: this.configFolders() });
    };
  }

  /** Makes the peer read the config files again. */
  async reload(): Promise<void> {
    await this.#peer.call('manage', { configFolders: this.configFolders() });
  }

  async list(folder: string = this.folder, onceTried = false): Promise<ManagedBoard[]> {
    if (this.#peer.state === 'stopped' && listBoardFolders(folder).length === 0) return [];
    return this.#peer.call('managedBoards', { folder, onceTried });
  }

  defaults(): Overrides {
    return overridesSchema.parse(readGlobalConfig(this.folder).defaults ?? {});
  }

  async view(board: string): Promise<ManagerView> {
    const view: ManagerView = {
      defaults: {},
      journal: readJournal(boardFiles(this.folder, board).journal, JOURNAL_ENTRIES),
    };
    try {
      view.defaults = this.defaults();
      view.overrides = overridesSchema.optional().parse(readBoardConfig(this.folder, board));
    } catch (error) {
      view.configProblem = messageOf(error);
    }
    const [boards, overview] = await Promise.all([
      this.list(),
      this.#peer.call('overview', { folder: this.folder, board }),
    ]);
    return { ...view, status: boards.find((each) => each.board === board), glance: overview ?? undefined };
  }

  preview(board: string | undefined, settings: Overrides): Promise<ManagerPreview[]> {
    return this.#peer.call('preview', { folder: this.folder, board, settings });
  }

  /** Saves a board's settings, or the defaults. A broken config file throws and is not overwritten. */
  async save(board: string | undefined, settings: Overrides): Promise<void> {
    if (board === undefined) {
      const config = readGlobalConfig(this.folder);
      writeGlobalConfig(this.folder, { ...config, defaults: withOverrides(config.defaults ?? {}, settings) });
    } else {
      writeBoardConfig(this.folder, withOverrides(readBoardConfig(this.folder, board) ?? { address: board }, settings));
    }
    await this.reload();
  }
}
