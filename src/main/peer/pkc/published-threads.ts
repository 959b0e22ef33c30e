import { LIMITS } from '#shared/model/limits';
import { summarise, type PostFacts, type ThreadFacts } from '../manager/facts';
import { titleOf } from './owned-board';
import { listReplies, listThreads } from './pages';
import { revisionOf } from './records';
import type { Community, PageEntry, Pkc } from './types';
import { fetchUnlistedThread } from './withdrawn-thread';

const LOOKUP_MS = 5_000;
/** A purged thread and a slow node look alike, so a thread is given up for gone only after this many lookups. */
const MOST_LOOKUPS = 2;

function toFacts({ comment, commentUpdate: update }: PageEntry): PostFacts {
  return {
    id: update.cid,
    parent: comment.parentCid,
    number: update.number,
    timestamp: comment.timestamp,
    author: comment.signature.publicKey,
    deleted: update.edit?.deleted === true,
    withheld: update.removed === true,
  };
}

/** A board's threads, from what it publishes. A thread whose signature has not changed is not read again. */
export class PublishedThreads {
  readonly #pkc: Pkc;
  readonly #community: Community;
  readonly #read = new Map<string, { revision: string; facts: ThreadFacts }>();
  readonly #unlisted = new Map<string, Promise<PageEntry | undefined>>();
  readonly #purged = new Set<string>();
  #listing: { cid: string | undefined; entries: PageEntry[] } | undefined;

  constructor(pkc: Pkc, community: Community) {
    this.#pkc = pkc;
    this.#community = community;
  }

  async all(known: readonly string[], lost: AbortSignal): Promise<ThreadFacts[]> {
    const bounded = (): AbortSignal => AbortSignal.any([lost, AbortSignal.timeout(LIMITS.pagesSeconds * 1000)]);
    const cid = this.#community.updateCid;
    if (!this.#listing || this.#listing.cid !== cid)
      this.#listing = { cid, entries: await listThreads(this.#community, bounded()) };
    const { entries } = this.#listing;
    const listed = new Set(entries.map(({ commentUpdate }) => commentUpdate.cid));
    const missing = new Set(known.filter((id) => !listed.has(id) && !this.#purged.has(id)));
    for (const id of this.#purged) if (!listed.has(id) && !known.includes(id)) this.#purged.delete(id);
    for (const id of this.#unlisted.keys()) if (!missing.has(id)) this.#unlisted.delete(id);
    for (const id of this.#read.keys()) if (!missing.has(id) && !listed.has(id)) this.#read.delete(id);

    const found = await Promise.all([...missing].map((id) => this.#lookUp(id, lost)));
    lost.throwIfAborted();
    const threads: ThreadFacts[] = [];
    for (const entry of [...entries, ...found.filter((each) => each !== undefined)]) {
      threads.push({ ...(await this.#factsOf(entry, bounded)), unlisted: !listed.has(entry.commentUpdate.cid) });
    }
    return threads;
  }

  /** Saves looking for a thread that we have purged ourselves. */
  forget(id: string): void {
    this.#purged.add(id);
  }

  #lookUp(id: string, lost: AbortSignal): Promise<PageEntry | undefined> {
    const ask = async (): Promise<PageEntry | undefined> => {
      for (let tries = 0; tries < MOST_LOOKUPS; tries++) {
        const entry = await fetchUnlistedThread(
          this.#pkc,
          this.#community,
          id,
          AbortSignal.any([lost, AbortSignal.timeout(LOOKUP_MS)]),
        );
        if (entry) return entry;
      }
      return undefined;
    };
    const answer = this.#unlisted.get(id) ?? ask();
    this.#unlisted.set(id, answer);
    return answer;
  }

  async #factsOf(entry: PageEntry, bounded: () => AbortSignal): Promise<ThreadFacts> {
    const { comment, commentUpdate: update } = entry;
    const revision = revisionOf(entry);
    const known = this.#read.get(update.cid);
    if (known?.revision === revision) return known.facts;

    const op = toFacts(entry);
    const title = (): string => (op.deleted || op.withheld ? '' : titleOf(comment.title, comment.content));
    const own = {
      id: op.id,
      number: op.number,
      timestamp: op.timestamp,
      title,
      pinned: update.pinned === true,
      archived: update.archived === true,
      unlisted: false,
    };
    try {
      const facts = { ...own, ...summarise(op, (await listReplies(this.#pkc, entry, bounded())).map(toFacts)) };
      this.#read.set(op.id, { revision, facts });
      return facts;
    } catch {
      // One thread's pages must not hold up the board. Its own record says enough for all but the deleted replies.
      const bumpedAt = Math.max(op.timestamp, update.lastReplyTimestamp ?? 0);
      return { ...own, replyCount: update.replyCount, bump: [bumpedAt, op.number ?? 0], purgeable: [] };
    }
  }
}
