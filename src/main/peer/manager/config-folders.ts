import { FiveleafError } from '#shared/model/errors';
import type { Host } from '../hosting/host';
import { LocalPort } from './ports/local-port';
import type { ConfigFolderOptions, ManagerEvent } from '#common/peer-protocol';
import { RpcPort } from './ports/rpc-port';
import type { BoardPort, Boards, NodeChoice } from './board-port';
import { ConfigFolder } from './config-folder';
import { LibraryLink } from './library-link';

export interface ConfigFoldersParts {
  host: Host;
  emit(event: ManagerEvent): void;
}

/** Every config folder that this peer runs: the app's own, and any that `start` was pointed at. */
export class ConfigFolders implements Boards {
  readonly library: LibraryLink;
  readonly #parts: ConfigFoldersParts;
  readonly #byFolder = new Map<string, ConfigFolder>();

  constructor(parts: ConfigFoldersParts) {
    this.#parts = parts;
    this.library = new LibraryLink(parts.emit);
    parts.host.changes.listen((board) => {
      for (const configFolder of this.#byFolder.values())
        void configFolder.reload().then(() => configFolder.nudge(board));
    });
  }

  isHostedHere(address: string): boolean {
    return this.#parts.host.has(address);
  }

  async open(address: string, node: NodeChoice): Promise<BoardPort> {
    const board = await this.#parts.host.board(address);
    return board ? new LocalPort(board) : RpcPort.open(address, node);
  }

  async withOwnBoard<T>(address: string, rpcUrl: string, work: (port: BoardPort) => T | Promise<T>): Promise<T> {
    const port = await this.open(address, { rpcUrl, mustOwn: true });
    try {
      return await work(port);
    } finally {
      await port.close();
    }
  }

  /** Runs exactly these folders, reading each afresh. */
  async run(wanted: readonly ConfigFolderOptions[]): Promise<void> {
    const { emit } = this.#parts;
    const ending = [...this.#byFolder].filter(([folder]) => !wanted.some((options) => options.folder === folder));
    for (const [folder] of ending) this.#byFolder.delete(folder);
    const reloads = wanted.map((options) => {
      const { folder } = options;
      const configFolder =
        this.#byFolder.get(folder) ??
        new ConfigFolder(options, {
          boards: this,
          log: (line) => emit({ type: 'manager-log', folder, line }),
          onChange: (address) => emit({ type: 'managed', address }),
        });
      this.#byFolder.set(folder, configFolder);
      return configFolder.reload(options);
    });
    await Promise.all([...reloads, ...ending.map(([, configFolder]) => configFolder.stop())]);
  }

  of(folder: string): ConfigFolder {
    const configFolder = this.#byFolder.get(folder);
    if (!configFolder) throw new FiveleafError('not-found', `The manager is not running ${folder}.`);
    return configFolder;
  }
}
