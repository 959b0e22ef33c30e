import { summarise, type PostFacts, type ThreadFacts } from '../facts';
import { titleOf } from '../../wire/post-title';
import type { BoardCopy, PageSource } from '../../reading/board-source';
import { PageWalk, type Listed } from '../../reading/pages';
import { bumpRulesOf } from '../../reading/sorts';
import { revisionOf, toThread } from '../../reading/threads';
import { fetchUnlistedThread } from '../../reading/unlisted-thread';
import type { Entry } from '../../wire/entry';
import { whyHidden } from '../../wire/why-hidden';

const LOOKUP_MS = 5_000;
/** A purged thread and a slow node look alike, so a thread counts as gone only after this many lookups. */
const MOST_LOOKUPS = 2;

function toFacts(entry: Listed): PostFacts {
  const { id, update } = entry;
  const said = { id, number: update?.number, removed: update?.removed, approved: update?.approved };
  if (entry.fault !== undefined) return { ...said, timestamp: entry.timestamp, author: id };
  const { parentCid: parent, timestamp, content: text, signature } = entry.comment;
  return { ...said, parent, timestamp, text, author: signature.publicKey, deleted: entry.edit?.deleted };
}

/** Throws if the list was read only in part, since the manager must not take a partial list for the whole. */
function entriesOf({ found, fault, unsureBefore }: PageWalk): Listed[] {
  if (fault && unsureBefore === Infinity) throw fault;
  return [...found.values()].filter(({ update }) => update);
}

/** A board's threads, from what it publishes. A thread whose signature has not changed is not read again. */
export class PublishedThreads {
  readonly #source: PageSource;
  readonly #read = new Map<string, { revision: string; facts: ThreadFacts }>();
  readonly #unlisted = new Map<string, Promise<Entry | undefined>>();
  readonly #purged = new Set<string>();
  #listing: { cid: string; entries: Listed[]; isBumpOrder: boolean } | undefined;

  constructor(source: PageSource) {
    this.#source = source;
  }

  async all(copy: BoardCopy, known: readonly string[], lost: AbortSignal): Promise<ThreadFacts[]> {
    if (this.#listing?.cid !== copy.cid) {
      const walk = new PageWalk(this.#source, copy);
      await walk.whileComing('the board', lost, (signal) => walk.threads(signal));
      this.#listing = { cid: copy.cid, entries: entriesOf(walk), isBumpOrder: walk.isBumpOrder };
    }
    const { entries, isBumpOrder } = this.#listing;
    const listed = new Set(entries.map(({ id }) => id));
    const missing = new Set(known.filter((id) => !listed.has(id) && !this.#purged.has(id)));
    for (const id of this.#purged) if (!listed.has(id) && !known.includes(id)) this.#purged.delete(id);
    for (const id of this.#unlisted.keys()) if (!missing.has(id)) this.#unlisted.delete(id);
    for (const id of this.#read.keys()) if (!missing.has(id) && !listed.has(id)) this.#read.delete(id);

    const found = await Promise.all([...missing].map((id) => this.#lookUp(copy, id, lost)));
    lost.throwIfAborted();
    const threads: ThreadFacts[] = [];
    for (const entry of [...entries, ...found.filter((each) => each !== undefined)]) {
      const facts = await this.#factsOf(copy, entry, lost);
      threads.push({
        ...facts,
        unlisted: !listed.has(entry.id),
        bump: isBumpOrder ? [-threads.length, 0] : facts.bump,
      });
    }
    return threads;
  }

  /** Marks a thread as purged by the manager, so that it is not looked up again. */
  forget(id: string): void {
    this.#purged.add(id);
  }

  #lookUp(copy: BoardCopy, id: string, lost: AbortSignal): Promise<Entry | undefined> {
    const ask = async (): Promise<Entry | undefined> => {
      for (let tries = 0; tries < MOST_LOOKUPS; tries++) {
        const entry = await fetchUnlistedThread(
          this.#source,
          copy,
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

  async #factsOf(copy: BoardCopy, entry: Listed, lost: AbortSignal): Promise<ThreadFacts> {
    const { update } = entry;
    // The owner may change the bump rules without any thread changing.
    const revision = `${revisionOf(entry)} ${JSON.stringify(copy.record.pageSorts?.posts)}`;
    const known = this.#read.get(entry.id);
    if (known?.revision === revision) return known.facts;

    const op = toFacts(entry);
    const title = (): string =>
      whyHidden(op) || entry.fault !== undefined ? '' : titleOf(entry.comment.title, entry.comment.content);
    const own = {
      id: op.id,
      number: op.number,
      timestamp: op.timestamp,
      title,
      pinned: update?.pinned === true,
      archived: update?.archived === true,
      reason: update?.reason,
      unlisted: false,
    };
    try {
      const walk = new PageWalk(this.#source, copy);
      await walk.whileComing('the thread', lost, (signal) => walk.replies(entry, signal));
      const facts = { ...own, ...summarise(op, entriesOf(walk).map(toFacts), bumpRulesOf(copy.record)) };
      this.#read.set(op.id, { revision, facts });
      return facts;
    } catch {
      // One unreadable thread must not hold up the board. Its update is enough for every rule but purging deleted
      // replies.
      const { replyCount, bumpedAt } = toThread(entry, copy.record);
      return { ...own, replyCount, storedReplies: replyCount, bump: [bumpedAt, op.number ?? 0], purgeable: [] };
    }
  }
}
