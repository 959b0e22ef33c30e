import type { ApiEvent } from '#shared/api/events';
import { checkBoardKey } from '#shared/links/fivechan-ids';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { FIVECHAN, type BoardRef } from '#shared/model/refs';
import type { Seeding } from '#shared/model/seeding';
import type { Emitter } from '#common/async/emitter';
import type { SeedingEvent } from '#common/peer-protocol';
import type { PeerSupervisor } from '../processes/peer-supervisor';
import type { StoredBoard } from '../store/boards';
import type { Store } from '../store/store';

/** The core's view of the other owners' boards that the peer seeds. */
export class SeededBoards {
  readonly #store: Store;
  readonly #peer: PeerSupervisor;
  readonly #events: Emitter<ApiEvent>;
  readonly #states = new Map<string, SeedingEvent>();

  constructor(store: Store, peer: PeerSupervisor, events: Emitter<ApiEvent>) {
    this.#store = store;
    this.#peer = peer;
    this.#events = events;
    peer.events.listen((event) => {
      if (event.type === 'seeding') this.#take(event);
      // A seeded board's key has been restored here, so this node is now its host.
      if (event.type === 'hosting' && this.#states.delete(event.board))
        peer.tell('seed', { boards: this.addresses().filter((board) => board !== event.board) });
    });
  }

  /** Starts the peer if there is a board for it to seed. */
  resume(): void {
    if (this.addresses().length > 0) this.#peer.wake();
  }

  addresses(): string[] {
    return this.#store.boards.list().flatMap(({ board, seeded }) => (seeded ? board : []));
  }

  seeding({ board, seeded }: StoredBoard): Seeding | undefined {
    if (!seeded) return undefined;
    const { state = 'waiting', problem, isServed = false, bytes = 0, publishedAt } = this.#states.get(board) ?? {};
    const limitBytes = this.#store.settings.get().seedMegabytes * 1024 * 1024;
    const { obstacle } = this.#peer;
    return {
      state,
      problem,
      isServed,
      bytes,
      limitBytes,
      publishedAt,
      ...(obstacle && { state: 'failed', problem: obstacle.message }),
    };
  }

  async set(ref: BoardRef, isSeeded: boolean): Promise<void> {
    if (ref.site !== FIVECHAN) throw new FiveleafError('bad-input', 'Only a board on 5chan can be seeded.');
    checkBoardKey(ref.board);
    const stored = this.#store.boards.get(ref);
    if (isSeeded) this.#checkRoomFor(stored);
    else if (!stored?.seeded) throw new FiveleafError('not-found', 'That board is not seeded here.');
    this.#store.boards.setSeeded(ref, isSeeded);
    if (!isSeeded) this.#states.delete(ref.board);
    this.#announce(ref);
    await this.#peer.call('seed', { boards: this.addresses() });
  }

  #checkRoomFor(stored: StoredBoard | undefined): void {
    if (stored?.hosted)
      throw new FiveleafError(
        'refused',
        'This node hosts that board. Seed it from another computer, one that others can reach.',
      );
    if (!stored?.seeded && this.addresses().length >= LIMITS.seededBoards)
      throw new FiveleafError('too-large', `Fiveleaf seeds at most ${LIMITS.seededBoards} boards. Remove one first.`);
  }

  #take(event: SeedingEvent): void {
    const ref = { site: FIVECHAN, board: event.board };
    const stored = this.#store.boards.get(ref);
    if (!stored?.seeded) return;
    this.#states.set(event.board, event);
    // A board that has been read has fuller details, which go with its stored threads.
    if (event.details && stored.readAt === undefined) this.#store.boards.setDetails(ref, event.details);
    this.#announce(ref);
  }

  #announce(ref: BoardRef): void {
    this.#events.emit({ type: 'boards' });
    this.#events.emit({ type: 'board', ref });
  }
}
