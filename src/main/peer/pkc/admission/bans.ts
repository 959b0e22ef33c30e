import { STAFF_ROLES } from '#shared/model/board-settings';
import { LAST_SECOND } from '#shared/model/moderation';
import { nowInSeconds } from '#common/async/deadlines';
import { addressOfPublicKey } from '../../wire/signature';
import type { BoardRequest } from '../../wire/request';
import { isObject } from '../../wire/well-formed';
import { banOn, liftBan } from '../database/moderations';
import { findPost } from '../database/post-scan';
import { findPurged } from '../database/posters';
import { internalsOf, viewOf, wrapMethod, type CommentRow, type HostInternals } from '../internals';
import type { LocalCommunity } from '../types';

const BANNED = 'Author is banned';
const BANNED_UNTIL = 'You are banned from this board until ';

function rankOf({ roles }: LocalCommunity, address: string): number {
  const index = STAFF_ROLES.findIndex((role) => role === roles?.[address]?.role);
  return index < 0 ? 0 : STAFF_ROLES.length - index;
}

/** Why `actor` may not ban `poster`, if so. */
function findBanBar(community: LocalCommunity, actor: string, poster: string): string | undefined {
  const rank = rankOf(community, poster);
  if (rank === STAFF_ROLES.length) return 'Nobody can ban the board’s owner.';
  if (rank > 0 && actor === poster) return 'Staff cannot ban themselves.';
  return rank > rankOf(community, actor) ? 'Staff cannot ban someone with a higher role.' : undefined;
}

/** Lifts the bans on staff that the board would refuse now. Fiveleaf 0.1.0 and stock pkc-js took them. */
export function liftVoidBans(community: LocalCommunity): void {
  const tables = internalsOf(community)._dbHandler;
  for (const address of Object.keys(community.roles ?? {})) {
    const ban = banOn(tables, address, nowInSeconds());
    const bar = ban && findBanBar(community, ban.actor, address);
    if (bar) liftBan(tables, community.signer.address, ban, bar, nowInSeconds());
  }
}

function banEndIn({ commentModeration }: BoardRequest): number | undefined {
  const author = commentModeration?.commentModeration.author;
  return isObject(author) && typeof author.banExpiresAt === 'number' ? author.banExpiresAt : undefined;
}

/**
 * For a ban, or its lifting, that names a purged post: a view of the host in which that post is still there. pkc-js finds
 * a ban's poster only through a post.
 */
export function withPurgedPost(host: HostInternals, request: BoardRequest): HostInternals | undefined {
  const { commentCid: cid = '', commentModeration: fields = {} } = request.commentModeration ?? {};
  const isOnlyBan =
    banEndIn(request) !== undefined && Object.keys(fields).every((name) => /^(author|reason)$/.test(name));
  const tables = host._dbHandler;
  const poster = isOnlyBan && !findPost(tables, cid) && findPurged(tables, cid)?.poster;
  if (!poster) return undefined;
  const post = { cid, postCid: cid, depth: 0, timestamp: 0, authorSignerAddress: poster };
  return viewOf(host, { queryComment: () => post as unknown as CommentRow });
}

/** Protects staff from bans, and tells a banned poster why and for how long. */
export function checkBans(community: LocalCommunity): void {
  const host = internalsOf(community);
  // Clients look for the protocol's own sentence, and show a challenge's error beside it.
  wrapMethod(host, '_publishFailedChallengeVerification', (publish, outcome, id) => {
    const { reason = '' } = outcome;
    return publish(reason.startsWith(BANNED_UNTIL) ? { reason: BANNED, challengeErrors: { 0: reason } } : outcome, id);
  });
  wrapMethod(host, '_checkPublicationValidity', async (check, request, publication, standing) => {
    const [tables, now] = [host._dbHandler, nowInSeconds()];
    const sender = addressOfPublicKey(publication.signature.publicKey);
    // A role may have been given since the board started.
    const wasBanned = rankOf(community, sender) > 0 && banOn(tables, sender, now) !== undefined;
    if (wasBanned) liftVoidBans(community);
    const isFreed = wasBanned && !banOn(tables, sender, now);
    const reason = await check(request, publication, isFreed ? undefined : standing);

    const ban = reason === BANNED && banOn(tables, sender, now);
    if (ban) {
      const end = new Date(Math.min(ban.until, LAST_SECOND) * 1000).toISOString().slice(0, 16).replace('T', ' ');
      return `${BANNED_UNTIL}${end} UTC.${ban.reason && ` Reason: ${ban.reason}`}`;
    }
    const cid = request.commentModeration?.commentCid;
    if (reason !== undefined || cid === undefined || (banEndIn(request) ?? 0) <= now) return reason;
    const poster = (findPost(tables, cid) ?? findPurged(tables, cid))?.poster;
    return poster && findBanBar(community, sender, poster);
  });
}
