import { createCipheriv, createDecipheriv, randomBytes, randomInt } from 'node:crypto';
import { decode, encode } from 'cborg';
import { z } from 'zod';
import { clean, now, type Fields } from './json';
import { peerIdOf, type Key } from './key';
import { hasValidSignature, signedBytes, unsignedFields } from './signature';

// The challenge exchange's envelope: signed CBOR around an encrypted JSON payload.

export const USER_AGENT = '/pkc-js:0.0.154/';
export const PROTOCOL_VERSION = '1.0.0';
export const ENCRYPTION = 'ed25519-aes-gcm';
const MAX_MESSAGE_BYTES = 80_000;

const bytes = z.instanceof(Uint8Array);
const Message = z.looseObject({
  type: z.enum(['CHALLENGEREQUEST', 'CHALLENGE', 'CHALLENGEANSWER', 'CHALLENGEVERIFICATION']),
  challengeRequestId: bytes,
  signature: z.strictObject({
    type: z.string(),
    signature: bytes,
    publicKey: bytes,
    signedPropertyNames: z.string().array(),
  }),
  protocolVersion: z.string().min(1),
  userAgent: z.string().min(1),
  timestamp: z.int().positive(),
  encrypted: z.strictObject({ ciphertext: bytes, iv: bytes, tag: bytes, type: z.string() }).optional(),
  challengeSuccess: z.boolean().optional(),
  challengeErrors: z.record(z.string().regex(/^\d+$/), z.string()).optional(),
  reason: z.string().optional(),
});
export type Message = z.infer<typeof Message>;
export type MessageType = Message['type'];

export const idOf = (message: Message) => Buffer.from(message.challengeRequestId).toString('hex');

export function encrypt(text: string, from: Key, to: Uint8Array) {
  const iv = randomBytes(12);
  const cipher = createCipheriv('aes-128-gcm', from.secretWith(to).subarray(0, 16), iv);
  const ciphertext = Buffer.concat([cipher.update(text + ' '.repeat(randomInt(5001))), cipher.final()]);
  return { ciphertext, iv, tag: cipher.getAuthTag(), type: ENCRYPTION };
}

/** The message's payload, or undefined if its authentication tag is wrong. */
export function decrypt({ encrypted, signature }: Message, to: Key): string | undefined {
  if (encrypted?.type !== ENCRYPTION) return undefined;
  try {
    const secret = to.secretWith(signature.publicKey).subarray(0, 16);
    const decipher = createDecipheriv('aes-128-gcm', secret, encrypted.iv, { authTagLength: 16 });
    decipher.setAuthTag(encrypted.tag);
    return Buffer.concat([decipher.update(encrypted.ciphertext), decipher.final()])
      .toString()
      .trimEnd();
  } catch {
    return undefined;
  }
}

export function signMessage(fields: Fields, key: Key): Message {
  const usual = { protocolVersion: PROTOCOL_VERSION, userAgent: USER_AGENT, timestamp: now() };
  const message = clean<Fields>({ ...usual, ...fields }) as Message;
  const signedPropertyNames = Object.keys(message);
  const signature = key.sign(signedBytes(message, signedPropertyNames));
  return {
    ...message,
    signature: { type: 'ed25519', signature, publicKey: key.publicKey, signedPropertyNames },
  } as Message;
}

export const encodeMessage = (message: Message) => encode(message);

/** Decodes a pubsub message. Returns undefined for a malformed one, which every node drops silently. */
export function decodeMessage(data: Uint8Array): Message | undefined {
  if (data.length > MAX_MESSAGE_BYTES) return undefined;
  try {
    const message = decode(data);
    return Message.safeParse(message).success ? message : undefined;
  } catch {
    return undefined;
  }
}

export const isFromPoster = ({ type }: Message) => type === 'CHALLENGEREQUEST' || type === 'CHALLENGEANSWER';

/** Whether a message is wholly signed, recent and, if from a poster, signed by the key that its id names. */
export function isAuthentic(message: Message): boolean {
  if (isFromPoster(message) && !peerIdOf(message.signature.publicKey).equals(message.challengeRequestId)) return false;
  return (
    unsignedFields(message).length === 0 && Math.abs(message.timestamp - now()) <= 300 && hasValidSignature(message)
  );
}
