import type { PostRecord, ThreadRecord } from '#common/records';
import type { Store } from '../../store/store';
import type { RawOpener, RawPost, RawThread } from './answers';
import { sitePostRecord, siteThreadRecord } from './records';
import { withOwnId } from './reused-numbers';
import { SavedCopies } from './saved-copies';
import type { Rank, SiteClient } from './site-client';
import type { PostOrigin } from './site-config';
import { SpoilerChecks } from './spoiler-checks';

/** Turns the posts that one board has sent into the records to store, with what is already known of them. */
export class BelievedPosts {
  readonly #origin: PostOrigin;
  readonly #store: Store;
  readonly #saved: SavedCopies;
  readonly #spoilers: SpoilerChecks;

  constructor(board: string, client: SiteClient, store: Store) {
    this.#origin = { config: client.config, board };
    this.#store = store;
    this.#saved = new SavedCopies(store, this.#origin);
    this.#spoilers = new SpoilerChecks(this.#origin, client, (post) => this.#saved.earlier(post));
  }

  thread(op: RawOpener, isSaved: boolean, replyCount: number, bumpedAt: number): ThreadRecord {
    return siteThreadRecord(this.#origin, this.#believed(op, isSaved), replyCount, bumpedAt);
  }

  replies(replies: readonly RawPost[], isSaved: boolean): PostRecord[] {
    return replies.map((reply) => sitePostRecord(this.#origin, this.#believed(reply, isSaved)));
  }

  /** Whether the site has given the number of a saved thread to another. */
  isImpostor(op: RawPost): boolean {
    const { config, board } = this.#origin;
    const id = this.#store.saved.idOf({ site: config.id, board, thread: String(op.no) });
    return id !== undefined && this.#store.saved.has(id) && this.#saved.isReused(op);
  }

  /** Asks the site what the threads leave in doubt, and returns whether they should be stored again. */
  settleDoubts(threads: readonly RawThread[], rank: () => Rank, again: boolean = false): Promise<boolean> {
    return this.#spoilers.check(
      threads.flatMap(({ op, replies }) => [op, ...replies]),
      rank,
      again,
    );
  }

  #believed<Raw extends RawPost>(raw: Raw, isSaved: boolean): Raw {
    const { config, board } = this.#origin;
    const placed = withOwnId(this.#store.siteThreads, { site: config.id, board }, raw);
    const marked = this.#spoilers.mark(this.#completed(placed));
    return isSaved ? this.#saved.merge(marked) : marked;
  }

  /** Adds what a page lacks and an earlier one had: the site's time zone, and the end of a shortened text. */
  #completed<Raw extends RawPost>(raw: Raw): Raw {
    if (!raw.shown_time) return raw;
    const stored = this.#saved.earlier(raw);
    const earlier = stored?.shown_time === raw.shown_time ? stored : undefined;
    const text = earlier && raw.shortened ? { com: earlier.com, shortened: earlier.shortened } : {};
    if (earlier?.zone_offset !== undefined)
      return { ...raw, ...text, time: earlier.time, zone_offset: earlier.zone_offset };
    const offset =
      raw.zone_offset === undefined && raw.resto ? this.#saved.earlier({ no: raw.resto })?.zone_offset : undefined;
    return { ...raw, ...text, ...(offset !== undefined && { time: raw.time - offset, zone_offset: offset }) };
  }
}
