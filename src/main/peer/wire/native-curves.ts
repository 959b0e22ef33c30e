import { createPrivateKey, createPublicKey, diffieHellman, sign, verify, type KeyObject } from 'node:crypto';
import { keyOfSeed, publicKeyOfSeed } from '#common/fivechan/keys';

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
const X25519_PKCS8_PREFIX = Buffer.from('302e020100300506032b656e04220420', 'hex');

function importPublic(crv: 'Ed25519' | 'X25519', bytes: Uint8Array): KeyObject {
  return createPublicKey({ key: { kty: 'OKP', crv, x: Buffer.from(bytes).toString('base64url') }, format: 'jwk' });
}

function importSecret(bytes: Uint8Array): KeyObject {
  return createPrivateKey({ key: Buffer.concat([X25519_PKCS8_PREFIX, bytes]), format: 'der', type: 'pkcs8' });
}

/** Caches the last imported key, since importing costs more than signing and a board uses one key throughout. */
function rememberingLast(importKey: (bytes: Uint8Array) => KeyObject): typeof importKey {
  let last: { bytes: Buffer; key: KeyObject } | undefined;
  return (bytes) => {
    if (!last?.bytes.equals(bytes)) last = { bytes: Buffer.from(bytes), key: importKey(bytes) };
    return last.key;
  };
}

function attempt<T>(key: Uint8Array, work: () => T): T | undefined {
  try {
    return key.length === KEY_BYTES ? work() : undefined;
  } catch {
    return undefined;
  }
}

export function nativeEd25519(portable: Ed25519): Ed25519 {
  const signingKey = rememberingLast(keyOfSeed);
  return {
    getPublicKey: (seed) => attempt(seed, () => new Uint8Array(publicKeyOfSeed(seed))) ?? portable.getPublicKey(seed),
    sign: (message, seed) =>
      attempt(seed, () => new Uint8Array(sign(null, message, signingKey(seed)))) ?? portable.sign(message, seed),
    verify: (signature, message, publicKey) =>
      attempt(publicKey, () => verify(null, message, importPublic('Ed25519', publicKey), signature)) === true ||
      portable.verify(signature, message, publicKey),
  };
}

export function nativeX25519(portable: X25519): X25519 {
  const secretKey = rememberingLast(importSecret);
  const agree = (secret: Uint8Array, publicKey: Uint8Array): Uint8Array =>
    new Uint8Array(diffieHellman({ privateKey: secretKey(secret), publicKey: importPublic('X25519', publicKey) }));
  return {
    getSharedSecret: (secret, publicKey) =>
      attempt(secret, () => agree(secret, publicKey)) ?? portable.getSharedSecret(secret, publicKey),
  };
}
