import pLimit from 'p-limit';
import { messageOf } from '#shared/model/errors';
import { bumpLimitOf, resolveLifecycle, type Lifecycle, type Overrides } from '#shared/model/lifecycle';
import type { BoardOverview, ManagedBoard, ManagerLogLine, ManagerPreview } from '#shared/model/manager';
import { listBoardFolders, readBoardConfig, readGlobalConfig, type GlobalConfig } from '#common/manager-files/config';
import { readJsonFile } from '#common/disk/json-file';
import { boardFiles, DEFAULT_RPC_URL } from '#common/manager-files/locations';
import { stateSchema, timersOf } from '#common/manager-files/state';
import { nowInSeconds } from '#common/async/deadlines';
import type { ConfigFolderOptions } from '#common/peer-protocol';
import { BoardManager } from './board-manager';
import type { Boards, NodeChoice } from './board-port';
import { ConfigWatcher } from './config-watcher';
import { previewOf } from './planner';

export interface ConfigFolderParts {
  boards: Boards;
  log(line: ManagerLogLine): void;
  onChange(board: string): void;
}

/** The managers of one config folder's boards, kept in step with its files. */
export class ConfigFolder {
  readonly #parts: ConfigFolderParts;
  readonly #watcher: ConfigWatcher;
  readonly #managers = new Map<string, BoardManager>();
  readonly #reloads = pLimit(1);
  readonly #startedAt = nowInSeconds();
  /** By board address, the reason why a board with a folder has no manager running. */
  #problems = new Map<string, string>();
  readonly #warned = new Set<string>();
  #options: ConfigFolderOptions;
  #hasLoaded = false;
  #stopped = false;

  constructor(options: ConfigFolderOptions, parts: ConfigFolderParts) {
    this.#options = options;
    this.#parts = parts;
    this.#watcher = new ConfigWatcher(options.folder, () => void this.reload());
  }

  /** Reloads run one at a time, so a change made during one reload is picked up by the next. */
  reload(options: ConfigFolderOptions = this.#options): Promise<void> {
    this.#options = options;
    return this.#reloads(() => (this.#stopped ? undefined : this.#apply())).catch((error: unknown) => {
      this.#parts.log({ level: 'error', text: `config reload failed: ${messageOf(error)}` });
    });
  }

  async whenTried(): Promise<void> {
    await Promise.all([...this.#managers.values()].map(({ tried }) => tried));
  }

  statuses(): ManagedBoard[] {
    const broken = [...this.#problems].map(([board, problem]): ManagedBoard => {
      return {
        board,
        state: 'failed',
        problem,
        hostedHere: this.#parts.boards.isHostedHere(board),
        updatedAt: this.#startedAt,
      };
    });
    return [...[...this.#managers.values()].map((manager) => manager.status()), ...broken].sort((a, b) =>
      a.board.localeCompare(b.board),
    );
  }

  overview(board: string): BoardOverview | undefined {
    return this.#managers.get(board)?.overview();
  }

  nudge(board: string): void {
    this.#managers.get(board)?.nudge();
  }

  /** What `settings` would do to the board `only` or, with none given, to every board as the new defaults. */
  async preview(only: string | undefined, settings: Overrides): Promise<ManagerPreview[]> {
    const { folder } = this.#options;
    const layersOf = (board: string): Overrides[] =>
      only ? [readGlobalConfig(folder).defaults ?? {}, settings] : [settings, readBoardConfig(folder, board) ?? {}];
    const previewFor = async (board: string): Promise<ManagerPreview> => {
      const lifecycle = resolveLifecycle(...layersOf(board));
      const manager = this.#managers.get(board);
      return {
        board,
        ...(await (manager ? manager.preview(lifecycle) : this.#previewUnmanaged(board, lifecycle))),
      };
    };
    const boards = only ? [only] : [...this.#managers.keys()];
    return Promise.all(
      boards.map((board) =>
        previewFor(board).catch((error: unknown) => ({ board, actions: [], problem: messageOf(error) })),
      ),
    );
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    // Waits for a reload that is under way.
    await this.#reloads(() => undefined);
    this.#watcher.close();
    await Promise.all([...this.#managers.values()].map((manager) => manager.stop()));
  }

  async #previewUnmanaged(board: string, settings: Lifecycle): Promise<Omit<ManagerPreview, 'board'>> {
    const port = await this.#parts.boards.open(board, this.#nodeOf(readGlobalConfig(this.#options.folder)));
    try {
      const timers = timersOf(readJsonFile(boardFiles(this.#options.folder, board).state, stateSchema) ?? {});
      const threads = await port.threads([...timers.keys()], { limit: bumpLimitOf(settings) });
      return previewOf(threads, timers, settings, nowInSeconds(), port.noArchive);
    } finally {
      await port.close();
    }
  }

  #nodeOf({ rpcUrl, userAgent }: GlobalConfig): NodeChoice {
    return { rpcUrl: rpcUrl ?? this.#options.rpcUrl ?? DEFAULT_RPC_URL, userAgent };
  }

  /** A broken `global.json` stops every board: falling back on other numbers could purge what should be kept. */
  #read(): { wanted: Map<string, { settings: Lifecycle; node: NodeChoice }>; problems: Map<string, string> } {
    const { folder, remote } = this.#options;
    const wanted = new Map<string, { settings: Lifecycle; node: NodeChoice }>();
    const problems = new Map<string, string>();
    for (const board of listBoardFolders(folder)) {
      if (!remote && !this.#parts.boards.isHostedHere(board)) continue;
      try {
        const [global, config] = [readGlobalConfig(folder), readBoardConfig(folder, board)];
        if ([global.defaults, config].some((layer) => layer?.moderationReasons?.lockBumpLimit !== undefined))
          this.#warnOfLocking(board);
        if (config)
          wanted.set(board, { settings: resolveLifecycle(global.defaults ?? {}, config), node: this.#nodeOf(global) });
        else problems.set(board, `${boardFiles(folder, board).config} is missing.`);
      } catch (error) {
        problems.set(board, messageOf(error));
      }
    }
    return { wanted, problems };
  }

  #warnOfLocking(board: string): void {
    if (this.#warned.has(board)) return;
    this.#warned.add(board);
    const text = `[board ${board}] moderationReasons.lockBumpLimit does nothing: no thread is locked at the bump limit.`;
    this.#parts.log({ level: 'error', text });
  }

  async #apply(): Promise<void> {
    const { boards, log, onChange } = this.#parts;
    this.#watcher.rearm();
    const { wanted, problems } = this.#read();
    const touched = new Set<string>();
    for (const [board, problem] of problems) {
      if (this.#problems.get(board) === problem) continue;
      log({ level: 'error', text: `[board ${board}] ${problem}` });
      touched.add(board);
    }
    this.#problems = problems;

    const before = new Set(this.#managers.keys());
    const outdated = [...this.#managers].filter(([board, { node, isFinished }]) => {
      const next = wanted.get(board);
      return !next || isFinished || (!boards.isHostedHere(board) && JSON.stringify(node) !== JSON.stringify(next.node));
    });
    await Promise.all(outdated.map(([, manager]) => manager.stop()));
    for (const [board] of outdated) this.#managers.delete(board);

    const added = [...wanted.keys()].filter((board) => !before.has(board));
    const removed = [...before].filter((board) => !wanted.has(board));
    const changed: string[] = [];
    for (const [board, { settings, node }] of wanted) {
      const running = this.#managers.get(board);
      const parts = {
        folder: this.#options.folder,
        address: board,
        node,
        boards,
        log,
        sweepSeconds: (): number | undefined => this.#options.sweepSeconds,
        onChange: (): void => onChange(board),
      };
      if (!running) this.#managers.set(board, new BoardManager(parts, settings));
      if (running ? running.setSettings(settings) : before.has(board)) changed.push(board);
    }

    if (this.#hasLoaded && added.length + removed.length + changed.length > 0) {
      const text = `config reloaded: +${added.length} added, -${removed.length} removed, ~${changed.length} changed, ${this.#managers.size} running`;
      log({ level: 'info', text });
    }
    this.#hasLoaded = true;
    for (const board of [...touched, ...added, ...removed, ...changed]) onChange(board);
  }
}
