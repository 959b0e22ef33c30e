import { createPublicKey, sign, verify, type KeyObject } from 'node:crypto';
import { keyOfSeed } from '../../process/ed25519-keys';

/** The part of `@noble/curves` that pkc-js signs and verifies records with. */
export interface Ed25519 {
  sign(message: Uint8Array, seed: Uint8Array): Uint8Array;
  verify(signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array): boolean;
}

const SEED_BYTES = 32;

function isValidNatively(signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array): boolean {
  try {
    const key = { kty: 'OKP', crv: 'Ed25519', x: Buffer.from(publicKey).toString('base64url') };
    return verify(null, message, createPublicKey({ key, format: 'jwk' }), signature);
  } catch {
    return false;
  }
}

/**
 * The same answers as `portable`, many times faster. The build puts this into pkc-js. OpenSSL is stricter about some
 * odd signatures than the rest of the network, so whatever it refuses gets a second opinion.
 */
export function withNativeCrypto(portable: Ed25519): Ed25519 {
  // Importing a key costs more than using it, and a host signs nearly everything with one.
  let last: { seed: Buffer; key: KeyObject } | undefined;
  return {
    sign(message, seed) {
      if (seed.length !== SEED_BYTES) return portable.sign(message, seed);
      if (!last?.seed.equals(seed)) last = { seed: Buffer.from(seed), key: keyOfSeed(seed) };
      return new Uint8Array(sign(null, message, last.key));
    },
    verify: (signature, message, publicKey) =>
      isValidNatively(signature, message, publicKey) || portable.verify(signature, message, publicKey),
  };
}
