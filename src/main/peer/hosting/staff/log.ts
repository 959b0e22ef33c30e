import { STAFF_ROLES } from '#shared/model/board-settings';
import { LIMITS } from '#shared/model/limits';
import { LAST_SECOND, type Actor, type Ban, type LogEntry, type Page } from '#shared/model/moderation';
import { giveWay } from '#common/async/slices';
import type { HostedBoard, StoredModeration } from '../../pkc';
import { moderationIn } from '../../wire/publication';
import { titleOfPost } from './find-posts';

/** A page is one pubsub message. */
const PAGE = { entries: 100, posts: LIMITS.selectedPosts, bans: 100, titledPosts: 3 };
/** One person's like moderations are one entry, if no more than this lies between them. */
const TOGETHER_SECONDS = 5;

function actorOf({ records, fields, key }: HostedBoard, address: string): Actor {
  if (address === key) return { address, role: 'board' };
  if (records.isManager(address)) return { address, role: 'manager' };
  const role = STAFF_ROLES.find((each) => each === fields.roles?.[address]?.role);
  return { address, role, nickname: records.nicknames()[address] };
}

const reasonOf = (given: unknown): string | undefined =>
  (typeof given === 'string' && given.slice(0, LIMITS.reasonCharacters)) || undefined;

function toEntry(board: HostedBoard, { at, actor, fields }: StoredModeration): LogEntry {
  const action = moderationIn(fields, at) ?? 'other';
  const until = action === 'ban' ? Math.min(fields.author?.banExpiresAt ?? 0, LAST_SECOND) : undefined;
  return { at, by: actorOf(board, actor), action, reason: reasonOf(fields.reason), until, posts: [] };
}

function goesWith(entry: LogEntry, later: StoredModeration, { at, actor, fields }: StoredModeration): boolean {
  const isAlike = actor === later.actor && (moderationIn(fields, at) ?? 'other') === entry.action;
  const isSameEnd = Math.abs((fields.author?.banExpiresAt ?? 0) - (later.fields.author?.banExpiresAt ?? 0)) < 3600;
  return isAlike && isSameEnd && fields.reason === later.fields.reason && later.at - at <= TOGETHER_SECONDS;
}

export async function readLog(board: HostedBoard, before?: number): Promise<Page<LogEntry>> {
  const { records } = board;
  const items: LogEntry[] = [];
  let later: StoredModeration | undefined;
  let count = 0;
  for (const moderation of records.moderations(before)) {
    const open = items.at(-1);
    const entry = open && later && goesWith(open, later, moderation) ? open : toEntry(board, moderation);
    if (++count > PAGE.posts || (entry !== open && items.length === PAGE.entries))
      return { items, next: later?.position };
    if (entry !== open) items.push(entry);
    const { postId: id } = moderation;
    const post = records.post(id);
    const { number, isThread } = post ? { ...post, isThread: post.thread === id } : (records.purgedPost(id) ?? {});
    const title = post && entry.posts.length < PAGE.titledPosts ? titleOfPost(board, id) : undefined;
    entry.posts.push({ id, number, isThread, title, isGone: !post });
    later = moderation;
    await giveWay();
  }
  return { items };
}

export function readBans(board: HostedBoard, before?: number): Page<Ban> {
  const { records } = board;
  const bans = records.bans(PAGE.bans + 1, before);
  const items = bans.slice(0, PAGE.bans).map(({ postId, poster, actor, reason, at, until }) => ({
    postId,
    number: (records.post(postId) ?? records.purgedPost(postId))?.number,
    poster: records.idOfPoster(poster),
    by: actorOf(board, actor),
    reason: reasonOf(reason),
    at,
    until: Math.min(until, LAST_SECOND),
  }));
  return { items, next: bans.length > PAGE.bans ? bans[PAGE.bans - 1]?.position : undefined };
}
