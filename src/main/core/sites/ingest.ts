import type { ApiEvent } from '#shared/api/events';
import type { BoardDetails } from '#shared/model/board';
import { boardOf, type BoardRef, type ThreadRef } from '#shared/model/refs';
import { nowInSeconds } from '#common/async/deadlines';
import { Emitter } from '#common/async/emitter';
import type { Doubts, PostRecord, RepliesRecord, ThreadRecord, WholeThread } from '#common/records';
import type { Store } from '../store/store';
import type { ThreadChange } from '../store/thread-writer';

/** Stores what the sites have read, and pushes what changed to clients. */
export class Ingest {
  /** Tells the core's own parts of every changed thread. Clients hear only of the threads that they follow. */
  readonly changes = new Emitter<{ board: BoardRef; changes: readonly ThreadChange[] }>();
  readonly #store: Store;
  readonly #events: Emitter<ApiEvent>;
  readonly #isFollowed: (ref: ThreadRef) => boolean;
  readonly #changedBoards = new Map<number, BoardRef>();

  constructor(store: Store, events: Emitter<ApiEvent>, isFollowed: (ref: ThreadRef) => boolean) {
    this.#isFollowed = isFollowed;
    this.#store = store;
    this.#events = events;
  }

  storeListing(
    ref: BoardRef,
    details: BoardDetails,
    threads: readonly ThreadRecord[],
    publishedAt?: number,
    doubts?: Doubts,
  ): void {
    const { boards, threadWriter } = this.#store;
    const boardId = boards.ensure(ref);
    const isOurs = boards.get(ref)?.hosted;
    const changes = this.#store.db.transaction(() => {
      const listed = threadWriter.listing(boardId, threads, nowInSeconds(), doubts).map((change) => {
        // What an owner has taken off their own board must not linger on their disk, unless they have saved it.
        const stored = isOurs ? this.#store.threads.thread({ ...ref, thread: change.thread }) : undefined;
        return stored?.gone && !stored.saved ? threadWriter.erase(boardId, stored.op) : change;
      });
      this.#store.savedBoards.saveNewThreads(boardId);
      return listed;
    });
    boards.noteRead(ref, publishedAt);
    this.storeDetails(ref, details);
    this.announce(ref, changes);
  }

  storeReplies(ref: BoardRef, replies: RepliesRecord): void {
    const change = this.#store.threadWriter.replies(this.#store.boards.ensure(ref), replies, nowInSeconds());
    if (change) this.announce(ref, [change]);
  }

  /** Stores a thread that was read by itself, with its replies. */
  storeThread(ref: BoardRef, thread: ThreadRecord, replies: RepliesRecord): void {
    const { boards, threadWriter, savedBoards, db } = this.#store;
    const boardId = boards.ensure(ref);
    const changes = db.transaction(() => {
      const written = [threadWriter.thread(boardId, thread), threadWriter.replies(boardId, replies, nowInSeconds())];
      savedBoards.saveNewThreads(boardId);
      return written.filter((change) => change !== undefined);
    });
    // Announce both writes as one change, or a page would briefly show the thread without its replies.
    this.announce(ref, [
      {
        thread: thread.op.id,
        changed: changes.flatMap(({ changed }) => changed),
        removed: changes.flatMap(({ removed }) => removed),
      },
    ]);
  }

  /** Stores and saves a thread in one step, since a listing in between would erase a removed one from our own board. */
  saveWhole(ref: ThreadRef, { thread, replies, kept }: WholeThread): void {
    const { boards, threads, threadWriter, saved, db } = this.#store;
    const boardId = boards.ensure(ref);
    const removed = db.durably(() => {
      // A listed thread keeps the place that its board's list gave it.
      if (thread.op.removal || threads.thread(ref)?.gone !== false) threadWriter.thread(boardId, thread);
      if (thread.op.removal) threadWriter.gone(boardId, ref.thread);
      const change = threadWriter.replies(boardId, replies, nowInSeconds());
      const id = saved.idOf(ref);
      if (id !== undefined) saved.add(id);
      threadWriter.refill(boardId, ref.thread, kept);
      return change?.removed ?? [];
    });
    this.announce(ref, [{ thread: ref.thread, changed: [thread.op, ...replies.replies].map(({ id }) => id), removed }]);
  }

  /** Stores what an archive has supplied for a saved thread. `isWhole` says that the archive's copy lacks nothing. */
  storeSupplied(ref: ThreadRef, posts: readonly PostRecord[], isWhole: boolean): void {
    const { boards, threadWriter, db } = this.#store;
    this.announce(ref, [db.durably(() => threadWriter.supplied(boards.ensure(ref), ref.thread, posts, isWhole))]);
  }

  storeDetails(ref: BoardRef, details: BoardDetails): void {
    if (this.#store.boards.setDetails(ref, details)) this.#events.emit({ type: 'boards' });
  }

  storeGone(ref: ThreadRef): void {
    this.announce(ref, [this.#store.threadWriter.gone(this.#store.boards.ensure(ref), ref.thread)]);
  }

  /** Empties a thread that this node has just deleted. The board may purge it before publishing that it was deleted. */
  storeDeleted(ref: BoardRef, postId: string): void {
    // On a hosted board the whole thread is erased when it leaves the list.
    if (this.#store.boards.get(ref)?.hosted) return;
    const op = this.#store.threads.thread({ ...ref, thread: postId })?.op;
    if (!op) return;
    const { id, number, timestamp } = op;
    this.storeWithdrawn(ref, { id, number, timestamp, text: '', files: [], repliesTo: [], removal: { by: 'author' } });
  }

  storeWithdrawn(ref: BoardRef, op: PostRecord): void {
    this.announce(ref, [this.#store.threadWriter.withdrawn(this.#store.boards.ensure(ref), op)]);
  }

  /** Erases a post that the manager has purged. Nobody may be reading its board, so no listing would tell. */
  storePurged(ref: BoardRef, postId: string): void {
    const { boards, threads, threadWriter, settings, db } = this.#store;
    const found = threads.byId(ref, postId);
    if (!found) return;
    const { thread } = found.thread;
    const boardId = boards.ensure(ref);
    const isSaved = threads.thread(found.thread)?.saved;
    if (thread === postId) {
      this.announce(ref, [isSaved ? threadWriter.gone(boardId, thread) : threadWriter.erase(boardId, found.post)]);
    } else if (!isSaved || settings.get().honourDeletions) {
      this.announce(ref, [threadWriter.eraseReply(boardId, thread, postId)]);
    }
    db.emptyLogSoon();
  }

  storeAccepted(ref: ThreadRef, post: PostRecord): void {
    const { boards, threadWriter, saved, settings, places } = this.#store;
    const bumpLimit = boards.get(ref)?.details?.bumpLimit;
    const change = threadWriter.accepted(boards.ensure(ref), ref.thread, post, nowInSeconds(), bumpLimit);
    const threadId = saved.idOf(ref);
    if (threadId !== undefined && settings.get().saveOwnThreads) saved.add(threadId);
    if (settings.get().watchOwnThreads && places.hasRoomToWatch()) places.setWatched(ref, true);
    this.announce(ref, [change]);
  }

  /** Announces the changes to the followers of the board and of each thread. */
  announce(board: BoardRef, changes: readonly ThreadChange[]): void {
    const { threads, boards } = this.#store;
    for (const { thread: id, changed, removed } of changes) {
      const ref = { ...boardOf(board), thread: id };
      if (!this.#isFollowed(ref)) continue;
      const thread = threads.thread(ref);
      const posts = changed.flatMap((post) => threads.byId(ref, post)?.post ?? []);
      if (thread) this.#events.emit({ type: 'thread', ref, thread, changed: posts, removed });
    }
    this.changes.emit({ board: boardOf(board), changes });
    // Reading a board stores its threads' replies one by one. Followers need to hear of that once.
    if (this.#changedBoards.size === 0) setImmediate(() => this.#announceBoards());
    this.#changedBoards.set(boards.ensure(board), boardOf(board));
  }

  #announceBoards(): void {
    const refs = [...this.#changedBoards.values()];
    this.#changedBoards.clear();
    for (const ref of refs) this.#events.emit({ type: 'board', ref });
  }
}
