import { randomUUID } from 'node:crypto';
import type { Params } from '#shared/api/methods';
import { draftOfDump, type Dump } from '#shared/model/dump';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { isUnderway } from '#shared/model/outbox';
import { sameTarget } from '#shared/model/refs';
import { checkRules, checkWellFormed } from './checks';
import type { DumpParts } from './dump-runner';

const FIXED = 'The board may already have the first post, so that one cannot be changed or moved.';

/** The user's changes to dumps. Each is announced, and `DumpRunner` acts on that. */
export class Dumps {
  readonly #parts: DumpParts;

  constructor(parts: DumpParts) {
    this.#parts = parts;
  }

  add({ target, post, common, at = Infinity }: Params<'dump.add'>): Dump {
    const existing = this.#parts.store.dumps.all().find((each) => sameTarget(each.target, target));
    const dump = existing ?? { key: randomUUID(), target, common, posts: [], posted: 0, state: 'draft', delays: 0 };
    if (dump.posts.some(({ key }) => key === post.key)) return dump;
    if (dump.posts.length >= LIMITS.dumpPosts)
      throw new FiveleafError('too-large', `A dump holds at most ${LIMITS.dumpPosts} posts.`);
    return this.#save({ ...dump, posts: dump.posts.toSpliced(Math.max(at, dump.sending ? 1 : 0), 0, post) });
  }

  edit({ key, common, post }: Params<'dump.edit'>): void {
    const dump = this.#get(key);
    const posts = post ? dump.posts.with(this.#freeIndex(dump, post.key), post) : dump.posts;
    this.#save({ ...dump, common: common ?? dump.common, posts });
  }

  move({ key, post, to }: Params<'dump.move'>): void {
    const dump = this.#get(key);
    if (dump.sending && to === 0) throw new FiveleafError('conflict', FIXED);
    const moved = dump.posts.splice(this.#freeIndex(dump, post), 1);
    this.#save({ ...dump, posts: dump.posts.toSpliced(to, 0, ...moved) });
  }

  remove({ key, post }: Params<'dump.remove'>): void {
    const dump = this.#get(key);
    const rest = { ...dump, posts: dump.posts.filter((each) => each.key !== post) };
    if (dump.posts[0]?.key !== post) return void this.#save(rest);
    // The post's outbox entry, if it has one, is left to the user like any other.
    this.#save({ ...rest, sending: undefined, reason: undefined, delays: 0 });
  }

  start({ key, name, now }: Params<'dump.start'>): void {
    const { identities } = this.#parts.store;
    const before = this.#get(key);
    const author = name === undefined ? before.author : { identity: identities.current.id, name };
    if (!author) throw new FiveleafError('bad-input', 'A dump’s first start needs a name, which may be empty.');
    // A cooldown belongs to a key, so it does not hold for another identity.
    const waits = !now && author.identity === before.author?.identity && (before.notBefore ?? 0) > Date.now();
    const dump: Dump = { ...before, author, state: 'running', delays: 0, ...(now && { paceSeconds: undefined }) };
    this.#check(dump);
    this.#save(waits ? dump : { ...dump, reason: undefined, notBefore: Date.now() });
  }

  async pause(key: string): Promise<void> {
    const dump = this.#get(key);
    if (dump.state === 'running') await this.#recall(this.#save({ ...dump, state: 'paused' }));
  }

  async discard(key: string): Promise<void> {
    await this.#recall(this.#save({ ...this.#get(key), state: 'paused', posts: [] }));
  }

  /** Stops the post that is on its way, unless the board may have it. */
  async #recall({ sending, posts }: Dump): Promise<void> {
    const { outbox } = this.#parts;
    const item = sending === undefined ? undefined : outbox.find(sending);
    if (!item || item.maybeDelivered || !isUnderway(item.entry.status)) return;
    await outbox.cancel(item.entry.key);
    if (posts.length === 0) outbox.dismiss(item.entry.key);
  }

  /** Throws for the first post that the board is sure to refuse, so that a dump does not break off halfway. */
  #check(dump: Dump): void {
    for (const [index, post] of dump.posts.entries()) {
      if (index === 0 && dump.sending) continue;
      // The checks ask only whether a post has a thread, so the one that is yet to be opened needs no real id.
      const target = index === 0 ? dump.target : { ...dump.target, thread: dump.target.thread ?? dump.key };
      const action = { kind: 'post', draft: draftOfDump(dump, post, target.thread === undefined) } as const;
      try {
        checkWellFormed(target, action);
        checkRules(this.#parts.store, target, action);
      } catch (error) {
        const which = `Post ${dump.posted + index + 1}${post.file ? ` (${post.file.name})` : ''}`;
        throw new FiveleafError('refused', `${which}: ${messageOf(error)}`);
      }
    }
  }

  #freeIndex({ posts, sending }: Dump, post: string): number {
    const index = posts.findIndex(({ key }) => key === post);
    if (index < 0) throw new FiveleafError('not-found', 'That post is no longer in the dump.');
    if (index === 0 && sending) throw new FiveleafError('conflict', FIXED);
    return index;
  }

  #get(key: string): Dump {
    const dump = this.#parts.store.dumps.get(key);
    if (!dump) throw new FiveleafError('not-found', 'That dump has ended.');
    return dump;
  }

  #save(dump: Dump): Dump {
    this.#parts.store.dumps.save(dump);
    this.#parts.events.emit({ type: 'dump', dump });
    return dump;
  }
}
