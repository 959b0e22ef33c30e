// From pkc-js 0.0.152, challenges and answers are objects keyed by position in the board's list; 0.0.23 has arrays. The
// patch in `scripts/build/pkc/keyed-challenges.ts` makes a host call these converters after decrypting a payload and
// before encrypting one. Upgrading pkc-js makes the patch and this file needless.

import { LRUCache } from 'lru-cache';

type Payload = Record<string, unknown>;

interface Request {
  challengeRequestId: { toString(): string };
  userAgent?: string;
}

const FIRST_KEYED = { 'pkc-js': [0, 0, 152], '5chan': [0, 11, 0] } as const;
const MOST_POSITIONS = 100;
const MOST_EXCHANGES = 10_000;

/**
 * By request id: whether the request's pre-answers were keyed, and the positions of the challenges that it was sent.
 */
const preAnswersKeyed = new LRUCache<string, boolean>({ max: MOST_EXCHANGES });
const positionsAsked = new LRUCache<string, readonly number[]>({ max: MOST_EXCHANGES });

/** Call this when an exchange ends, so that a flood of finished ones cannot push an open one out. */
export function forgetKeyed(id: string): void {
  preAnswersKeyed.delete(id);
  positionsAsked.delete(id);
}

function isKeyed(value: unknown): value is Payload {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function positionsOf(keyed: Payload): string[] {
  return Object.keys(keyed).filter((key) => /^(?:0|[1-9]\d*)$/.test(key) && Number(key) < MOST_POSITIONS);
}

/** A user agent that names no version that we know is taken for a newer client. */
export function expectsKeyed(userAgent: string = ''): boolean {
  for (const [name, first] of Object.entries(FIRST_KEYED)) {
    const version = new RegExp(`(?:^|/)${name}[:/]v?(\\d+)\\.(\\d+)\\.(\\d+)`).exec(userAgent)?.slice(1).map(Number);
    if (version) return (version.map((part, index) => part - (first[index] ?? 0)).find((step) => step !== 0) ?? 0) >= 0;
  }
  return true;
}

/** Removes keyed pre-answers (answers sent with the request), which would fail the request schema of pkc-js 0.0.23. */
export function withoutKeyedAnswers(payload: unknown): unknown {
  return isKeyed(payload) && isKeyed(payload.challengeAnswers) ? { ...payload, challengeAnswers: undefined } : payload;
}

/** Turns keyed pre-answers into the array of 0.0.23, in which each also stands at its challenge's position. */
export function readPreAnswers(request: Request, payload: Payload): Payload {
  const given = payload.challengeAnswers;
  if (given !== undefined) preAnswersKeyed.set(request.challengeRequestId.toString(), isKeyed(given));
  if (!isKeyed(given)) return payload;
  const challengeAnswers: string[] = [];
  for (const position of positionsOf(given)) {
    const answer = given[position];
    if (typeof answer === 'string') challengeAnswers[Number(position)] = answer;
  }
  return { ...payload, challengeAnswers };
}

export function writeChallenges(request: Request, challenges: unknown[], positions: readonly number[]): unknown {
  if (!(preAnswersKeyed.get(request.challengeRequestId.toString()) ?? expectsKeyed(request.userAgent)))
    return { challenges };
  positionsAsked.set(request.challengeRequestId.toString(), positions);
  return { challenges: Object.fromEntries(positions.map((position, index) => [position, challenges[index]])) };
}

/**
 * Turns keyed answers to keyed challenges into an array, with `undefined` for a missing one. Gives nothing for others.
 */
export function readAnswers(
  answer: Request,
  payload: unknown,
): { challengeAnswers: (string | undefined)[] } | undefined {
  const positions = positionsAsked.get(answer.challengeRequestId.toString());
  const given = isKeyed(payload) && payload.challengeAnswers;
  if (!positions || !isKeyed(given)) return undefined;
  return {
    challengeAnswers: positions
      .map((position) => given[position])
      .map((each) => (typeof each === 'string' ? each : undefined)),
  };
}
