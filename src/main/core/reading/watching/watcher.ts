import { setImmediate } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import type { ApiEvent } from '#shared/api/events';
import { excerpt } from '#shared/markup/excerpt';
import { tokensOf } from '#shared/markup/post-tokens';
import { threadTitle } from '#shared/markup/thread-title';
import { messageOf } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { Post } from '#shared/model/post';
import { boardOf, targetKey, type BoardRef, type ThreadRef } from '#shared/model/refs';
import { threadState, type Thread } from '#shared/model/thread';
import type { ReplyNotice, UnreadCounts, WatchedThread } from '#shared/model/watching';
import type { Filters } from '../filters/filters';
import type { Emitter } from '#common/async/emitter';
import type { Log } from '#common/disk/log';
import { Throttle } from '#common/async/throttle';
import type { Ingest } from '../../sites/ingest';
import { Followers } from '../../sites/followers';
import type { Sites } from '../../sites/site';
import { subscribedBoards } from '../../sites/subscriptions';
import type { StoredPlace } from '../../store/places';
import type { Store } from '../../store/store';
import { countUnread, type Unread } from './unread-counts';

/** The delay before counts are pushed, in which an open page can mark a new reply as read. */
const SETTLE_MS = 400;
/** A thread is ending once it is this share of the way to its board's last place, or to the reply limit. */
const ENDING_FROM = 0.9;

export interface WatcherParts {
  store: Store;
  ingest: Ingest;
  sites: Sites;
  filters: Filters;
  events: Emitter<ApiEvent>;
  log: Log;
}

/** Keeps watched threads up to date, and knows what is new in each. */
export class Watcher {
  readonly #parts: WatcherParts;
  readonly #followers: Followers;
  readonly #settling: Throttle;
  readonly #known = new LRUCache<string, Unread & { thread?: Thread }>({
    max: 2 * (LIMITS.watchedThreads + LIMITS.historyThreads),
  });
  #resident = false;

  constructor(parts: WatcherParts) {
    const { store, ingest, events, log } = (this.#parts = parts);
    this.#followers = new Followers(parts.sites);
    this.#settling = new Throttle(SETTLE_MS, () => {
      try {
        if (this.#resident) this.#follow();
        events.emit({ type: 'watch' });
      } catch (error) {
        log(`The watched threads could not be followed: ${messageOf(error)}`);
      }
    });
    ingest.changes.listen(({ board, changes }) => {
      const opened = changes.flatMap(({ thread, changed }) => (changed.includes(thread) ? thread : []));
      this.#watchMatching(board, () => store.threads.byIds(board, opened));
      for (const { thread } of changes) this.changed({ ...board, thread });
    });
    events.listen(({ type }) => {
      if (type === 'boards') this.#settling.ask();
      if (type !== 'filters') return;
      for (const board of store.boards.list().map(boardOf))
        this.#watchMatching(board, () => store.threads.byIds(board, store.threads.bumpOrder(board)));
      this.recount();
    });
  }

  /** Starts following watched threads, for the window and `serve`. A core that only runs a command does not. */
  resume(): void {
    this.#resident = true;
    this.#settling.ask();
  }

  stop(): void {
    this.#settling.close();
  }

  /** Call it when a thread, its place or what is unread of it has changed. */
  changed(ref: ThreadRef): void {
    const { places, threads } = this.#parts.store;
    this.#known.delete(targetKey(ref));
    const thread = places.get(ref) && threads.thread(ref);
    if (thread) {
      places.describe(ref, threadTitle(thread.op), thread.gone ? 'gone' : thread.archived ? 'archived' : null);
      places.noteFetched(ref);
    }
    this.#settling.ask();
  }

  /** Marks posts as read. They are taken off the count, since counting a long thread anew at each scroll is slow. */
  markRead(ref: ThreadRef, read: readonly string[]): void {
    const { places } = this.#parts.store;
    places.markRead(ref, read);
    places.passOverUnfetched(ref);
    const [known, seen] = [this.#known.get(targetKey(ref)), new Set(read)];
    if (known) {
      const isLeft = (id: string): boolean => !seen.has(id);
      const [posts, repliesToYou] = [known.posts.filter(isLeft), known.repliesToYou.filter(isLeft)];
      this.#known.set(targetKey(ref), { ...known, posts, repliesToYou, unread: posts.length });
    }
    this.#settling.ask();
  }

  /** Call it when something has changed that any thread's counts depend on. */
  recount(): void {
    this.#known.clear();
    this.#settling.ask();
  }

  /** Tells the clients soon that what is new has changed. */
  announce(): void {
    this.#settling.ask();
  }

  set(ref: ThreadRef, watched: boolean): void {
    this.#parts.sites.of(ref);
    this.#parts.store.places.setWatched(ref, watched);
    this.changed(ref);
    this.#settling.flush();
  }

  /** What is unread in any thread, watched or not. */
  async count(ref: ThreadRef): Promise<UnreadCounts> {
    const { unread, repliesToYou } = await this.#look(ref);
    return { unread, repliesToYou };
  }

  async list(): Promise<WatchedThread[]> {
    const { store, sites } = this.#parts;
    const orders = new Map<string, string[]>();
    const listed: WatchedThread[] = [];
    for (const { title, ended, ...ref } of store.places.watched()) {
      const { thread, unread, repliesToYou } = await this.#look(ref);
      const isUnreachable = sites.of(ref).reach(ref.board, ref.thread)?.state === 'failed';
      const state = ended ?? threadState({ gone: false, archived: false }, isUnreachable);
      const ending = state === 'live' && thread ? this.#endingOf(ref, thread, orders) : undefined;
      listed.push({ ref, title: title || 'Thread not read yet', state, unread, repliesToYou, ending });
    }
    return listed;
  }

  async takeNotices(): Promise<ReplyNotice[]> {
    const { places, threads, settings } = this.#parts.store;
    const fresh = (await this.list()).flatMap(({ ref, title, repliesToYou }) =>
      threads
        .byIds(
          ref,
          repliesToYou.filter((id) => places.markAnnounced(ref, id)),
        )
        .map((post) => ({
          thread: ref,
          postId: post.id,
          title: `Reply in “${title}”`,
          body: excerpt(tokensOf(post), 200),
        })),
    );
    const { notifyOfReplies, workMode } = settings.get();
    if (!notifyOfReplies) return [];
    return workMode ? fresh.map((notice) => ({ ...notice, title: 'A reply to you', body: '' })) : fresh;
  }

  async #look(ref: ThreadRef): Promise<Unread & { thread?: Thread }> {
    const { store, filters } = this.#parts;
    // Counting every thread at once would hold up the first view.
    if (!this.#known.has(targetKey(ref))) await setImmediate();
    const known = this.#known.get(targetKey(ref)) ?? {
      ...countUnread(store, filters, ref),
      thread: store.threads.thread(ref),
    };
    this.#known.set(targetKey(ref), known);
    return known;
  }

  #endingOf(ref: ThreadRef, { pinned, replyCount }: Thread, orders: Map<string, string[]>): WatchedThread['ending'] {
    const { boards, threads } = this.#parts.store;
    const room = boards.get(ref)?.details?.room;
    if (!room || pinned) return undefined;
    const order = orders.get(targetKey(boardOf(ref))) ?? threads.bumpOrder(ref);
    orders.set(targetKey(boardOf(ref)), order);
    if (order.indexOf(ref.thread) + 1 > room.threads * ENDING_FROM) return 'falling';
    return room.replies !== undefined && replyCount >= room.replies * ENDING_FROM ? 'filling' : undefined;
  }

  #watchMatching(board: BoardRef, openers: () => Post[]): void {
    const { store, filters } = this.#parts;
    if (!filters.inForce(board).some(({ action }) => action === 'watch')) return;
    for (const { id } of filters.toWatch(board, openers())) {
      const ref = { ...board, thread: id };
      const { gone, archived } = store.threads.thread(ref) ?? {};
      if (gone || archived || store.places.isWatched(ref) !== undefined || !store.places.hasRoomToWatch()) continue;
      store.places.setWatched(ref, true);
      this.changed(ref);
    }
  }

  /** Follows the watched threads, and the boards that watch filters search: a filter's own, or each subscribed one. */
  #follow(): void {
    const { store, filters } = this.#parts;
    const subscribed = subscribedBoards(store).flatMap(({ ref }) => ref ?? []);
    const searched = filters
      .inForce()
      .flatMap(({ action, board }) => (action === 'watch' ? (board ?? subscribed) : []));
    const isOpen = (place: StoredPlace): boolean => place.ended === null;
    const threads = store.places.watched().filter(isOpen);
    this.#followers.set([...searched, ...threads.map(({ site, board, thread }) => ({ site, board, thread }))]);
  }
}
