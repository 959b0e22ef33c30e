import { parseFileLink } from '#shared/links/file-link';
import { postingLimitsSchema, type PostingLimits } from '#shared/model/board-settings';
import { nowInSeconds } from '../../process/deadlines';
import type { BoardRequest } from '../pkc/local-board';
import { lastPostedAt, replyLinks } from '../pkc/posting-history';
import { addressOfPublicKey } from '../pkc/records';
import type { ChallengeSetting, LocalCommunity } from '../pkc/types';

/** Boards store this name in their settings, so it can never change. */
export const LIMITS_CHALLENGE = 'fiveleaf-limits';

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

/**
 * Says which limit stops the request, if one does. It goes by the board's database, so it needs no counters of its own
 * and follows restarts and purges. It is asked twice: as a challenge, and again just before the post is stored,
 * because a poster can hold many requests open at once.
 */
export function findLimitFault(
  folder: string,
  board: Pick<LocalCommunity, 'address' | 'settings' | 'roles'>,
  { comment, commentEdit }: BoardRequest,
): string | undefined {
  const { maxLength, imagesPerThread, threadCooldownSeconds, replyCooldownSeconds } = limitsOf(
    board.settings?.challenges,
  );
  const written = comment ?? commentEdit;
  if (!written || board.roles?.[addressOfPublicKey(written.signature.publicKey)]) return undefined;

  const length = maxLength === undefined ? 0 : Array.from(written.content ?? '').length;
  if (maxLength !== undefined && length > maxLength)
    return `The text has ${length} characters, and this board’s maximum length is ${maxLength}.`;
  if (!comment) return undefined;

  const { postCid: thread, link, signature } = comment;
  const isReply = comment.parentCid !== undefined;
  const cooldown = isReply ? replyCooldownSeconds : threadCooldownSeconds;
  const last = cooldown === undefined ? undefined : lastPostedAt(folder, board.address, signature.publicKey, isReply);
  if (cooldown !== undefined && last !== undefined && nowInSeconds() < last + cooldown) {
    return `This board has a cooldown of ${cooldown} s between ${isReply ? 'replies' : 'threads'}. Try again in ${last + cooldown - nowInSeconds()} s.`;
  }
  if (imagesPerThread === undefined || !thread || !isPicture(link)) return undefined;
  const isFull = replyLinks(folder, board.address, thread).filter(isPicture).length >= imagesPerThread;
  return isFull
    ? `This thread has reached its image limit of ${imagesPerThread}. You can still reply without one.`
    : undefined;
}
