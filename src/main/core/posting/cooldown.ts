// The protocol has no field for a cooldown, so it is read from the words of a board's refusal.

const UNIT_SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600 };
const STATED_WAIT = /\b(?:try again in|wait) (\d{1,9}|an?) ?(s|secs?|seconds?|mins?|minutes?|hours?)\b/i;
const RATE_LIMIT = /\b(?:too many|rate.?limit).*\blater\b/i;
const REPLY_COOLDOWN = /\bcooldown of (\d{1,9}) s between replies\b/;
/**
 * The wait at a rate limit that names none. The usual preset allows five failures an hour and counts its own refusals
 * among them, so trying more often would keep the limit in force for ever.
 */
const UNSTATED_SECONDS = 15 * 60;
const LONGEST_SECONDS = 24 * 60 * 60;

export interface Cooldown {
  waitSeconds: number;
  /** The time that the board wants between any two replies. */
  paceSeconds?: number;
}

/** The wait that a refusal asks for, unless it is no rate limit or the wait is over a day. */
export function cooldownOf(reason: string): Cooldown | undefined {
  const [, count, unit = ''] = STATED_WAIT.exec(reason) ?? [];
  if (count === undefined) return RATE_LIMIT.test(reason) ? { waitSeconds: UNSTATED_SECONDS } : undefined;
  const waitSeconds = (Number(count) || 1) * (UNIT_SECONDS[unit.charAt(0).toLowerCase()] ?? 1);
  const paceSeconds = Number(REPLY_COOLDOWN.exec(reason)?.[1]) || undefined;
  return Math.max(waitSeconds, paceSeconds ?? 0) > LONGEST_SECONDS ? undefined : { waitSeconds, paceSeconds };
}
