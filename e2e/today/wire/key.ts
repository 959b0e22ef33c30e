import {
  createPrivateKey,
  createPublicKey,
  diffieHellman,
  randomBytes,
  sign,
  verify,
  type KeyObject,
} from 'node:crypto';
import { ed25519 } from '@noble/curves/ed25519.js';
import { base58btc } from 'multiformats/bases/base58';

/** An identity multihash of libp2p's protobuf for an Ed25519 public key, up to the key's own bytes. */
const PEER_ID_PREFIX = Buffer.from('002408011220', 'hex');
const PKCS8_PREFIX = {
  Ed25519: Buffer.from('302e020100300506032b657004220420', 'hex'),
  X25519: Buffer.from('302e020100300506032b656e04220420', 'hex'),
};
type Curve = keyof typeof PKCS8_PREFIX;

const privateKeyOn = (curve: Curve, bytes: Uint8Array) =>
  createPrivateKey({ format: 'der', type: 'pkcs8', key: Buffer.concat([PKCS8_PREFIX[curve], bytes]) });
const publicKeyOn = (crv: Curve, bytes: Uint8Array) =>
  createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv, x: Buffer.from(bytes).toString('base64url') } });

export const toBase64 = (bytes: Uint8Array) => Buffer.from(bytes).toString('base64').replace(/=+$/, '');
export const peerIdOf = (publicKey: Uint8Array) => Buffer.concat([PEER_ID_PREFIX, publicKey]);
export const publicKeyOf = (address: string) => Buffer.from(base58btc.baseDecode(address).subarray(-32));
export const isAddress = (text: string) => /^12D3KooW[1-9A-HJ-NP-Za-km-z]{44}$/.test(text);

/** The `12D3KooW…` form of a public key, given as bytes or in base64. */
export const addressOf = (publicKey: Uint8Array | string) =>
  base58btc.baseEncode(peerIdOf(typeof publicKey === 'string' ? Buffer.from(publicKey, 'base64') : publicKey));

export function isSignedBy(publicKey: Uint8Array, bytes: Uint8Array, signature: Uint8Array): boolean {
  return publicKey.length === 32 && verify(null, bytes, publicKeyOn('Ed25519', publicKey), signature);
}

export class Key {
  readonly seed: Uint8Array;
  readonly publicKey: Buffer;
  readonly address: string;
  readonly #private: KeyObject;
  #forExchange: KeyObject | undefined;

  constructor(seed: Uint8Array = randomBytes(32)) {
    this.seed = seed;
    this.#private = privateKeyOn('Ed25519', seed);
    this.publicKey = Buffer.from(this.#private.export({ format: 'jwk' }).x!, 'base64url');
    this.address = addressOf(this.publicKey);
  }

  sign(bytes: Uint8Array): Buffer {
    return sign(null, bytes, this.#private);
  }

  /** The X25519 shared secret, with both keys converted from Ed25519. */
  secretWith(publicKey: Uint8Array): Buffer {
    this.#forExchange ??= privateKeyOn('X25519', ed25519.utils.toMontgomerySecret(this.seed));
    return diffieHellman({
      privateKey: this.#forExchange,
      publicKey: publicKeyOn('X25519', ed25519.utils.toMontgomery(publicKey)),
    });
  }
}
