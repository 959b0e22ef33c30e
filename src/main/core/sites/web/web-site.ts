import type { ApiEvent } from '#shared/api/events';
import { isPostNumber, isSiteBoard } from '#shared/links/site-address';
import type { Board, Reach } from '#shared/model/board';
import { FiveleafError } from '#shared/model/errors';
import type { BoardRef, Target, ThreadRef } from '#shared/model/refs';
import type { Emitter } from '#common/async/emitter';
import type { Ingest } from '../ingest';
import type { StoredSite } from '../../store/sites';
import type { Store } from '../../store/store';
import type { WebClient } from '#common/http/web-client';
import type { FileRequest, Interest, Site } from '../site';
import type { RawBoard } from './answers';
import { WebArchive } from './archives/web-archive';
import { PolledBoard } from './polled-board';
import { KINDS } from './kinds';
import { readerParts } from './reader-parts';
import { SavedCopies } from './saved-copies';
import { siteBoardDetails } from './records';
import { SiteClient, type Pace } from './site-client';
import { pageUrl } from './site-config';
import { paceOf } from './site-pace';
import { UnsignedVerifier } from './unsigned-verifier';

export interface WebSiteParts {
  store: Store;
  ingest: Ingest;
  events: Emitter<ApiEvent>;
  web: WebClient;
  pace?: Pace;
}

/** A read-only imageboard on the web. It is not contacted until the user adds it. */
export class WebSite implements Site {
  readonly id: string;
  readonly verifier = new UnsignedVerifier();
  readonly #parts: WebSiteParts;
  /** The followed targets, each with its unfollow function. They outlast a change of the site's settings. */
  readonly #followers = new Map<Target & { interest: Interest }, (() => void) | undefined>();
  readonly #boards = new Map<string, PolledBoard>();
  /** Shared with the client and the boards, which see a change of it at once. */
  readonly #pace: Pace;
  #stored: StoredSite;
  #client: SiteClient | undefined;
  #archive: WebArchive | undefined;
  #boardList: Promise<RawBoard[]> | undefined;

  constructor(stored: StoredSite, parts: WebSiteParts) {
    this.id = stored.config.id;
    this.#parts = parts;
    this.#pace = paceOf(stored.config, parts.pace);
    this.#stored = stored;
    this.configure(stored);
  }

  get stored(): StoredSite {
    return this.#stored;
  }

  get source(): Board['source'] {
    return { name: this.id, added: this.#stored.added, ...(this.#archive && { archiveOf: this.#archive.of }) };
  }

  /** Present if the site is an archive, and is added. */
  get archive(): WebArchive | undefined {
    return this.#archive;
  }

  configure(stored: StoredSite): void {
    const { web, store } = this.#parts;
    this.stop();
    this.setPace(stored);
    this.#client = stored.added ? new SiteClient(stored.config, web, store.sites, this.#pace) : undefined;
    const { archive } = KINDS[stored.config.kind];
    this.#archive = archive && this.#client && new WebArchive(this.#client, archive, () => this.boards());
    for (const target of this.#followers.keys())
      this.#followers.set(target, this.#client && this.#board(target.board).follow(target, target.interest));
  }

  /** Takes settings that differ only in their pace, and interrupts nothing. */
  setPace(stored: StoredSite): void {
    this.#stored = stored;
    Object.assign(this.#pace, paceOf(stored.config, this.#parts.pace));
    this.#client?.applyPace();
  }

  stop(): void {
    for (const board of this.#boards.values()) board.stop();
    this.#boards.clear();
    this.#client?.stop();
    this.#client = this.#archive = this.#boardList = undefined;
  }

  check(target: Target): Target {
    const { board, thread } = target;
    if (!isSiteBoard(board)) throw new FiveleafError('bad-input', `“${board.slice(0, 60)}” is not a board’s name.`);
    if (thread !== undefined && !isPostNumber(thread))
      throw new FiveleafError('bad-input', `“${thread.slice(0, 60)}” is not a thread’s number.`);
    return target;
  }

  follow(target: Target, interest: Interest = 'background'): () => void {
    const follower = { ...target, interest };
    this.#followers.set(follower, this.#client && this.#board(target.board).follow(target, interest));
    if (interest !== 'passive') this.#parts.events.emit({ type: 'boards' });
    this.#learnTitleIfLive(target.board);
    return () => {
      this.#followers.get(follower)?.();
      if (this.#followers.delete(follower) && !this.#boards.get(target.board)?.isFollowed)
        this.#parts.events.emit({ type: 'boards' });
    };
  }

  async refresh({ board, thread }: Target): Promise<void> {
    await this.#board(board).refresh(thread);
  }

  async refreshThreads({ board }: BoardRef, threads: string[]): Promise<void> {
    await this.#board(board).refreshChanged(threads);
  }

  listOrder(board: string): string[] | undefined {
    return this.#boards.get(board)?.listOrder;
  }

  async listArchive({ board }: BoardRef): Promise<string[]> {
    return this.#board(board).archive();
  }

  /** A failure is left to the read of the thread, which reports it. */
  async locate(ref: ThreadRef): Promise<ThreadRef | undefined> {
    return this.#archive?.locate(ref).catch(() => undefined);
  }

  reach(board: string, thread?: string): Reach | undefined {
    return this.#boards.get(board)?.reach(thread);
  }

  link(target: Target, postId?: string): string {
    const { config } = this.#stored;
    const copies = new SavedCopies(this.#parts.store, { config, board: target.board });
    const op = target.thread === undefined ? undefined : copies.earlier({ no: Number(target.thread) });
    return pageUrl(config, target, postId?.split('-')[0], op?.semantic_url);
  }

  async fetchFile(url: string, request: FileRequest): Promise<{ bytes: Uint8Array; isThumbnail: boolean }> {
    return this.#addedClient().file(url, request);
  }

  /** The site's list of boards, which is fetched once. It is empty if the site has none. */
  async boards(): Promise<RawBoard[]> {
    const client = this.#addedClient();
    const { boardsPath: path, format } = KINDS[client.config.kind];
    if (path === undefined) return [];
    this.#boardList ??= client
      .document(path, {}, () => 'list')
      .then((answer) => (answer.outcome === 'read' && format.boards?.(answer.document)) || []);
    return this.#boardList.catch((error: unknown) => {
      this.#boardList = undefined;
      throw error;
    });
  }

  #addedClient(): SiteClient {
    if (this.#client) return this.#client;
    throw new FiveleafError(
      'refused',
      `${this.id} has not been added, so it is not contacted. Add it in Settings, or with “fiveleaf site add”.`,
    );
  }

  #board(board: string): PolledBoard {
    const { store, ingest, events } = this.#parts;
    const ref = { site: this.id, board };
    const followed =
      this.#boards.get(board) ??
      new PolledBoard({
        ...readerParts(board, this.#addedClient(), store, ingest),
        pace: this.#pace,
        onProblem: (thread, problem) => events.emit({ type: 'thread-problem', ref: { ...ref, thread }, problem }),
        onReach: () => {
          events.emit({ type: 'boards' });
          events.emit({ type: 'board', ref });
          this.#learnTitleIfLive(board);
        },
      });
    this.#boards.set(board, followed);
    return followed;
  }

  /** A command may have read the board before anything followed it, so a new follower asks too. */
  #learnTitleIfLive(board: string): void {
    if (this.reach(board)?.state === 'live') void this.#learnTitle(board);
  }

  /** Stores the board's title from the site's list. The title is optional, so a failure is ignored. */
  async #learnTitle(board: string): Promise<void> {
    const { store, ingest } = this.#parts;
    const raw = (await this.boards().catch(() => [])).find((each) => each.board === board);
    if (raw && this.#client && store.boards.get({ site: this.id, board }))
      ingest.storeDetails({ site: this.id, board }, siteBoardDetails(board, raw));
  }
}
