import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ApiEvent } from '#shared/api/events';
import type { Result } from '#shared/api/methods';
import { FiveleafError, messageOf } from '#shared/model/errors';
import type { BoardRef, ThreadRef } from '#shared/model/refs';
import type { MediaLevel, SavedDetails } from '#shared/model/saved';
import type { MediaLoader } from '../media/media-loader';
import type { Emitter } from '#common/async/emitter';
import type { Log } from '#common/disk/log';
import { Throttle } from '#common/async/throttle';
import { Followers } from '../sites/followers';
import { Downloads } from './downloads';
import { announceFile, savedIdOf, type LibraryParts } from './parts';
import { trimCache } from './removal';

const CHANGE_THROTTLE_MS = 150;
const TRIM_MS = 3_000;

/** Saves threads and boards, and keeps them, their files and the cache in order as posts arrive. */
export class Library {
  readonly parts: LibraryParts;
  readonly downloads: Downloads;
  readonly #followers: Followers;
  readonly #catchingUp: Throttle;
  readonly #trimming: Throttle;
  #resident = false;

  constructor(parts: LibraryParts, loader: MediaLoader, events: Emitter<ApiEvent>, log: Log) {
    this.parts = parts;
    this.downloads = new Downloads(parts.store.savedMedia, loader);
    this.#followers = new Followers(parts.sites);
    // Nobody waits for this work, and a full disk must not end the core.
    const logged = (work: () => void) => (): void => {
      try {
        work();
      } catch (error) {
        log(`The library could not be tidied: ${messageOf(error)}`);
      }
    };
    this.#trimming = new Throttle(
      TRIM_MS,
      logged(() => trimCache(parts)),
    );
    this.#catchingUp = new Throttle(
      CHANGE_THROTTLE_MS,
      logged(() => {
        const { saved, savedBoards } = parts.store;
        if (this.#resident) this.#followers.set([...savedBoards.whole(), ...saved.followed()]);
        this.downloads.wake();
        events.emit({ type: 'archive' });
      }),
    );
    this.downloads.progress.listen(() => this.changed());
    loader.arrivals.listen((id) => {
      // A view learns of a picture by loading it, but never loads a file that is not shown.
      if (parts.store.media.file(id)?.kind === 'opaque' || parts.store.media.posted(id)?.download)
        announceFile(parts, id);
      this.changed();
    });
    events.listen(({ type }) => {
      if (type === 'board' || type === 'settings') this.changed();
    });
  }

  /** Starts following saved threads and fetching their files. A core that only runs a command does not. */
  resume(): void {
    this.#resident = true;
    this.downloads.start();
    this.changed();
  }

  changed(): void {
    this.#catchingUp.ask();
    this.#trimming.ask();
  }

  readonly isUnreachable = (ref: ThreadRef): boolean =>
    this.parts.sites.of(ref).reach(ref.board, ref.thread)?.state === 'failed';

  details(ref: ThreadRef): SavedDetails | undefined {
    const { saved, savedList, savedMedia } = this.parts.store;
    const id = saved.idOf(ref);
    if (id === undefined) return undefined;
    const thread = savedList.get(id, this.isUnreachable);
    return thread && { ...thread, ...savedMedia.failuresOf(id) };
  }

  /** Saves what is stored of a thread, and returns the ids of its missing files, whose downloads become due at once. */
  save(ref: ThreadRef, media?: MediaLevel): string[] {
    const { store, ingest } = this.parts;
    const id = store.saved.idOf(ref);
    if (id === undefined || !this.#hasContent(ref)) {
      throw new FiveleafError(
        'not-found',
        'The board has no such thread. It may have been purged, or its id mistyped.',
      );
    }
    store.db.durably(() => store.saved.add(id, media));
    ingest.announce(ref, [{ thread: ref.thread, changed: store.savedMedia.postsWithOpaqueFiles(id), removed: [] }]);
    return store.savedMedia.restart(id);
  }

  async saveWhole(ref: ThreadRef, media?: MediaLevel): Promise<Result<'archive.saveWhole'>> {
    const site = this.parts.sites.of(ref);
    // Save what is stored first, since reading the board may show that the thread is gone, and erase it.
    const wasStored = this.#hasContent(ref);
    if (wasStored) this.save(ref, media);
    const problem = await site.refresh(ref).catch((error: unknown) => {
      if (!wasStored) throw error;
      return messageOf(error);
    });
    const lacking = this.save(ref, media);
    if (!problem) {
      const id = savedIdOf(this.parts.store, ref);
      await this.downloads.tryNow(lacking);
      await this.downloads.replaceDiffering(id);
    }
    const details = this.details(ref);
    if (!details)
      throw new FiveleafError('conflict', 'The thread was deleted from the library while it was being saved.');
    return { ...details, problem: problem ?? undefined };
  }

  /**
   * Saves a thread that the manager will purge, whole or in part, unless the user has deleted it from the library.
   * Throws if the thread cannot be read. With `mayBeGone`, the board need not have it any more.
   */
  async saveBeforePurge(ref: ThreadRef, mayBeGone: boolean): Promise<void> {
    const { store, sites, ingest } = this.parts;
    if (store.saved.isSkipped(ref)) return;
    const whole = await sites.of(ref).readWhole?.(ref);
    if (whole) {
      const isEmptied = [whole.thread.op, ...whole.replies.replies].every(({ removal }) => removal);
      if (isEmptied && store.settings.get().honourDeletions) return;
      ingest.saveWhole(ref, whole);
    } else if (!mayBeGone) throw new FiveleafError('unreachable', 'The board’s record of the thread was not found.');
    if (this.#hasContent(ref)) await this.downloads.tryNow(this.save(ref));
  }

  async addBoard(ref: BoardRef, media: MediaLevel): Promise<void> {
    const { store, sites, ingest } = this.parts;
    sites.of(ref);
    // Indexing a whole board takes seconds, so yield to the event loop between its threads.
    for (const { op } of store.threads.catalog(ref)) {
      const thread = { ...ref, thread: op.id };
      const id = store.saved.idOf(thread);
      if (id !== undefined && !store.saved.isSkipped(thread)) store.saved.raise(id, media);
      await nextTurn();
    }
    store.savedBoards.set(store.boards.ensure(ref), media);
    ingest.announce(
      ref,
      store.saved.all(ref).map(({ thread }) => ({ thread, changed: [], removed: [] })),
    );
  }

  /** Reads every listed thread of a saved board, and tries each file that they lack. */
  async catchUp(ref: BoardRef): Promise<void> {
    const { store, sites } = this.parts;
    const site = sites.of(ref);
    await site.refresh(ref);
    const listed = store.threads
      .catalog(ref)
      .filter(({ saved }) => saved)
      .map(({ op }) => ({ ...ref, thread: op.id }));
    if (site.refreshThreads)
      await site.refreshThreads(
        ref,
        listed.map(({ thread }) => thread),
      );
    else for (const thread of listed) await site.refresh(thread);
    await this.downloads.tryNow(listed.flatMap((thread) => store.savedMedia.restart(savedIdOf(store, thread))));
  }

  stop(): void {
    this.downloads.stop();
    this.#catchingUp.close();
    this.#trimming.flush();
    this.#trimming.close();
  }

  /** False for a thread that is not stored, or was erased from our own board and left an empty opening post. */
  #hasContent(ref: ThreadRef): boolean {
    const thread = this.parts.store.threads.thread(ref);
    return thread !== undefined && (thread.saved || !thread.op.removal || thread.replyCount > 0);
  }
}
