// From pkc-js 0.0.152, challenges and answers are objects keyed by position in the board's list, where ours has arrays.
// `scripts/build/pkc/keyed-challenges.ts` has a host call these at the edges of the encrypted payloads. Both go on an upgrade.

type Payload = Record<string, unknown>;

interface Request {
  challengeRequestId: { toString(): string };
  userAgent?: string;
}

const FIRST_KEYED = { 'pkc-js': [0, 0, 152], '5chan': [0, 11, 0] } as const;
const MOST_POSITIONS = 100;
const MOST_EXCHANGES = 10_000;

/** For the requests to our boards, by id: whether its pre-answers were keyed, and then the positions that it was asked. */
const preAnswersKeyed = new Map<string, boolean>();
const positionsAsked = new Map<string, readonly number[]>();

function isKeyed(value: unknown): value is Payload {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function positionsOf(keyed: Payload): string[] {
  return Object.keys(keyed).filter((key) => /^(?:0|[1-9]\d*)$/.test(key) && Number(key) < MOST_POSITIONS);
}

function remember<T>(map: Map<string, T>, { challengeRequestId }: Request, value: T): void {
  const [oldest = ''] = map.set(challengeRequestId.toString(), value).keys();
  if (map.size > MOST_EXCHANGES) map.delete(oldest);
}

/** An agent that names no version that we know is taken for a newer client. */
export function expectsKeyed(userAgent: string = ''): boolean {
  for (const [name, first] of Object.entries(FIRST_KEYED)) {
    const version = new RegExp(`(?:^|/)${name}[:/]v?(\\d+)\\.(\\d+)\\.(\\d+)`).exec(userAgent)?.slice(1).map(Number);
    if (version) return (version.map((part, index) => part - (first[index] ?? 0)).find((step) => step !== 0) ?? 0) >= 0;
  }
  return true;
}

/** Keyed pre-answers would fail the schema of a request. */
export function withoutKeyedAnswers(payload: unknown): unknown {
  return isKeyed(payload) && isKeyed(payload.challengeAnswers) ? { ...payload, challengeAnswers: undefined } : payload;
}

/** In our pkc-js too, a pre-answer stands at its challenge's position. */
export function readPreAnswers(request: Request, payload: Payload): Payload {
  const given = payload.challengeAnswers;
  if (given !== undefined) remember(preAnswersKeyed, request, isKeyed(given));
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
  remember(positionsAsked, request, positions);
  return { challenges: Object.fromEntries(positions.map((position, index) => [position, challenges[index]])) };
}

/** Gives nothing unless the answers are keyed and were asked for so. One that is missing stays `undefined`. */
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
