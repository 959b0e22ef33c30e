import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { noSuchPost, stepFor, type Choice, type Selection } from '#shared/model/moderation';
import { giveWay } from '#common/async/slices';
import type { HostedBoard, PurgedPost, ScannedPost } from '../../pkc';
import { findPosts, posterFinder } from './find-posts';

type Chosen = ScannedPost | PurgedPost;
type Step = Selection['steps'][number];

const isOnBoard = (post: Chosen): post is ScannedPost => 'position' in post;

async function* named(board: HostedBoard, { posts, filter }: Choice): AsyncGenerator<Chosen> {
  if (!posts) return yield* filter ? findPosts(board, filter) : [];
  const found = posts.flatMap((each) => board.records.post(each) ?? board.records.purgedPost(each) ?? []);
  if (found.length === 0 && posts[0] !== undefined) throw new FiveleafError('not-found', noSuchPost(posts[0]));
  yield* found;
}

/** A ban needs only one post of each poster, so it is not widened. */
async function* chosen(board: HostedBoard, choice: Choice): AsyncGenerator<Chosen> {
  const isBan = choice.moderation === 'ban' || choice.moderation === 'unban';
  const posters = new Set<string>();
  for await (const post of named(board, choice)) {
    if (!isBan && !choice.allByPoster) yield post;
    else if (post.poster !== undefined && !posters.has(post.poster)) {
      posters.add(post.poster);
      yield* isBan ? [post] : board.records.posts({ poster: post.poster });
    }
  }
}

/** Works out the moderations that a choice comes to, and counts all that they affect. */
export async function select(board: HostedBoard, choice: Choice): Promise<Selection> {
  const { records } = board;
  const picked = new Map<string, { post: Chosen; moderation: Step['moderation'] }>();
  let hasMore = false;
  for await (const post of chosen(board, choice)) {
    const moderation = stepFor(
      choice.moderation,
      isOnBoard(post) ? { ...post, isThread: post.id === post.thread } : 'purged',
    );
    if (!moderation || picked.has(post.id)) continue;
    if ((hasMore = picked.size === LIMITS.selectedPosts)) break;
    picked.set(post.id, { post, moderation });
    await giveWay();
  }

  const affected = new Map<string, Chosen>();
  const steps: Step[] = [];
  // With the oldest first, junk that is archived goes before there is room for it to come back.
  const positionOf = (post: Chosen): number => (isOnBoard(post) ? post.position : 0);
  for (const { post, moderation } of [...picked.values()].sort((a, b) => positionOf(a.post) - positionOf(b.post))) {
    if (moderation === 'purge' && affected.has(post.id)) continue;
    steps.push({ id: post.id, number: post.number, timestamp: isOnBoard(post) ? post.timestamp : 0, moderation });
    affected.set(post.id, post);
    const takesReplies =
      moderation === 'purge' || (moderation === 'remove' && isOnBoard(post) && post.id === post.thread);
    for (const reply of takesReplies ? records.posts({ under: post.id }) : []) {
      if (moderation === 'purge' || reply.isShown) affected.set(reply.id, reply);
      await giveWay();
    }
  }

  const posterOf = posterFinder(board);
  const posters = new Set([...picked.values()].map(({ post }) => post.poster));
  const counts = { threads: 0, replies: 0, byRegulars: 0 };
  for (const post of affected.values()) {
    counts[(isOnBoard(post) ? post.id === post.thread : post.isThread) ? 'threads' : 'replies']++;
    if (post.poster !== undefined && posterOf(post.poster).standing !== 'new') counts.byRegulars++;
    await giveWay();
  }
  const isSpared = (id: string): boolean => !affected.has(id) && records.post(id)?.isShown === true;
  const takesShown =
    [...affected.values()].filter((post) => isOnBoard(post) && post.isShown && post.id === post.thread).length > 1;
  const isWholeBoard = takesShown && !board.database.threadIds().some(isSpared);
  return { steps, ...counts, isWholeBoard, posters: posters.size, hasMore };
}
