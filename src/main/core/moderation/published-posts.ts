import { threadTitle } from '#shared/markup/thread-title';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { noSuchPost, stepFor, type Choice, type Page, type PostFilter } from '#shared/model/moderation';
import type { Selection, StaffPost } from '#shared/model/moderation';
import type { Post } from '#shared/model/post';
import type { BoardRef } from '#shared/model/refs';
import type { PostRecord } from '#common/records';
import type { MediaLoader } from '../media/media-loader';
import type { Sites } from '../sites/site';
import type { Store } from '../store/store';

// What staff can see of a board whose host is not Fiveleaf: only what it publishes.

const PAGE_POSTS = 50;

export interface PublishedParts {
  store: Store;
  sites: Sites;
  media: MediaLoader;
}

export function needsFiveleafHost(what: string): FiveleafError {
  return new FiveleafError(
    'unsupported',
    `${what} only on a board that Fiveleaf 0.2 or later hosts, read without a PKC RPC node.`,
  );
}

/** A post that is not stored, with files that the page may load. */
export function offerPost(media: MediaLoader, post: PostRecord): Post {
  return { ...post, own: false, files: post.files.map((file) => ({ ...file, id: media.offer(file.url) })) };
}

function labelOf(op: Post): StaffPost['thread'] {
  return { id: op.id, number: op.number, title: threadTitle(op) };
}

/** Oldest first. */
export async function readQueue({ store, sites, media }: PublishedParts, ref: BoardRef): Promise<StaffPost[]> {
  const { site, sender } = sites.forPosting(ref);
  await site.refresh(ref);
  return (await sender.queue(ref.board)).reverse().map(({ post, thread: id, reason }) => {
    const op = id === undefined ? undefined : store.threads.byId(ref, id)?.post;
    const thread = op ? labelOf(op) : id === undefined ? undefined : { id, title: '' };
    return { post: offerPost(media, post), state: 'queued', thread, reason };
  });
}

/** Newest first. */
async function readPosts({ store, sites }: PublishedParts, ref: BoardRef): Promise<StaffPost[]> {
  const site = sites.of(ref);
  await site.refresh(ref);
  const ids = store.threads.catalog(ref).map(({ op }) => op.id);
  await site.refreshThreads?.(ref, ids);
  return ids
    .flatMap((id) => {
      const { thread, posts } = store.threads.view({ ...ref, thread: id });
      return posts.map((post): StaffPost => {
        const removed = post.removal && (post.removal.by === 'moderator' ? 'removed' : 'deleted');
        const state = removed ?? (post.id === id && thread?.archived ? 'archived' : undefined);
        return {
          post,
          state,
          reason: post.removal?.reason,
          thread: post.id === id ? undefined : thread && labelOf(thread.op),
        };
      });
    })
    .sort((a, b) => (b.post.number ?? 0) - (a.post.number ?? 0));
}

async function filtered(parts: PublishedParts, ref: BoardRef, filter: PostFilter): Promise<StaffPost[]> {
  const { list, poster, newcomers } = filter;
  if (list === 'reported') throw needsFiveleafHost('There are reports');
  if (poster !== undefined || newcomers) throw needsFiveleafHost('Posters can be told apart');
  const search = filter.search?.trim().toLowerCase() ?? '';
  const matches = ({ number, subject, name, text, files }: Post): boolean =>
    String(number) === search.replace(/^(no\. ?|>>)/, '') ||
    [subject, name, text, files[0]?.url].some((part) => (part ?? '').toLowerCase().includes(search));
  const states = { recent: [undefined, 'archived'], removed: ['removed'], queue: ['queued'] }[list];
  const all = await (list === 'queue' ? readQueue : readPosts)(parts, ref);
  return all.filter(({ post, state }) => states.some((each) => each === state) && matches(post));
}

export async function listPublished(
  parts: PublishedParts,
  ref: BoardRef,
  filter: PostFilter,
  before?: number,
): Promise<Page<StaffPost>> {
  const all = await filtered(parts, ref, filter);
  // A queued post has no number to page by, and the queue is short.
  if (filter.list === 'queue') return { items: all };
  const rest = all.filter(({ post }) => (post.number ?? 0) < (before ?? Infinity));
  return {
    items: rest.slice(0, PAGE_POSTS),
    next: rest.length > PAGE_POSTS ? rest[PAGE_POSTS - 1]?.post.number : undefined,
  };
}

async function named(parts: PublishedParts, ref: BoardRef, wanted: readonly (string | number)[]): Promise<StaffPost[]> {
  const all = [...(await readPosts(parts, ref)), ...(await readQueue(parts, ref))];
  const found = all.filter(({ post }) => wanted.includes(post.id) || wanted.includes(post.number ?? ''));
  // A removed thread is in no list, but the store may still have it.
  const unlisted = wanted.flatMap((each): StaffPost[] => {
    const stored =
      typeof each === 'string' ? parts.store.threads.byId(ref, each) : parts.store.threads.byNumber(ref, each);
    const isRemovedThread = stored?.post.removal?.by === 'moderator' && stored.post.id === stored.thread.thread;
    return isRemovedThread ? [{ post: stored.post, state: 'removed' }] : [];
  });
  if (found.length + unlisted.length === 0 && wanted[0] !== undefined)
    throw new FiveleafError('not-found', noSuchPost(wanted[0]));
  return [...found, ...unlisted];
}

export async function selectPublished(parts: PublishedParts, ref: BoardRef, choice: Choice): Promise<Selection> {
  const { posts, filter, allByPoster } = choice;
  if (allByPoster && !choice.moderation.endsWith('ban'))
    throw needsFiveleafHost('All posts by one poster can be found');
  const chosen = await (posts ? named(parts, ref, posts) : filter ? filtered(parts, ref, filter) : []);
  const all = chosen.flatMap(({ post: { id, number, timestamp }, state, thread }) => {
    const moderation = stepFor(choice.moderation, { state, isThread: !thread });
    return moderation ? [{ step: { id, number, timestamp, moderation }, thread: thread?.id }] : [];
  });
  const picked = all.slice(0, LIMITS.selectedPosts).reverse();
  const threads = picked.flatMap(({ step, thread }) => (thread === undefined ? step.id : []));
  const taken = new Set(choice.moderation === 'purge' || choice.moderation === 'remove' ? threads : []);
  const loose = picked.filter(({ thread }) => thread !== undefined && !taken.has(thread));
  const under = [...taken].reduce(
    (sum, thread) => sum + (parts.store.threads.thread({ ...ref, thread })?.replyCount ?? 0),
    0,
  );
  const listed = parts.store.threads.catalog(ref);
  return {
    isWholeBoard: listed.length > 1 && listed.every(({ op }) => taken.has(op.id)),
    steps: picked.flatMap(({ step, thread = '' }) => (step.moderation === 'purge' && taken.has(thread) ? [] : step)),
    threads: threads.length,
    replies: loose.length + under,
    posters: picked.length,
    byRegulars: 0,
    hasMore: all.length > picked.length,
  };
}
