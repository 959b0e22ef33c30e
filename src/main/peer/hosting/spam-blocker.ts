import { randomUUID } from 'node:crypto';
import { encode } from 'cborg';
import { DEFAULT_SPAM_BLOCKER, spamBlockerUrlSchema, STAFF_ROLES } from '#shared/model/board-settings';
import { nowInSeconds } from '#common/async/deadlines';
import type { BoardContents, ChallengeKind } from '../pkc';
import type { ChallengeSetting } from '../wire/board-fields';
import type { BoardRequest } from '../wire/request';
import { addressOfPublicKey, signAsIs } from '../wire/signature';
import type { SpamBlockerServers } from './spam-blocker-server';

// The host's side of the spam blocker. `docs/reference/spam-blocker.md` has the contract and its sources.

/** Boards store this name in their settings, so it can never change. */
export const SPAM_BLOCKER = 'fiveleaf-spam-blocker';

const TYPE = 'url/iframe';
/** The risks below which a post passes unasked, and from which it fails. The official challenge has the same. */
const THRESHOLDS = { autoAcceptThreshold: 0.2, autoRejectThreshold: 0.8 };
/** A pubsub message should stay under 80,000 bytes, and a request grows by a third in the page's address. */
const MOST_REQUEST_BYTES = 50_000;

export function spamBlockerUrlOf(options: ChallengeSetting['options']): string {
  return options?.serverUrl || DEFAULT_SPAM_BLOCKER;
}

/** The fields with the time and the board's signature, in CBOR. Blanks stay, since the poster has signed them. */
function signedBody(fields: Record<string, unknown>, seed: Uint8Array): Uint8Array {
  const { signature, ...signed } = signAsIs({ ...fields, timestamp: nowInSeconds() }, seed);
  const bytes = {
    signature: Buffer.from(signature.signature, 'base64'),
    publicKey: Buffer.from(signature.publicKey, 'base64'),
  };
  return encode({ ...signed, signature: { ...signature, ...bytes } });
}

/** pkc-js poses every challenge before it applies the board's exemptions, so the same ones are applied here first. */
function isExempt({ fields }: BoardContents, { comment, vote }: BoardRequest): boolean {
  const judged = comment ?? vote;
  if (!judged) return true;
  const held = fields.roles?.[addressOfPublicKey(judged.signature.publicKey)];
  return STAFF_ROLES.some((role) => role === held?.role);
}

/** The request as the official challenge sends it, without what would make the server or the poster refuse it. */
function forServer(request: BoardRequest): Record<string, unknown> {
  // Pre-answers are a list here, and today's pkc-js, whose schemas the server uses, takes no list.
  const leftOut = ['challengeAnswers'];
  // `encrypted` is a second copy of the post, which only the board can read.
  if (encode(request).length > MOST_REQUEST_BYTES) leftOut.push('encrypted');
  return Object.fromEntries(Object.entries(request).filter(([name]) => !leftOut.includes(name)));
}

export function spamBlocker(servers: SpamBlockerServers): ChallengeKind {
  return {
    type: TYPE,
    description: 'A spam check on a web page, whose server sees the post and your key and IP address.',
    async pose(board, request, { options, seed }) {
      if (isExempt(board, request)) return { success: true };
      const server = spamBlockerUrlSchema.safeParse(spamBlockerUrlOf(options)).data;
      if (!server) return { success: false, error: 'The board’s spam blocker has no valid address. Tell its owner.' };
      const health = await servers.checkHealth(server);
      if (!health.success) return health;

      const sessionId = randomUUID();
      const payload = signedBody(
        { challengeRequest: forServer(request), sessionId, evaluationOptions: THRESHOLDS },
        seed,
      );
      return {
        type: TYPE,
        // A fragment is not sent with the page's request, so the server gets the post only from the opened page.
        challenge: `${server}/iframe/${sessionId}/lazy#payload=${Buffer.from(payload).toString('base64url')}`,
        // The poster's answer proves nothing: only the server knows how the check ended.
        verify: () => servers.verify(server, signedBody({ sessionId }, seed)),
      };
    },
  };
}
