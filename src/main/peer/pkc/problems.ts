import { z } from 'zod';
import { FiveleafError, messageOf } from '#shared/model/errors';
import type { Verdict } from '../../sites/publisher';

const FORGED = /SIGNATURE_IS_INVALID|PAGE_IS_INVALID|POINTS_TO_DIFFERENT_ADDRESS|ERR_INVALID_COMMENT_(IPFS|UPDATE)$/;
const MALFORMED = /SCHEMA|INVALID_JSON/;

export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : '';
}

/** pkc-js puts whole records, and at times keys, into an error's stack and details. The log gets neither. */
export function describePkcError(error: unknown): string {
  return [codeOf(error), messageOf(error).slice(0, 300)].filter(Boolean).join(': ');
}

/** Whether trying again with the same record cannot help. */
export function isRecordFault(error: unknown): boolean {
  const code = codeOf(error);
  return FORGED.test(code) || MALFORMED.test(code) || code === 'ERR_OVER_DOWNLOAD_LIMIT';
}

const issuesSchema = z.object({
  details: z.object({
    zodError: z.object({ issues: z.array(z.object({ path: z.array(z.unknown()), message: z.string() })) }),
  }),
});

function whereMalformed(error: unknown): string {
  const [issue] = issuesSchema.safeParse(error).data?.details.zodError.issues ?? [];
  return issue ? ` (${`${issue.path.slice(-4).map(String).join('.')}: ${issue.message}`.slice(0, 200)})` : '';
}

/** Says why `what` ("the board", "the thread") could not be read. */
export function readingError(error: unknown, what: string): FiveleafError {
  if (error instanceof FiveleafError) return error;
  const code = codeOf(error);
  if (FORGED.test(code)) {
    return new FiveleafError(
      'bad-signature',
      `The latest record of ${what} has a bad signature, so it was not loaded. It may have been forged or damaged.`,
    );
  }
  if (MALFORMED.test(code))
    return new FiveleafError(
      'unsupported',
      `The latest record of ${what} is not in a form that Fiveleaf can read${whereMalformed(error)}. A newer PKC may have written it.`,
    );
  if (code === 'ERR_OVER_DOWNLOAD_LIMIT')
    return new FiveleafError('too-large', `A record of ${what} is larger than the protocol allows.`);
  return new FiveleafError('unreachable', `Part of ${what} could not be fetched: ${messageOf(error).slice(0, 200)}`);
}

type Refusal = Extract<Verdict, { outcome: 'refused' }>;

/** Boards send the library's messages, not its codes. These are the ones that people meet. */
const REFUSALS: [RegExp, string, Refusal['cause']?][] = [
  [/^Comment\w* is duplicated$/, 'The board has this already.', 'duplicate'],
  [
    /^Timestamp of publication is either/,
    'This computer’s clock and the board’s are more than five minutes apart.',
    'expired',
  ],
  [/^The post of this publication has been locked/, 'The thread is locked.'],
  [/^The post of this publication has been archived/, 'The thread is archived.'],
  [/^The parent of this publication does not exist/, 'The board has no such post. It may have been purged.', 'missing'],
  [/^The (parent|post) of this publication has been deleted/, 'That post or its thread has been deleted.'],
  [
    /^The (parent|post) of this publication has been removed/,
    'That post or its thread has been removed by a moderator.',
  ],
  [/not being the original author/, 'Only the author of a post can delete it.'],
  [/signer is not a mod/, 'Only the board’s moderators can do that.'],
  [/approve.* not pending/i, 'That post is not waiting for approval.'],
  [
    /^Received a challenge answer without/,
    'The board has forgotten its challenge; it may have restarted. Send the post again.',
  ],
  [/disk is full|no space left/, 'The disk of the board’s host is full. Try again later.'],
  [/^Author is banned$/, 'You are banned from this board.'],
];

export function refusalOf(reason: string | undefined, challengeErrors: Record<string, string> | undefined): Refusal {
  const known = REFUSALS.find(([pattern]) => pattern.test(reason ?? ''));
  if (known) return { outcome: 'refused', reason: known[1], cause: known[2] };
  const given = new Set([...Object.values(challengeErrors ?? {}), reason].filter(Boolean));
  return { outcome: 'refused', reason: [...given].join(' ').slice(0, 1000) || 'The board gave no reason.' };
}
