import { createCipheriv, createDecipheriv, randomBytes, randomInt } from 'node:crypto';
import { ed25519, x25519 as portable } from '@noble/curves/ed25519.js';
import { nativeX25519 } from './native-curves';

// How the two sides of a challenge exchange encrypt to each other.

const CIPHER = 'aes-128-gcm';
const TAG = { authTagLength: 16 };
/** Up to this many spaces hide a message's length. */
const MOST_PADDING = 5_000;

const x25519 = nativeX25519(portable);

export interface Encrypted {
  ciphertext: Uint8Array;
  iv: Uint8Array;
  tag: Uint8Array;
}

/** Takes one side's Ed25519 seed, and the other's public key. */
export function sharedSecret(seed: Uint8Array, publicKey: Uint8Array): Uint8Array {
  const { toMontgomery, toMontgomerySecret } = ed25519.utils;
  return x25519.getSharedSecret(toMontgomerySecret(seed), toMontgomery(publicKey)).slice(0, 16);
}

export function encrypt(text: string, secret: Uint8Array): Encrypted & { type: string } {
  const iv = randomBytes(12);
  const cipher = createCipheriv(CIPHER, secret, iv, TAG);
  const ciphertext = Buffer.concat([cipher.update(text + ' '.repeat(randomInt(MOST_PADDING))), cipher.final()]);
  return { type: 'ed25519-aes-gcm', ciphertext, iv, tag: cipher.getAuthTag() };
}

/** Throws if the message was changed, or is not UTF-8. */
export function decrypt({ ciphertext, iv, tag }: Encrypted, secret: Uint8Array): string {
  const decipher = createDecipheriv(CIPHER, secret, iv, TAG).setAuthTag(tag);
  const padded = Buffer.concat([decipher.update(ciphertext), decipher.final()]);
  const end = padded.findLastIndex((byte) => byte !== 0x20) + 1;
  return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(padded.subarray(0, end));
}
