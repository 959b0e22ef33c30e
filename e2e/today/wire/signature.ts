import { encode } from 'cborg';
import { clean, omit, type Fields } from './json';
import { addressOf, isSignedBy, toBase64, type Key } from './key';

/** A CBOR map of the named properties that are present and not null. */
export const signedBytes = (record: Fields, names: string[]) =>
  encode(Object.fromEntries(Object.entries(record).filter(([name, value]) => names.includes(name) && value != null)));

/** Signs the fields exactly as given, with nothing dropped. `names` are those that the signature covers. */
export function signAsIs(fields: Fields, key: Key, names = Object.keys(omit(fields, 'signature'))): Fields {
  const signature = toBase64(key.sign(signedBytes(fields, names)));
  return {
    ...fields,
    signature: { type: 'ed25519', signature, publicKey: toBase64(key.publicKey), signedPropertyNames: names },
  };
}

export const sign = (fields: Fields, key: Key) => signAsIs(clean(fields), key);

export const signerOf = (record: Fields) => addressOf(record.signature.publicKey);

export const unsignedFields = (record: Fields) =>
  Object.keys(record).filter((name) => name !== 'signature' && !record.signature.signedPropertyNames.includes(name));

/** Pubsub messages hold bytes, and records hold base64 without padding. */
function bytesOf(value: string | Uint8Array): Uint8Array {
  if (typeof value !== 'string') return value;
  return /^[A-Za-z0-9+/]+$/.test(value) ? Buffer.from(value, 'base64') : new Uint8Array();
}

/** Checks only the fields that the signature lists. For the others, see `unsignedFields`. */
export function hasValidSignature(record: Fields): boolean {
  const { type, signature, publicKey, signedPropertyNames } = record.signature;
  return (
    type === 'ed25519' && isSignedBy(bytesOf(publicKey), signedBytes(record, signedPropertyNames), bytesOf(signature))
  );
}
