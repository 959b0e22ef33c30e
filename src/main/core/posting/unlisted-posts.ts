import type { ApiEvent } from '#shared/api/events';
import { targetKey, type BoardRef } from '#shared/model/refs';
import { nowInSeconds } from '#common/async/deadlines';
import type { Emitter } from '#common/async/emitter';
import { Throttle } from '#common/async/throttle';
import type { Sites } from '../sites/site';
import { expectedPosts, type ExpectedPost } from '../store/expected-posts';
import type { Store } from '../store/store';

const REVIEW_EVERY_MS = 2_000;

interface UnlistedParts {
  store: Store;
  sites: Sites;
  events: Emitter<ApiEvent>;
}

/**
 * Finds out about the user's posts that a board has accepted and does not list. One that is purged at once is in no
 * record, so nothing that the board publishes would take it off its author's screen.
 */
export class UnlistedPosts {
  readonly #parts: UnlistedParts;
  readonly #boards = new Map<string, BoardRef>();
  /** What has been tried for each board's posts. Nothing is tried twice on one record of the board. */
  readonly #tried = new Map<string, Set<string>>();
  readonly #reviews = new Throttle(REVIEW_EVERY_MS, () => {
    for (const board of this.#boards.values()) this.#review(board);
  });

  constructor(parts: UnlistedParts) {
    this.#parts = parts;
    parts.events.listen((event) => {
      if (event.type !== 'board') return;
      this.#boards.set(targetKey(event.ref), event.ref);
      this.#reviews.ask();
    });
  }

  stop(): void {
    this.#reviews.close();
  }

  #review(board: BoardRef): void {
    const { store, sites } = this.#parts;
    const key = targetKey(board);
    const posts = expectedPosts(store.db, board);
    // A board that comes back announces itself, and is then reviewed again.
    if (posts.length === 0 || sites.of(board).reach(board.board)?.state !== 'live') {
      this.#boards.delete(key);
      this.#tried.delete(key);
      return;
    }
    this.#reviews.ask();
    const { publishedAt = 0, details } = store.boards.get(board) ?? {};
    const tried = this.#tried.get(key) ?? new Set();
    this.#tried.set(key, tried);
    for (const post of posts) {
      // A record from before the post says nothing about it, however long ago that was.
      const isOverdue = post.dueAt <= nowInSeconds() && publishedAt >= post.timestamp;
      const attempt = `${post.id} ${publishedAt} ${isOverdue}`;
      if (tried.has(attempt) || !(isOverdue || details?.hostCalls)) continue;
      tried.add(attempt);
      // After a failure, the board's next record brings another try.
      this.#settle(board, post, isOverdue).catch(() => undefined);
    }
  }

  async #settle(board: BoardRef, { id, thread }: ExpectedPost, isOverdue: boolean): Promise<void> {
    const { store, sites } = this.#parts;
    const { site, sender } = sites.forPosting(board);
    if (!isOverdue) {
      const author = store.identities.ownPost(board, id)?.author ?? store.identities.current;
      const { isShown } = await sender.callHost(board.board, author.privateKey, 'fate', { postId: id });
      if (isShown !== false) return;
      store.threadWriter.stopExpecting(store.boards.ensure(board), id);
    }
    await site.reread?.({ ...board, thread });
  }
}
