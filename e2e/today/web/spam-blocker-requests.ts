import { decode } from 'cborg';
import { z } from 'zod';
import { now, omit, type Fields } from '../wire/json';
import { KeyedAnswers, misfit, PUBLICATIONS } from '../wire/shapes';
import { hasValidSignature, unsignedFields } from '../wire/signature';

// What the spam blocker's server demands of the two requests that a board signs.

const SKEW_SECONDS = 300;

export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

const bytes = z.instanceof(Uint8Array);
const risk = z.number().min(0).max(1).optional();
const flag = z.boolean().optional();
const signed = {
  timestamp: z.int().positive(),
  signature: z.object({
    signature: bytes,
    publicKey: bytes,
    type: z.string(),
    signedPropertyNames: z.array(z.string()),
  }),
};

const Question = z.strictObject({ sessionId: z.string().min(1), ...signed });
const Evaluation = z.strictObject({
  challengeRequest: z.looseObject({ challengeAnswers: KeyedAnswers.optional() }),
  sessionId: z
    .string()
    .regex(/^(?!precheck-)./)
    .optional(),
  evaluationOptions: z
    .strictObject({
      autoAcceptThreshold: risk,
      autoRejectThreshold: risk,
      blockTor: flag,
      blockVpn: flag,
      blockProxy: flag,
      blockDatacenter: flag,
    })
    .refine(({ autoAcceptThreshold = 0, autoRejectThreshold = 1 }) => autoAcceptThreshold <= autoRejectThreshold)
    .optional(),
  ...signed,
});
/** What the board knows of an author who has posted there before. */
const Standing = z
  .looseObject({
    postScore: z.number(),
    replyScore: z.number(),
    firstCommentTimestamp: z.int().positive(),
    lastCommentCid: z.string(),
  })
  .optional();

function refuse(status: number, fault: unknown, message: string): void {
  if (fault) throw new Refusal(status, typeof fault === 'string' ? `${message} (${fault})` : message);
}

function readSigned(shape: z.ZodType, type: string | undefined, body: Uint8Array): Fields {
  refuse(415, type !== 'application/cbor', 'The body must be CBOR.');
  const request: Fields = decode(body);
  refuse(400, misfit(shape, request), 'The body has the wrong shape.');
  refuse(401, Math.abs(request.timestamp - now()) > SKEW_SECONDS, 'The request is too old or too new.');
  refuse(401, unsignedFields(request).length > 0 || !hasValidSignature(request), 'The request is wrongly signed.');
  return request;
}

/** The publication as its author signed it, before the board's pkc-js added to its `author`. */
function asSigned(publication: Fields): Fields {
  return publication.signature?.signedPropertyNames?.includes('author')
    ? { ...publication, author: omit(publication.author, 'address', 'publicKey', 'community') }
    : omit(publication, 'author');
}

export function readEvaluation(type: string | undefined, body: Uint8Array) {
  const { challengeRequest: request, sessionId, signature } = readSigned(Evaluation, type, body);
  const kind = request.comment ? 'comment' : 'vote';
  const isAction = request.commentEdit || request.commentModeration || request.communityEdit;
  refuse(400, isAction || !request[kind], 'Only a comment or a vote is checked.');
  refuse(400, misfit(Standing, request[kind].author?.community), 'The author’s standing has the wrong shape.');
  const publication = asSigned(request[kind]);
  refuse(400, misfit(PUBLICATIONS[kind], publication), 'The publication has the wrong shape.');
  refuse(
    401,
    unsignedFields(publication).length > 0 || !hasValidSignature(publication),
    'The publication is wrongly signed.',
  );
  return { sessionId: sessionId as string | undefined, publication, signer: signature.publicKey as Uint8Array };
}

export function readQuestion(type: string | undefined, body: Uint8Array) {
  const { sessionId, signature } = readSigned(Question, type, body);
  return { sessionId: sessionId as string, signer: signature.publicKey as Uint8Array };
}
