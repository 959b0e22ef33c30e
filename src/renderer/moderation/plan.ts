import { LIMITS } from '#shared/model/limits';
import type { PostFilter, Selection, StaffPost } from '#shared/model/moderation';
import type { BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import type { StaffAction } from './moderations';

/** Posts by their ids, or all that pass a filter but for some. */
export type Chosen = { posts: string[] } | { filter: PostFilter; except: string[] };

/** What an action would do, and the posts that it would be sent for. */
export type Plan = Omit<Selection, 'steps'> & { ids: string[] };

/** Reads one post more than an action takes, if there are that many. */
async function readList(board: BoardRef, filter: PostFilter): Promise<StaffPost[]> {
  const all: StaffPost[] = [];
  let before: number | undefined;
  do {
    const { items, next } = await call('mod.posts', { ...board, filter, before });
    all.push(...items);
    before = items.length > 0 ? next : undefined;
  } while (before !== undefined && all.length <= LIMITS.selectedPosts);
  return all;
}

async function idsOf(board: BoardRef, chosen: Chosen): Promise<string[]> {
  if ('posts' in chosen) return chosen.posts;
  const ids = (await readList(board, chosen.filter)).map(({ post }) => post.id);
  return ids.filter((id) => !chosen.except.includes(id));
}

/** Dismissing is no moderation, so `mod.select` cannot count it. */
async function planDismissal(board: BoardRef, chosen: Chosen, allByPoster: boolean): Promise<Plan> {
  const [ids, reported] = await Promise.all([idsOf(board, chosen), readList(board, { list: 'reported' })]);
  const picked = reported.filter(({ post }) => ids.includes(post.id));
  const posters = new Set(picked.map(({ poster }) => poster?.id));
  const all = allByPoster ? reported.filter(({ poster }) => posters.has(poster?.id)) : picked;
  const taken = all.slice(0, LIMITS.selectedPosts);
  const replies = taken.filter(({ thread }) => thread).length;
  return {
    ids: taken.map(({ post }) => post.id),
    threads: taken.length - replies,
    replies,
    posters: posters.size,
    byRegulars: 0,
    hasMore: taken.length < all.length,
  };
}

export async function makePlan(
  board: BoardRef,
  action: StaffAction,
  chosen: Chosen,
  allByPoster: boolean,
): Promise<Plan> {
  if (action === 'dismiss') return planDismissal(board, chosen, allByPoster);
  const isWholeList = 'filter' in chosen && chosen.except.length === 0;
  const ids = isWholeList ? [] : await idsOf(board, chosen);
  const choice = isWholeList ? { filter: chosen.filter } : { posts: ids.slice(0, LIMITS.selectedPosts) };
  const { steps, ...counts } = await call('mod.select', { ...board, moderation: action, allByPoster, ...choice });
  return { ...counts, ids: steps.map(({ id }) => id), hasMore: counts.hasMore || ids.length > LIMITS.selectedPosts };
}
