import { FiveleafError } from '#shared/model/errors';
import type { Host } from '../hosting/host';
import { LocalPort } from './ports/local-port';
import type { FleetOptions, ManagerEvent } from '#common/peer-protocol';
import { RpcPort } from './ports/rpc-port';
import type { BoardPort, Boards, NodeChoice } from './board-port';
import { Fleet } from './config-folder';
import { LibraryLink } from './library-link';

export interface FleetsParts {
  host: Host;
  /** pkc-js's data folder. */
  pkcFolder: string;
  emit(event: ManagerEvent): void;
}

/** Every config folder that this peer runs: the app's own, and any that `start` was pointed at. */
export class Fleets implements Boards {
  readonly library: LibraryLink;
  readonly #parts: FleetsParts;
  readonly #byFolder = new Map<string, Fleet>();

  constructor(parts: FleetsParts) {
    this.#parts = parts;
    this.library = new LibraryLink(parts.emit);
    parts.host.changes.listen((board) => {
      for (const fleet of this.#byFolder.values()) void fleet.reload().then(() => fleet.nudge(board));
    });
  }

  isHostedHere(address: string): boolean {
    return this.#parts.host.has(address);
  }

  async open(address: string, node: NodeChoice): Promise<BoardPort> {
    const { host, pkcFolder } = this.#parts;
    const board = await host.board(address);
    return board ? new LocalPort(board, pkcFolder) : RpcPort.open(address, node);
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
  async run(wanted: readonly FleetOptions[]): Promise<void> {
    const { emit } = this.#parts;
    const ending = [...this.#byFolder].filter(([folder]) => !wanted.some((options) => options.folder === folder));
    for (const [folder] of ending) this.#byFolder.delete(folder);
    const reloads = wanted.map((options) => {
      const { folder } = options;
      const fleet =
        this.#byFolder.get(folder) ??
        new Fleet(options, {
          boards: this,
          log: (line) => emit({ type: 'manager-log', folder, line }),
          onChange: (address) => emit({ type: 'managed', address }),
        });
      this.#byFolder.set(folder, fleet);
      return fleet.reload(options);
    });
    await Promise.all([...reloads, ...ending.map(([, fleet]) => fleet.stop())]);
  }

  of(folder: string): Fleet {
    const fleet = this.#byFolder.get(folder);
    if (!fleet) throw new FiveleafError('not-found', `The manager is not running ${folder}.`);
    return fleet;
  }
}
