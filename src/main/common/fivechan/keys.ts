import { createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';
import { base58btc } from 'multiformats/bases/base58';

const PKCS8_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex');
/** An identity multihash around libp2p's encoding of an Ed25519 public key. */
const PEER_ID_PREFIX = Buffer.from('002408011220', 'hex');

export function keyOfSeed(seed: Uint8Array): KeyObject {
  return createPrivateKey({ key: Buffer.concat([PKCS8_PREFIX, seed]), format: 'der', type: 'pkcs8' });
}

export function publicKeyOfSeed(seed: Uint8Array): Buffer {
  return Buffer.from(createPublicKey(keyOfSeed(seed)).export({ format: 'jwk' }).x ?? '', 'base64url');
}

/** The `12D3KooW…` address, without loading libp2p. */
export function addressOfKey(publicKey: Uint8Array): string {
  return base58btc.baseEncode(Buffer.concat([PEER_ID_PREFIX, publicKey]));
}

export function addressOfSeed(seed: Uint8Array): string {
  return addressOfKey(publicKeyOfSeed(seed));
}

/** PKC writes a private key as its seed in base64. */
export function addressOfPrivateKey(privateKey: string): string {
  return addressOfSeed(Buffer.from(privateKey, 'base64'));
}
