import { ed25519 as portable } from '@noble/curves/ed25519.js';
import { encode } from 'cborg';
import { z } from 'zod';
import { addressOfKey } from '#common/fivechan/keys';
import { nativeEd25519, verifyInBackground } from './native-curves';
import { isObject } from './well-formed';

// How PKC signs a record: Ed25519 over the CBOR of the fields that its signature lists.

const ed25519 = nativeEd25519(portable);

export const signatureSchema = z.looseObject({
  signature: z.string(),
  publicKey: z.string(),
  signedPropertyNames: z.array(z.string()),
});

/** A pubsub message has bytes where a stored record has base64. */
interface Signature<Bytes = string> {
  signature: Bytes;
  publicKey: Bytes;
  signedPropertyNames: readonly string[];
}

export interface Signed<Bytes = string> {
  signature: Signature<Bytes>;
}

type Fields = Record<string, unknown>;

export function toBase64(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('base64').replace(/=+$/, '');
}

function toBytes(value: string | Uint8Array): Uint8Array {
  return typeof value === 'string' ? Buffer.from(value, 'base64') : value;
}

export function addressOfPublicKey(publicKey: string | Uint8Array): string {
  return addressOfKey(toBytes(publicKey));
}

/** The fields that the record's signature covers. */
export function signedFields(record: Signed<unknown>): Fields {
  const names = new Set(record.signature.signedPropertyNames);
  return Object.fromEntries(Object.entries(record).filter(([name, value]) => names.has(name) && value != null));
}

export function unsignedNames(record: Signed<unknown>): string[] {
  const names = new Set(record.signature.signedPropertyNames).add('signature');
  return Object.keys(record).filter((name) => !names.has(name));
}

/** Whether the signature fits the fields that it lists. The record may have other fields too. */
export function signatureFits(record: Signed<string | Uint8Array>): boolean {
  const { signature, publicKey } = record.signature;
  try {
    return ed25519.verify(toBytes(signature), encode(signedFields(record)), toBytes(publicKey));
  } catch {
    return false;
  }
}

/** `signatureFits`, for a reader who has many to check. */
export async function whetherSignatureFits(record: Signed): Promise<boolean> {
  const { signature, publicKey } = record.signature;
  try {
    return await verifyInBackground(portable, toBytes(signature), encode(signedFields(record)), toBytes(publicKey));
  } catch {
    return false;
  }
}

export function isWhollySigned(record: Signed<string | Uint8Array>): boolean {
  return unsignedNames(record).length === 0 && signatureFits(record);
}

/** A signer drops null, undefined and `{}` at every depth. */
export function withoutBlanks(fields: Fields): Fields {
  const clean = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(clean);
    return isObject(value) && !(value instanceof Uint8Array) ? withoutBlanks(value) : value;
  };
  const isBlank = (value: unknown): boolean => value == null || (isObject(value) && Object.keys(value).length === 0);
  return Object.fromEntries(
    Object.entries(fields)
      .map(([name, value]) => [name, clean(value)] as const)
      .filter(([, value]) => value instanceof Uint8Array || !isBlank(value)),
  );
}

function signatureOf(fields: Fields, seed: Uint8Array): Signature<Uint8Array> & { type: string } {
  return {
    type: 'ed25519',
    signature: ed25519.sign(encode(fields), seed),
    publicKey: ed25519.getPublicKey(seed),
    signedPropertyNames: Object.keys(fields),
  };
}

export function signMessage(given: Fields, seed: Uint8Array): Fields & Signed<Uint8Array> {
  const fields = withoutBlanks(given);
  return { ...fields, signature: signatureOf(fields, seed) };
}

/** Keeps blank values, for a record that holds other signed records. It must have no `undefined` in it. */
export function signAsIs(fields: Fields, seed: Uint8Array): Fields & Signed {
  const signature = signatureOf(fields, seed);
  return {
    ...fields,
    signature: { ...signature, signature: toBase64(signature.signature), publicKey: toBase64(signature.publicKey) },
  };
}

/** Ed25519 needs no randomness, so the same fields always get the same signature. */
export function signRecord(fields: Fields, seed: Uint8Array): Fields & Signed {
  return signAsIs(withoutBlanks(fields), seed);
}
