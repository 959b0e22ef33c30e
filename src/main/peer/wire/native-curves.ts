import { createPrivateKey, createPublicKey, diffieHellman, sign, verify, type KeyObject } from 'node:crypto';
import { promisify } from 'node:util';
import { LRUCache } from 'lru-cache';
import { keyOfSeed } from '#common/fivechan/keys';

// The parts of `@noble/curves` that pkc-js uses, with the same answers many times faster. Whatever OpenSSL refuses goes
// to the original, which is laxer about some odd signatures, as the rest of the network is, and words its own errors.

export interface Ed25519 {
  getPublicKey(seed: Uint8Array): Uint8Array;
  sign(message: Uint8Array, seed: Uint8Array): Uint8Array;
  verify(signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array): boolean;
}

export interface X25519 {
  getSharedSecret(secret: Uint8Array, publicKey: Uint8Array): Uint8Array;
}

const KEY_BYTES = 32;
const REMEMBERED_KEYS = 32;
const X25519_PKCS8_PREFIX = Buffer.from('302e020100300506032b656e04220420', 'hex');

function importPublic(crv: 'Ed25519' | 'X25519', bytes: Uint8Array): KeyObject {
  return createPublicKey({ key: { kty: 'OKP', crv, x: Buffer.from(bytes).toString('base64url') }, format: 'jwk' });
}

function importSecret(bytes: Uint8Array): KeyObject {
  return createPrivateKey({ key: Buffer.concat([X25519_PKCS8_PREFIX, bytes]), format: 'der', type: 'pkcs8' });
}

/** Importing a key costs as much as using it, and a board's key comes up between every two others. */
function remembering(importKey: (bytes: Uint8Array) => KeyObject): typeof importKey {
  const keys = new LRUCache<string, KeyObject, Uint8Array>({
    max: REMEMBERED_KEYS,
    memoMethod: (_name, __, { context }) => importKey(context),
  });
  return (bytes) => keys.memo(Buffer.from(bytes).toString('base64'), { context: bytes });
}

const verifyingKey = remembering((bytes) => importPublic('Ed25519', bytes));
const verifyLater = promisify(verify);

function attempt<T>(key: Uint8Array, work: () => T): T | undefined {
  try {
    return key.length === KEY_BYTES ? work() : undefined;
  } catch {
    return undefined;
  }
}

export function nativeEd25519(portable: Ed25519): Ed25519 {
  const signingKey = remembering(keyOfSeed);
  return {
    getPublicKey: (seed) =>
      attempt(
        seed,
        () => new Uint8Array(Buffer.from(signingKey(seed).export({ format: 'jwk' }).x ?? '', 'base64url')),
      ) ?? portable.getPublicKey(seed),
    sign: (message, seed) =>
      attempt(seed, () => new Uint8Array(sign(null, message, signingKey(seed)))) ?? portable.sign(message, seed),
    verify: (signature, message, publicKey) =>
      attempt(publicKey, () => verify(null, message, verifyingKey(publicKey), signature)) === true ||
      portable.verify(signature, message, publicKey),
  };
}

/** As `verify`, but OpenSSL works on another thread, so that many signatures are checked side by side. */
export async function verifyInBackground(
  portable: Ed25519,
  ...[signature, message, publicKey]: Parameters<Ed25519['verify']>
): Promise<boolean> {
  const passes = attempt(publicKey, () => verifyLater(null, message, verifyingKey(publicKey), signature));
  return (await passes?.catch(() => false)) === true || portable.verify(signature, message, publicKey);
}

export function nativeX25519(portable: X25519): X25519 {
  const secretKey = remembering(importSecret);
  const agree = (secret: Uint8Array, publicKey: Uint8Array): Uint8Array =>
    new Uint8Array(diffieHellman({ privateKey: secretKey(secret), publicKey: importPublic('X25519', publicKey) }));
  return {
    getSharedSecret: (secret, publicKey) =>
      attempt(secret, () => agree(secret, publicKey)) ?? portable.getSharedSecret(secret, publicKey),
  };
}
