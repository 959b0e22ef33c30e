import type { ApiEvent } from '#shared/api/events';
import type { Hosting, NewBoard } from '#shared/model/board';
import { FiveleafError, type Problem } from '#shared/model/errors';
import { FIVECHAN, type BoardRef } from '#shared/model/refs';
import { sayWhatIsSetAside } from '#shared/model/set-aside';
import type { PeerSupervisor } from '../processes/peer-supervisor';
import { removeBoardFolder } from '#common/manager-files/config';
import type { HostingEvent } from '#common/peer-protocol';
import type { Emitter } from '#common/async/emitter';
import type { StoredBoard } from '../store/boards';
import type { Store } from '../store/store';
import type { ManagerLink } from './manager-link';

/** The core's view of the boards that the peer runs. */
export class HostedBoards {
  readonly #store: Store;
  readonly #peer: PeerSupervisor;
  readonly #events: Emitter<ApiEvent>;
  readonly #manager: ManagerLink;
  readonly #states = new Map<string, HostingEvent>();

  constructor(store: Store, peer: PeerSupervisor, events: Emitter<ApiEvent>, manager: ManagerLink) {
    this.#manager = manager;
    this.#store = store;
    this.#peer = peer;
    this.#events = events;
    peer.events.listen((event) => {
      if (event.type === 'hosting') this.#take(event);
    });
    peer.stateChanges.listen((state) => {
      if (state === 'restarting') this.#states.clear();
      events.emit({ type: 'boards' });
    });
  }

  /** Starts the peer if there is a board for it to run. */
  resume(): void {
    if (this.#store.boards.hosted().some(({ stopped }) => !stopped)) this.#peer.wake();
  }

  hosting({ board, hosted, stopped, keepFiles }: StoredBoard): Hosting | undefined {
    if (!hosted) return undefined;
    const { obstacle } = this.#peer;
    if (obstacle && !stopped) return { state: 'failed', problem: obstacle, keepFiles };
    const { state, problem, isStalled, setAside, queued, reported, braked } = this.#states.get(board) ?? {};
    const counts = { setAside, queued, reported, braked };
    return { state: state ?? (stopped ? 'stopped' : 'starting'), problem, isStalled, ...counts, keepFiles };
  }

  /** The first problem of a running board, or else a notice of posts set aside for the owner. */
  trouble(): Problem | undefined {
    const running = [...this.#states.values()].filter(({ state }) => state === 'running');
    const problem = running.find((each) => each.problem)?.problem;
    const count = running.reduce((sum, { setAside = 0 }) => sum + setAside, 0);
    // A board that failed to start is reported separately, and takes priority over the notice of posts set aside.
    if (problem || count === 0 || this.failed().length > 0) return problem;
    return { code: 'unsupported', message: `${sayWhatIsSetAside(count)} See My boards.` };
  }

  failed(): string[] {
    return [...this.#states.values()].flatMap(({ board, state }) => (state === 'failed' ? [board] : []));
  }

  stopped(): string[] {
    return this.#store.boards.hosted().flatMap(({ board, stopped }) => (stopped ? [board] : []));
  }

  async create(board: NewBoard): Promise<BoardRef> {
    const owner = this.#store.identities.current.privateKey;
    const address = await this.#peer.call('createBoard', { ...board, owner });
    await this.#manager.save(address, {});
    return { site: FIVECHAN, board: address };
  }

  setKeepFiles(ref: BoardRef, keepFiles: boolean): void {
    this.#check(ref);
    this.#store.boards.setKeepFiles(ref, keepFiles);
    this.#peer.tell('setKeepFiles', { board: ref.board, keepFiles });
    this.#announce(ref);
  }

  async setRunning(ref: BoardRef, running: boolean): Promise<void> {
    this.#check(ref);
    this.#store.boards.setStopped(ref, !running);
    await this.#peer.call('setRunning', { board: ref.board, running });
  }

  async delete(ref: BoardRef): Promise<void> {
    this.#check(ref);
    // Remove the board from the manager first, or the manager would look for it on an RPC node.
    removeBoardFolder(this.#manager.folder, ref.board);
    await this.#manager.reload();
    await this.#peer.call('deleteBoard', { board: ref.board });
    // Remove the folder again: a manager in mid-pass may have written its state in the meantime.
    removeBoardFolder(this.#manager.folder, ref.board);
    this.#states.delete(ref.board);
    this.#store.boards.remove(ref);
    this.#announce(ref);
  }

  #check(ref: BoardRef): void {
    if (!this.#store.boards.get(ref)?.hosted) throw new FiveleafError('not-found', 'That board is not hosted here.');
  }

  /** Marks a board as hosted when the peer reports it. The peer has the keys, even of one made just before a crash. */
  #take(event: HostingEvent): void {
    const ref = { site: FIVECHAN, board: event.board };
    this.#states.set(event.board, event);
    this.#store.boards.markHosted(ref);
    if (event.details) this.#store.boards.setDetails(ref, event.details);
    this.#announce(ref);
  }

  #announce(ref: BoardRef): void {
    this.#events.emit({ type: 'boards' });
    this.#events.emit({ type: 'board', ref });
  }
}
