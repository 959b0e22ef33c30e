import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import { cidSchema, lenient, whereMalformed } from './shapes';
import { addressOfPublicKey, isWhollySigned, signatureSchema } from './signature';

export const PROTOCOL_VERSION = '1.0.0';
/** The version of the calls that a Fiveleaf host takes beside publications: see `host-calls.ts`. */
export const CALLS_VERSION = 1;
/** The protocol's cap on a board's record, on a post's update, and on the first page of a list. */
export const RECORD_BYTES = 1024 * 1024;

/** What a board says about one of its sorts. */
const sortSchema = z.object({ name: lenient(z.string()), publicOptions: lenient(z.record(z.string(), z.unknown())) });
const sortsSchema = lenient(z.record(z.string(), lenient(sortSchema)));
const flairsSchema = lenient(z.array(z.looseObject({ text: z.string() })));

const boardRecordSchema = z.looseObject({
  signature: signatureSchema,
  encryption: z.looseObject({ publicKey: z.string() }),
  challenges: z.array(z.looseObject({ pendingApproval: lenient(z.boolean()) })),
  createdAt: z.number(),
  updatedAt: z.number(),
  protocolVersion: z.string(),
  anchor: z.strictObject({ publicKey: z.string() }).optional(),
  name: z.string().optional(),
  pubsubTopic: z.string().optional(),
  title: lenient(z.string()),
  description: lenient(z.string()),
  rules: lenient(z.array(z.string())),
  roles: lenient(z.record(z.string(), lenient(z.object({ role: z.string() })))),
  features: lenient(z.looseObject({ pseudonymityMode: lenient(z.string()) })),
  flairs: lenient(z.looseObject({ post: flairsSchema, author: flairsSchema })),
  pageSorts: lenient(z.object({ posts: sortsSchema, replies: sortsSchema })),
  postUpdates: lenient(z.record(z.string(), cidSchema)),
  /** Present if the host is a Fiveleaf: the version of the calls that it takes. */
  fiveleaf: lenient(z.object({ calls: z.number() })),
  modQueue: lenient(z.object({ pageCids: z.record(z.string(), cidSchema) })),
});

/** A record's `posts` are checked one by one as they are read, so that one bad post does not invalidate the record. */
export type BoardRecord = z.infer<typeof boardRecordSchema>;
export type DeclaredSorts = NonNullable<z.infer<typeof sortsSchema>>;

export function forgedRecord(what: string): FiveleafError {
  return new FiveleafError(
    'bad-signature',
    `The latest record of the board ${what}, so it was not loaded. It may have been forged or damaged.`,
  );
}

export function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(Buffer.from(bytes).toString());
  } catch {
    return undefined;
  }
}

/** Checks a record's form, but not its signature. */
export function parseBoardRecord(json: unknown): BoardRecord {
  const { data, error } = boardRecordSchema.safeParse(json);
  if (data) return data;
  throw new FiveleafError(
    'unsupported',
    `The latest record of the board is not in a form that Fiveleaf can read (${whereMalformed(error)}). A newer PKC may have written it.`,
  );
}

/** The address of the key that signed the whole of this record, if one did. */
export function signerOfRecord(json: unknown): string | undefined {
  const signed = z.looseObject({ signature: signatureSchema }).safeParse(json).data;
  return signed && isWhollySigned(json as typeof signed) ? addressOfPublicKey(signed.signature.publicKey) : undefined;
}

/** Throws unless `signer` signed the record, and is also the key that posts are encrypted to. */
export function verifyBoardRecord(json: unknown, signer: string): BoardRecord {
  const record = parseBoardRecord(json);
  if (signerOfRecord(json) !== signer) throw forgedRecord('has a bad signature');
  if (addressOfPublicKey(record.encryption.publicKey) !== signer) throw forgedRecord('takes posts under another key');
  return record;
}
