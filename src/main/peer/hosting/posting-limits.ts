import { LRUCache } from 'lru-cache';
import { parseFileLink } from '#shared/links/file-link';
import { postingLimitsSchema, type PostingLimits } from '#shared/model/board-settings';
import { nowInSeconds } from '#common/async/deadlines';
import type { BoardContents } from '../pkc';
import type { ChallengeSetting } from '../wire/board-fields';
import { changesText, type BoardRequest, type SentComment, type SentEdit } from '../wire/request';
import { addressOfPublicKey } from '../wire/signature';
import { whyHidden } from '../wire/why-hidden';

/** Boards store this name in their settings, so it can never change. */
export const LIMITS_CHALLENGE = 'fiveleaf-limits';
const CLOCK_SLACK_SECONDS = 60;
const MOST_COOLDOWNS = 10_000;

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

/** When each poster's last cooldown began. The database forgets a purged post, which must not end the cooldown. */
const cooldownStarts = new LRUCache<string, number>({ max: MOST_COOLDOWNS });

function cooldownOf(board: BoardContents, { parentCid, signature }: SentComment): { key: string; seconds?: number } {
  const { threadCooldownSeconds, replyCooldownSeconds } = limitsOf(board.fields.settings?.challenges);
  const isReply = parentCid !== undefined;
  return {
    key: `${board.address} ${signature.publicKey} ${isReply}`,
    seconds: isReply ? replyCooldownSeconds : threadCooldownSeconds,
  };
}

/** Edits have a cooldown of their own, as long as that of replies, so that a slip can be mended at once. */
function editCooldownOf(board: BoardContents, edit: SentEdit | undefined): { key?: string; seconds?: number } {
  if (!edit || !changesText(edit)) return {};
  const { replyCooldownSeconds: seconds } = limitsOf(board.fields.settings?.challenges);
  return { key: `${board.address} ${edit.signature.publicKey} edit`, seconds };
}

function findEditCooldownFault(board: BoardContents, edit: SentEdit | undefined): string | undefined {
  const { key = '', seconds = 0 } = editCooldownOf(board, edit);
  const wait = Math.min((cooldownStarts.get(key) ?? 0) + seconds - nowInSeconds(), seconds);
  return wait > 0 ? `This board has a cooldown of ${seconds} s between edits. Try again in ${wait} s.` : undefined;
}

export function startCooldown(board: BoardContents, { comment, commentEdit }: BoardRequest): void {
  const { key, seconds } = comment ? cooldownOf(board, comment) : editCooldownOf(board, commentEdit);
  if (key === undefined || seconds === undefined) return;
  cooldownStarts.set(key, nowInSeconds());
}

function findCooldownFault(board: BoardContents, comment: SentComment): string | undefined {
  const { key, seconds } = cooldownOf(board, comment);
  if (seconds === undefined) return undefined;
  const isReply = comment.parentCid !== undefined;
  // A post that was taken while the clock was ahead starts no cooldown. The slack is for pkc-js's rounding up.
  const latest = nowInSeconds() + CLOCK_SLACK_SECONDS;
  const stored = board.database.lastPostedAt(comment.signature.publicKey, isReply, latest);
  const starts = [stored, cooldownStarts.get(key)].flatMap((at) => (at !== undefined && at <= latest ? at : []));
  const wait = Math.min(Math.max(...starts) + seconds - nowInSeconds(), seconds);
  if (wait <= 0) return undefined;
  return `This board has a cooldown of ${seconds} s between ${isReply ? 'replies' : 'threads'}. Try again in ${wait} s.`;
}

/** Counts a thread's picture replies, queued ones included, so that approving one cannot exceed the limit. */
function countPictures({ database }: BoardContents, thread: string): number {
  const replies = database.thread(thread)?.replies.filter(({ link }) => isPicture(link)) ?? [];
  return replies.filter((reply) => whyHidden({ ...reply, pendingApproval: false }) === undefined).length;
}

/**
 * Says which limit stops the request, if one does. It goes by the board's database, and so outlasts a restart. It is
 * called twice: as a challenge, and again just before the post is stored, because a poster can hold many requests open.
 */
export function findLimitFault(board: BoardContents, { comment, commentEdit }: BoardRequest): string | undefined {
  const { maxLength, imagesPerThread } = limitsOf(board.fields.settings?.challenges);
  const written = comment ?? commentEdit;
  if (!written || board.fields.roles?.[addressOfPublicKey(written.signature.publicKey)]) return undefined;

  const length = maxLength === undefined ? 0 : Array.from(written.content ?? '').length;
  if (maxLength !== undefined && length > maxLength)
    return `The text has ${length} characters, and this board’s maximum length is ${maxLength}.`;
  if (!comment) return findEditCooldownFault(board, commentEdit);

  const tooSoon = findCooldownFault(board, comment);
  if (tooSoon !== undefined) return tooSoon;
  const { postCid: thread, link } = comment;
  if (imagesPerThread === undefined || !thread || !isPicture(link)) return undefined;
  const isFull = countPictures(board, thread) >= imagesPerThread;
  return isFull
    ? `This thread has reached its image limit of ${imagesPerThread}. You can still reply without one.`
    : undefined;
}
