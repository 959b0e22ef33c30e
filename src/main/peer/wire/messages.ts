import { randomBytes } from 'node:crypto';
import { base58btc } from 'multiformats/bases/base58';
import { z } from 'zod';
import { version } from '../../../../package.json';
import { addressOfSeed } from '#common/fivechan/keys';
import { nowInSeconds } from '#common/async/deadlines';
import { PROTOCOL_VERSION } from './board-record';
import { decrypt, encrypt, sharedSecret } from './encryption';
import { lenient } from './shapes';
import { signatureFits, signedFields, signMessage } from './signature';
import { isObject } from './well-formed';

// A poster's side of the messages of one challenge exchange.

const USER_AGENT = `/fiveleaf:${version}/`;

const bytes = z.instanceof(Uint8Array);
const replySchema = z.object({
  type: z.enum(['CHALLENGE', 'CHALLENGEVERIFICATION']),
  challengeRequestId: bytes,
  encrypted: z.object({ ciphertext: bytes, iv: bytes, tag: bytes }).optional(),
  challengeSuccess: z.boolean().optional(),
  reason: lenient(z.string()),
  challengeErrors: lenient(z.record(z.string(), z.string())),
});
const signedSchema = z.looseObject({
  signature: z.looseObject({ signature: bytes, publicKey: bytes, signedPropertyNames: z.array(z.string()) }),
});

export type BoardReply = z.infer<typeof replySchema> & { payload?: unknown };

/** The key that a poster makes for one exchange. It is the exchange's id, and says nothing about the author. */
export class ExchangeKey {
  readonly #seed = randomBytes(32);
  readonly #id = base58btc.baseDecode(addressOfSeed(this.#seed));
  readonly #boardKey: Buffer;
  readonly #secret: Uint8Array;

  /** `boardKey` is the `encryption.publicKey` of the board's record. */
  constructor(boardKey: string) {
    this.#boardKey = Buffer.from(boardKey, 'base64');
    this.#secret = sharedSecret(this.#seed, this.#boardKey);
  }

  seal(type: 'CHALLENGEREQUEST' | 'CHALLENGEANSWER', payload: object): object {
    const fields = {
      type,
      challengeRequestId: this.#id,
      encrypted: encrypt(JSON.stringify(payload), this.#secret),
      acceptedChallengeTypes: type === 'CHALLENGEREQUEST' ? [] : undefined,
      protocolVersion: PROTOCOL_VERSION,
      userAgent: USER_AGENT,
      timestamp: nowInSeconds(),
    };
    return signMessage(fields, this.#seed);
  }

  /**
   * Gives nothing for a message that is no reply in this exchange, and `forged` for one that the board did not make.
   */
  open(message: unknown): BoardReply | 'forged' | undefined {
    const id = isObject(message) && message.challengeRequestId;
    if (!(id instanceof Uint8Array) || Buffer.compare(id, this.#id) !== 0) return undefined;
    if (!replySchema.safeParse(message).success) return undefined;
    try {
      const signed = signedSchema.parse(message);
      if (!this.#boardKey.equals(signed.signature.publicKey) || !signatureFits(signed)) return 'forged';
      const reply = replySchema.parse(signedFields(signed));
      if (!reply.encrypted) return reply;
      return { ...reply, payload: JSON.parse(decrypt(reply.encrypted, this.#secret)) };
    } catch {
      return 'forged';
    }
  }
}
