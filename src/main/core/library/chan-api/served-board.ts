import { hash } from 'node:crypto';
import type { LRUCache } from 'lru-cache';
import type { Post } from '#shared/model/post';
import type { BoardRef } from '#shared/model/refs';
import { isHidden, unhiddenPosts } from '../../reading/filters/unhidden';
import type { ApiLedger } from '../../store/api-ledger';
import { NumberedThreads, type NumberedThread } from '../../store/numbered-threads';
import type { FileDigests } from './file-digests';
import type { ApiParts } from './parts';

export interface BoardParts extends ApiParts {
  ledger: ApiLedger;
  digests: FileDigests;
  /** The served posts of the threads last asked for, by the thread's version. */
  recentPosts: LRUCache<string, Post[]>;
}

/** A thread that is not hidden. The object stays the same while its version does, so it can key a cache. */
export interface ServedThread extends NumberedThread {
  version: string;
  op: Post;
}

export interface ServedListing {
  version: string;
  threads: ServedThread[];
}

/** What the API may show of one board. Every answer starts here, so this alone decides what is left out. */
export class ServedBoard {
  readonly parts: BoardParts;
  readonly name: string;
  readonly ref: BoardRef;
  readonly numbered: NumberedThreads;
  #listing: ServedListing | undefined;
  /** The filtered threads, by version. A hidden thread is `null`. */
  #known = new Map<string, ServedThread | null>();

  constructor(parts: BoardParts, name: string, ref: BoardRef) {
    this.parts = parts;
    this.name = name;
    this.ref = ref;
    this.numbered = new NumberedThreads(parts.store.db, ref);
  }

  /** The board's served threads, or `undefined` if none is saved. Only changed threads are read again. */
  listing(): ServedListing | undefined {
    const [revision, context] = [this.numbered.revision(), this.#context()];
    const version = `${revision}:${context}`;
    if (this.#listing?.version !== version) {
      this.#known = this.#judge(this.numbered.all(), context);
      this.#listing = { version, threads: [...this.#known.values()].filter((thread) => thread !== null) };
    }
    return revision === undefined ? undefined : this.#listing;
  }

  thread(number: number | undefined): ServedThread | undefined {
    const row = number === undefined ? undefined : this.numbered.get(number);
    const [thread] = this.#judge(row ? [row] : [], this.#context()).values();
    return thread ?? undefined;
  }

  /** A thread's served posts, oldest first, one for each number. Empty if it has since been hidden or deleted. */
  posts({ key, version }: ServedThread): Post[] {
    const { store, filters, recentPosts } = this.parts;
    const cached = recentPosts.get(version);
    if (cached) return cached;
    const { thread, posts: all } = store.threads.view({ ...this.ref, thread: key });
    const [op, ...replies] = thread?.saved ? unhiddenPosts(filters, this.ref, all) : [];
    // A purged post's number can be handed out again, and then means the later post.
    const byNumber = new Map(replies.map((post) => [post.number, post]));
    const posts = op ? [op, ...[...byNumber.values()].filter(({ number }) => (number ?? op.number) !== op.number)] : [];
    recentPosts.set(version, posts);
    return posts;
  }

  threadModified({ number, version }: ServedThread): number {
    return this.parts.ledger.modified(`${this.name}/${number}`, version);
  }

  listModified({ version }: ServedListing): number {
    return this.parts.ledger.modified(`${this.name}/`, version);
  }

  /** A hash of what affects all the board's threads at once: its hiding filters and its title. */
  #context(): string {
    const { filters, store } = this.parts;
    const hiding = filters.inForce(this.ref).filter(({ action }) => action === 'hide');
    const rules = hiding.map(({ kind, value, withReplies }) => [kind, value, withReplies]);
    return hash('sha256', JSON.stringify([rules, store.boards.get(this.ref)?.details?.title])).slice(0, 16);
  }

  #judge(rows: readonly NumberedThread[], context: string): Map<string, ServedThread | null> {
    const versionOf = ({ id, revision }: NumberedThread): string => `${id}:${revision}:${context}`;
    const openers = this.numbered.openers(rows.filter((row) => !this.#known.has(versionOf(row))));
    const shown = this.parts.filters.judge(this.ref, [...openers.values()]).filter((op) => !isHidden(op));
    const byKey = new Map(shown.map((op) => [op.id, op]));
    return new Map(
      rows.map((row) => {
        const [version, op] = [versionOf(row), byKey.get(row.key)];
        return [version, op ? { ...row, version, op } : (this.#known.get(version) ?? null)];
      }),
    );
  }
}
