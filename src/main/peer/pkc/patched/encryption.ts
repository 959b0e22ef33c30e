import { LRUCache } from 'lru-cache';
import { decrypt, encrypt, sharedSecret, type Encrypted } from '../../wire/encryption';

// Stands in for pkc-js's `signer/encryption.js`, under its names. Keys that are strings are in base64.

type PublicKey = string | Uint8Array;

/** Each message of an exchange uses the same secret, which costs more to work out than all the rest. */
const secrets = new LRUCache<string, Uint8Array>({ max: 100 });

function secretOf(privateKey: string, publicKey: PublicKey): Uint8Array {
  const theirs = typeof publicKey === 'string' ? Buffer.from(publicKey, 'base64') : Buffer.from(publicKey);
  const pair = `${privateKey} ${theirs.toString('base64')}`;
  const secret = secrets.get(pair) ?? sharedSecret(Buffer.from(privateKey, 'base64'), theirs);
  secrets.set(pair, secret);
  return secret;
}

export async function encryptEd25519AesGcm(text: string, privateKey: string, publicKey: PublicKey): Promise<Encrypted> {
  return encrypt(text, secretOf(privateKey, publicKey));
}

export async function decryptEd25519AesGcm(
  message: Encrypted,
  privateKey: string,
  publicKey: PublicKey,
): Promise<string> {
  return decrypt(message, secretOf(privateKey, publicKey));
}

export {
  encryptEd25519AesGcm as encryptEd25519AesGcmPublicKeyBuffer,
  decryptEd25519AesGcm as decryptEd25519AesGcmPublicKeyBuffer,
};
