import { parseFileLink } from '#shared/links/file-link';
import { postingLimitsSchema, type PostingLimits } from '#shared/model/board-settings';
import { nowInSeconds } from '#common/async/deadlines';
import { lastPostedAt, replyLinks } from '../pkc/posting-history';
import type { ChallengeSetting, LocalCommunity } from '../pkc/types';
import { addressOfPublicKey } from '../wire/signature';

/** Boards store this name in their settings, so it can never change. */
export const LIMITS_CHALLENGE = 'fiveleaf-limits';
const CLOCK_SLACK_SECONDS = 60;

export function limitsOf(challenges: readonly ChallengeSetting[] = []): PostingLimits {
  const options = challenges.find(({ name }) => name === LIMITS_CHALLENGE)?.options ?? {};
  return (
    postingLimitsSchema.safeParse(
      Object.fromEntries(Object.entries(options).map(([key, value]) => [key, Number(value)])),
    ).data ?? {}
  );
}

function isPicture(link: string | undefined): boolean {
  const kind = link && parseFileLink(link)?.kind;
  return kind === 'image' || kind === 'video';
}

type Board = Pick<LocalCommunity, 'address' | 'settings' | 'roles'>;

interface Written {
  content?: string;
  link?: string;
  parentCid?: string;
  postCid?: string;
  signature: { publicKey: string };
}

/** As much of a request as the limits look at. */
interface Request {
  comment?: Written;
  commentEdit?: Written;
}

/** When each running cooldown began. The database forgets a purged post, and deleting one must not skip the wait. */
const cooldownStarts = new Map<string, { at: number; until: number }>();

function cooldownOf(board: Board, { parentCid, signature }: Written): { key: string; seconds?: number } {
  const { threadCooldownSeconds, replyCooldownSeconds } = limitsOf(board.settings?.challenges);
  const isReply = parentCid !== undefined;
  return {
    key: `${board.address} ${signature.publicKey} ${isReply}`,
    seconds: isReply ? replyCooldownSeconds : threadCooldownSeconds,
  };
}

export function startCooldown(board: Board, { comment }: Request): void {
  const { key, seconds } = comment ? cooldownOf(board, comment) : {};
  if (key === undefined || seconds === undefined) return;
  const at = nowInSeconds();
  for (const [other, { until }] of cooldownStarts) {
    if (until > at) break;
    cooldownStarts.delete(other);
  }
  cooldownStarts.delete(key);
  cooldownStarts.set(key, { at, until: at + seconds });
}

function findCooldownFault(folder: string, board: Board, comment: Written): string | undefined {
  const { key, seconds } = cooldownOf(board, comment);
  if (seconds === undefined) return undefined;
  const isReply = comment.parentCid !== undefined;
  // A post that was taken while the clock was ahead starts no cooldown. pkc-js rounds its times up, though.
  const latest = nowInSeconds() + CLOCK_SLACK_SECONDS;
  const stored = lastPostedAt(folder, board.address, comment.signature.publicKey, isReply, latest);
  const starts = [stored, cooldownStarts.get(key)?.at].flatMap((at) => (at !== undefined && at <= latest ? at : []));
  const wait = Math.min(Math.max(...starts) + seconds - nowInSeconds(), seconds);
  if (wait <= 0) return undefined;
  return `This board has a cooldown of ${seconds} s between ${isReply ? 'replies' : 'threads'}. Try again in ${wait} s.`;
}

/**
 * Says which limit stops the request, if one does. It goes by the board's database, and so follows restarts. It is
 * asked twice: as a challenge, and again just before the post is stored, because a poster can hold many requests open.
 */
export function findLimitFault(folder: string, board: Board, { comment, commentEdit }: Request): string | undefined {
  const { maxLength, imagesPerThread } = limitsOf(board.settings?.challenges);
  const written = comment ?? commentEdit;
  if (!written || board.roles?.[addressOfPublicKey(written.signature.publicKey)]) return undefined;

  const length = maxLength === undefined ? 0 : Array.from(written.content ?? '').length;
  if (maxLength !== undefined && length > maxLength)
    return `The text has ${length} characters, and this board’s maximum length is ${maxLength}.`;
  if (!comment) return undefined;

  const tooSoon = findCooldownFault(folder, board, comment);
  if (tooSoon !== undefined) return tooSoon;
  const { postCid: thread, link } = comment;
  if (imagesPerThread === undefined || !thread || !isPicture(link)) return undefined;
  const isFull = replyLinks(folder, board.address, thread).filter(isPicture).length >= imagesPerThread;
  return isFull
    ? `This thread has reached its image limit of ${imagesPerThread}. You can still reply without one.`
    : undefined;
}
