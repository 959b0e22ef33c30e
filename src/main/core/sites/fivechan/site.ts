import type { ApiEvent } from '#shared/api/events';
import { checkBoardKey, checkPostId } from '#shared/links/fivechan-ids';
import { formatWebLink } from '#shared/links/place';
import type { Reach } from '#shared/model/board';
import { boardOf, FIVECHAN, type Target, type ThreadRef } from '#shared/model/refs';
import type { PeerSupervisor } from '../../processes/peer-supervisor';
import type { PeerEvent } from '#common/peer-protocol';
import type { WholeThread } from '#common/records';
import type { Emitter } from '#common/async/emitter';
import type { Ingest } from '../ingest';
import type { Store } from '../../store/store';
import type { Sender } from '../sender';
import type { Interest, Site, Verifier } from '../site';
import { FivechanVerifier } from './verifier';

/** A board stays followed this long after its last follower, so that moving between its views costs nothing. */
const LINGER_MS = 20_000;

interface Following {
  /** One entry for each follower. */
  targets: Set<Target>;
  reach: Reach;
  linger?: NodeJS.Timeout;
}

export interface FivechanParts {
  peer: PeerSupervisor;
  store: Store;
  ingest: Ingest;
  events: Emitter<ApiEvent>;
  sender: Sender;
}

/** PKC boards, read through the peer: one subscription for each board, however many of its threads are followed. */
export class FivechanSite implements Site {
  readonly id = FIVECHAN;
  readonly sender: Sender;
  readonly verifier: Verifier;
  readonly #parts: FivechanParts;
  readonly #boards = new Map<string, Following>();

  constructor(parts: FivechanParts) {
    this.#parts = parts;
    this.sender = parts.sender;
    this.verifier = new FivechanVerifier(parts.peer, parts.store.boards);
    parts.peer.events.listen((event) => this.#take(event));
    parts.peer.stateChanges.listen(() => {
      for (const board of this.#boards.keys()) {
        this.#setReach(board, this.#firstReach());
        this.#tellPeer(board);
      }
    });
  }

  check(target: Target): Target {
    checkBoardKey(target.board);
    if (target.thread !== undefined) checkPostId(target.thread);
    return target;
  }

  follow(target: Target, interest: Interest = 'background'): () => void {
    const passive = interest === 'passive';
    const { board } = target;
    const follower = { ...target };
    const following: Following = this.#boards.get(board) ?? { targets: new Set(), reach: this.#firstReach() };
    clearTimeout(following.linger);
    following.targets.add(follower);
    const isNew = !this.#boards.has(board);
    this.#boards.set(board, following);
    if (isNew) this.#parts.events.emit({ type: 'boards' });
    if (!passive) this.#parts.peer.wake();
    this.#tellPeer(board);
    return () => {
      if (!following.targets.delete(follower)) return;
      if (following.targets.size > 0) this.#tellPeer(board);
      else following.linger = setTimeout(() => this.#drop(board), LINGER_MS).unref();
    };
  }

  refresh(target: Target): Promise<void> {
    return this.refreshThreads(target, target.thread === undefined ? [] : [target.thread]);
  }

  async refreshThreads(target: Target, threads: string[]): Promise<void> {
    await this.#whileFollowing(target, () => this.#parts.peer.call('refresh', { board: target.board, threads }));
  }

  async reread(ref: ThreadRef): Promise<void> {
    const params = { board: ref.board, threads: [ref.thread], anew: true };
    await this.#whileFollowing(ref, () => this.#parts.peer.call('refresh', params));
  }

  readWhole(ref: ThreadRef): Promise<WholeThread | null> {
    const { board, thread } = ref;
    return this.#whileFollowing(boardOf(ref), () => this.#parts.peer.call('readWhole', { board, thread }));
  }

  async locate({ board: assumed, thread: postId }: ThreadRef): Promise<ThreadRef | undefined> {
    try {
      const { board = assumed, thread } = await this.#parts.peer.call('locate', { postId });
      return { site: this.id, board: checkBoardKey(board), thread: checkPostId(thread) };
    } catch {
      return undefined;
    }
  }

  /** A link to a reply has the reply's id where a thread's would be, and clients look its thread up. */
  link({ site, board, thread }: Target, postId: string | undefined = thread): string {
    return formatWebLink(
      postId === undefined ? { view: 'catalog', site, board } : { view: 'thread', site, board, thread: postId },
    );
  }

  get isConnecting(): boolean {
    return [...this.#boards.values()].some(({ targets, reach }) => targets.size > 0 && reach.state === 'connecting');
  }

  reach(board: string): Reach | undefined {
    return this.#parts.peer.state === 'stopped' ? undefined : this.#boards.get(board)?.reach;
  }

  async #whileFollowing<T>(target: Target, read: () => Promise<T>): Promise<T> {
    const unfollow = this.follow(target);
    try {
      await this.#parts.peer.start();
      const result = await read();
      this.#parts.peer.backlog.check();
      return result;
    } finally {
      unfollow();
    }
  }

  #firstReach(): Reach {
    const { obstacle: problem } = this.#parts.peer;
    return problem ? { state: 'failed', problem } : { state: 'connecting' };
  }

  #tellPeer(board: string): void {
    const { peer, store } = this.#parts;
    if (peer.state !== 'running') return;
    const targets = [...(this.#boards.get(board)?.targets ?? [])];
    const threads = [...new Set(targets.flatMap(({ thread }) => thread ?? []))];
    const ref = { site: this.id, board };
    peer.tell('follow', {
      board,
      threads,
      revisions: store.threads.revisions(ref),
      publishedAt: store.boards.get(ref)?.publishedAt,
    });
  }

  #drop(board: string): void {
    this.#boards.delete(board);
    this.#parts.peer.tell('unfollow', { board });
    this.#parts.events.emit({ type: 'boards' });
  }

  #setReach(board: string, reach: Reach): void {
    const following = this.#boards.get(board);
    if (!following) return;
    following.reach = reach;
    this.#parts.events.emit({ type: 'boards' });
    this.#parts.events.emit({ type: 'board', ref: { site: this.id, board } });
  }

  #take(event: PeerEvent): void {
    if (!('board' in event)) return;
    const { ingest, events } = this.#parts;
    const ref = { site: this.id, board: event.board };
    if (event.type === 'reach') this.#setReach(event.board, event.reach);
    else if (event.type === 'listing')
      ingest.storeListing(ref, event.details, event.threads, event.publishedAt, event.doubts);
    else if (event.type === 'replies') ingest.storeReplies(ref, event);
    else if (event.type === 'withdrawn') ingest.storeWithdrawn(ref, event.op);
    else if (event.type === 'purged') ingest.storePurged(ref, event.postId);
    else if (event.type === 'thread-problem') {
      events.emit({ type: 'thread-problem', ref: { ...ref, thread: event.thread }, problem: event.problem });
    }
  }
}
