import type { ApiEvent } from '#shared/api/events';
import { hiddenReplies, linkPosts } from '#shared/markup/post-links';
import { threadTitle } from '#shared/markup/thread-title';
import { FiveleafError } from '#shared/model/errors';
import {
  FILTER_NAMES,
  type EnsuredFilter,
  type Filter,
  type FilterAction,
  type FilterRule,
  type FilterVerdict,
} from '#shared/model/filter';
import { LIMITS } from '#shared/model/limits';
import type { Post } from '#shared/model/post';
import { boardOf, sameBoard, targetKey, type BoardRef, type ThreadRef } from '#shared/model/refs';
import type { Thread, ThreadView } from '#shared/model/thread';
import type { Emitter } from '#common/async/emitter';
import type { Store } from '../../store/store';
import { withAncestors } from './ancestors';
import { checkExpression, compileExpression } from './expression';
import { matcherOf, FilterInput, type Matcher } from './matching';

const RAN_AWAY = 'It took too long on a post, and was switched off.';

/** A key that is equal for two filters that do the same to the same posts. */
export function purposeOf({ kind, value, action, board }: FilterRule): string {
  return JSON.stringify([kind, value, action, board && targetKey(board)]);
}

/** The verdict names the filter's kind and not its value, which is what the user wants never to see. */
function verdictOf({ action, kind, withReplies }: Filter): FilterVerdict {
  const by = kind === 'post' ? 'you' : `a filter (${FILTER_NAMES[kind]})`;
  return action === 'hide' ? { action, by, ...(withReplies && { withReplies }) } : { action: 'highlight', by };
}

/** Stores the user's filters and applies them to posts. */
export class Filters {
  readonly #store: Store;
  readonly #events: Emitter<ApiEvent>;
  #compiled: { filter: Filter; match: Matcher }[] | undefined;

  constructor(store: Store, events: Emitter<ApiEvent>) {
    this.#store = store;
    this.#events = events;
  }

  /** Saves a filter. An equivalent stored filter is updated, not duplicated. */
  save(rule: FilterRule, id?: number): Filter {
    const all = this.#store.filters.all();
    if (id !== undefined && !all.some((filter) => filter.id === id))
      throw new FiveleafError('not-found', 'This filter has been deleted.');
    const replaced = id ?? all.find((filter) => purposeOf(filter) === purposeOf(rule))?.id;
    checkRule(
      rule,
      all.filter((filter) => filter.id !== replaced),
    );
    const before = all.find((filter) => filter.id === replaced);
    const fault = !rule.enabled && before?.value === rule.value ? before.fault : undefined;
    const saved = this.#store.filters.save(rule, replaced, fault);
    this.changed();
    return saved;
  }

  /** Puts a rule in force. An equivalent filter is switched on or widened if need be, and otherwise left as it is. */
  ensure(rule: FilterRule): EnsuredFilter {
    const before = this.#store.filters.all().find((filter) => purposeOf(filter) === purposeOf(rule));
    if (!before) return this.save(rule);
    const withReplies = before.withReplies || rule.withReplies;
    return { ...this.save({ ...before, enabled: true, withReplies }, before.id), before };
  }

  /** Deletes the filters that hide this one thread, and spares it from any wider filter that still does. */
  unhide(ref: ThreadRef): void {
    for (const { id, kind, value, action } of this.inForce(ref))
      if (kind === 'post' && action === 'hide' && value === ref.thread) this.#store.filters.remove(id);
    this.changed();
    const [op] = this.#store.threads.byIds(ref, [ref.thread]);
    if (!op || !this.hidesThread(ref)) return;
    const label = threadTitle(op).slice(0, 300);
    this.ensure({
      kind: 'post',
      value: op.id,
      action: 'show',
      board: boardOf(ref),
      withReplies: false,
      enabled: true,
      label,
    });
  }

  hidesThread(ref: ThreadRef): boolean {
    return this.hiddenThreads(ref, [ref.thread]).size > 0;
  }

  /** Those of the threads that the user or a filter has hidden. */
  hiddenThreads(board: BoardRef, ids: string[]): Set<string> {
    if (!this.inForce(board).some(({ action }) => action === 'hide')) return new Set();
    const openers = this.judgeApart(board, this.#store.threads.byIds(board, ids));
    return new Set(openers.flatMap(({ id, verdict }) => (verdict?.action === 'hide' ? id : [])));
  }

  has(rule: FilterRule): boolean {
    return this.#store.filters.all().some((filter) => purposeOf(filter) === purposeOf(rule));
  }

  remove(id: number): void {
    this.#store.filters.remove(id);
    this.changed();
  }

  /** Call it after changing the stored filters. */
  changed(): void {
    this.#compiled = undefined;
    this.#events.emit({ type: 'filters' });
  }

  /** The filters that are switched on and, if a board is given, apply to it. */
  inForce(board?: BoardRef): Filter[] {
    return this.#on(board).map(({ filter }) => filter);
  }

  /** The posts, each with its verdict. Hiding wins over highlighting, and neither touches the user's own posts. */
  judge(board: BoardRef, posts: Post[]): Post[] {
    const verdicts = new Map<Post, FilterVerdict>();
    const weight = (verdict?: FilterVerdict): number =>
      Number(verdict?.action === 'hide') + Number(verdict?.withReplies ?? 0);
    const spared = this.#spared(board, posts);
    for (const [filter, post] of this.#matches(board, posts, ['highlight', 'hide'])) {
      const verdict = verdictOf(filter);
      const isSpared = post.own || (filter.action === 'hide' && spared.has(post));
      if (isSpared && filter.kind !== 'post') continue;
      if (weight(verdict) >= weight(verdicts.get(post))) verdicts.set(post, verdict);
    }
    return posts.map((post) => (verdicts.has(post) ? { ...post, verdict: verdicts.get(post) } : post));
  }

  /** Like `judge`, for posts shown without their threads. It loads the posts they answer, which may hide them. */
  judgeApart(board: BoardRef, posts: Post[]): Post[] {
    if (!this.inForce(board).some(({ withReplies }) => withReplies)) return this.judge(board, posts);
    const all = this.judge(board, withAncestors(this.#store.threads, board, posts));
    const [judged, answering] = [new Map(all.map((post) => [post.id, post])), hiddenReplies(linkPosts(all))];
    const verdict: FilterVerdict = { action: 'hide', by: 'a filter, as a reply to a hidden post', withReplies: true };
    const spared = this.#spared(board, posts);
    return posts.map((post) =>
      answering.has(post.id) && !spared.has(post) ? { ...post, verdict } : (judged.get(post.id) ?? post),
    );
  }

  judgeView<View extends ThreadView>(board: BoardRef, view: View): View {
    const posts = this.judge(board, view.posts);
    return { ...view, posts, thread: view.thread && { ...view.thread, op: posts[0] ?? view.thread.op } };
  }

  judgeThreads<Listed extends Thread & { lastReplies?: Post[] }>(board: BoardRef, threads: Listed[]): Listed[] {
    const all = threads.flatMap(({ op, lastReplies = [] }) => [op, ...lastReplies]);
    const judged = new Map(this.judgeApart(board, all).map((post) => [post.id, post]));
    const pick = (post: Post): Post => judged.get(post.id) ?? post;
    return threads.map((thread) => ({ ...thread, op: pick(thread.op), lastReplies: thread.lastReplies?.map(pick) }));
  }

  judgeEvent(event: ApiEvent): ApiEvent {
    if (event.type !== 'thread') return event;
    const [op = event.thread.op, ...changed] = this.judge(event.ref, [event.thread.op, ...event.changed]);
    return { ...event, thread: { ...event.thread, op }, changed };
  }

  /** The opening posts whose threads a filter says to watch. A hidden thread is never among them. */
  toWatch(board: BoardRef, openers: Post[]): Post[] {
    const matching = [...new Set(this.#matches(board, openers, ['watch']).map(([, post]) => post))];
    return this.judgeApart(board, matching).filter(({ verdict }) => verdict?.action !== 'hide');
  }

  #spared(board: BoardRef, posts: readonly Post[]): Set<Post> {
    return new Set(this.#matches(board, posts, ['show']).map(([, post]) => post));
  }

  #on(board?: BoardRef): { filter: Filter; match: Matcher }[] {
    this.#compiled ??= this.#store.filters
      .all()
      .flatMap((filter) => (filter.enabled ? { filter, match: matcherOf(filter) } : []));
    return this.#compiled.filter(({ filter }) => !board || !filter.board || sameBoard(filter.board, board));
  }

  #matches(board: BoardRef, posts: readonly Post[], actions: FilterAction[]): [Filter, Post][] {
    const hashOf = (id: string): string | undefined => this.#store.media.file(id)?.hash;
    const subjects = posts
      .filter(({ removal }) => !removal || removal.kept)
      .map((post) => new FilterInput(post, hashOf));
    if (subjects.length === 0) return [];
    return this.#on(board).flatMap(({ filter, match }) => {
      if (!actions.includes(filter.action)) return [];
      const results = match(subjects);
      if (!results) this.#switchOff(filter);
      return subjects.filter((_, index) => results?.[index]).map(({ post }): [Filter, Post] => [filter, post]);
    });
  }

  #switchOff(filter: Filter): void {
    this.#store.filters.save({ ...filter, enabled: false }, filter.id, RAN_AWAY);
    this.changed();
    this.#events.emit({
      type: 'filter-fault',
      message: `The filter ${filter.value.slice(0, 60)} took too long on a post, and was switched off.`,
    });
  }
}

/** Throws if the rule cannot be stored beside the others. */
export function checkRule({ kind, value, enabled }: FilterRule, others: readonly Filter[]): void {
  if (others.length >= LIMITS.filters)
    throw new FiveleafError('too-large', `There can be at most ${LIMITS.filters} filters. Delete some first.`);
  if (kind === 'file' && !/^(?:[\da-f]{64}|[\da-z+/]{22}==)$/i.test(value))
    throw new FiveleafError(
      'bad-input',
      'A file’s hash is its SHA-256 in hexadecimal, or the MD5 in base64 that its site states. A post’s menu fills it in for you.',
    );
  if (kind !== 'regex') return;
  if (others.filter((other) => other.kind === 'regex').length >= LIMITS.regexFilters)
    throw new FiveleafError(
      'too-large',
      `At most ${LIMITS.regexFilters} filters can be regular expressions. Join some with |.`,
    );
  if (enabled) checkExpression(value);
  else compileExpression(value);
}
