import { createPublicKey, hash, scrypt, sign, verify } from 'node:crypto';
import { FiveleafError } from '#shared/model/errors';
import { keyOfSeed } from './keys';

// A tripcode is a key made from a password. Its signature over the post travels at the end of the name.

const PROTOCOL = '5chan-tripcode-v1';
const KINDS = { n: { kind: 'normal', passes: 1, mark: '!' }, s: { kind: 'secure', passes: 4, mark: '!!' } } as const;
const PROOF = /#tc1(?:\.([1-9]\d?))?((?::[ns][\w-]{129}){1,2})$/;
const KEY_LENGTH = 43;
const ALPHABET = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const MOST_NONCES = 100;

type Letter = keyof typeof KINDS;

/** What a tripcode signs, so that it cannot be moved to another post. */
export interface TripcodedPost {
  board: string;
  parent?: string;
  thread?: string;
  timestamp: number;
  subject?: string;
  text?: string;
  link?: string;
  gallery?: string[];
}

function signedText(letter: Letter, nonce: number, name: string, post: TripcodedPost): Buffer {
  const { board, parent = '', thread = '', timestamp, subject = '', text = '', link = '', gallery = [] } = post;
  return Buffer.from(
    JSON.stringify([
      PROTOCOL,
      KINDS[letter].kind,
      nonce,
      name,
      board,
      parent,
      thread,
      timestamp,
      subject,
      text,
      link,
      gallery,
    ]),
  );
}

function tripOf(letter: Letter, key: string): string {
  const digest = hash(
    'sha256',
    Buffer.concat([Buffer.from(`${PROTOCOL}:${KINDS[letter].kind}:`), Buffer.from(key, 'base64url')]),
    'buffer',
  );
  const bits = digest.readBigUInt64BE();
  return (
    KINDS[letter].mark +
    Array.from({ length: 10 }, (_, index) => ALPHABET[Number((bits >> BigInt(58 - 6 * index)) & 63n)]).join('')
  );
}

export function withoutProof(displayName: string): string {
  return displayName.replace(PROOF, '');
}

/** The tripcode to show, if the name has one and every signature in it holds. */
export function verifiedTrip(displayName: string, post: TripcodedPost): string | undefined {
  const [, nonce = '0', proofs] = PROOF.exec(displayName) ?? [];
  const entries = (proofs?.split(':').slice(1) ?? []).map((entry) => ({
    letter: entry[0] as Letter,
    key: entry.slice(1, 1 + KEY_LENGTH),
    signature: Buffer.from(entry.slice(1 + KEY_LENGTH), 'base64url'),
  }));
  if (!['n', 's', 'ns'].includes(entries.map(({ letter }) => letter).join(''))) return undefined;
  try {
    const holds = entries.every(({ letter, key, signature }) => {
      const publicKey = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x: key } });
      return verify(null, signedText(letter, Number(nonce), withoutProof(displayName), post), publicKey, signature);
    });
    return holds ? entries.map(({ letter, key }) => tripOf(letter, key)).join('') : undefined;
  } catch {
    return undefined;
  }
}

/** `Name#password`, `Name##password`, or both. All that follows the first `#` is secret. */
export function splitName(typed: string): { name: string; passwords: Partial<Record<Letter, string>> } {
  const [, name = '', n, s] = /^([^#]*)(?:#(?!#)(.*?))?(?:##(.*))?$/s.exec(typed.trim()) ?? [];
  return { name: name.trim(), passwords: { n, s } };
}

function seedOf(letter: Letter, password: string): Promise<Buffer> {
  const { kind, passes } = KINDS[letter];
  const cost = { N: 32_768, r: 8, p: passes, maxmem: 64 * 1024 * 1024 };
  return new Promise((resolve, reject) =>
    scrypt(password.normalize('NFC'), `${PROTOCOL}:${kind}`, 32, cost, (error, seed) =>
      error ? reject(error) : resolve(seed),
    ),
  );
}

/**
 * Appends the tripcode proofs to a name. A word filter may match inside a proof, so nonces are tried until `passes`.
 */
export async function signName(
  name: string,
  passwords: Partial<Record<Letter, string>>,
  post: TripcodedPost,
  passes: (displayName: string) => boolean,
): Promise<string> {
  const letters = (['n', 's'] as const).filter((letter) => passwords[letter]);
  if (letters.length === 0) return name;
  const keys = await Promise.all(
    letters.map(async (letter) => ({ letter, key: keyOfSeed(await seedOf(letter, passwords[letter] ?? '')) })),
  );
  for (let nonce = 0; nonce < MOST_NONCES; nonce++) {
    const proofs = keys.map(({ letter, key }) => {
      const signature = sign(null, signedText(letter, nonce, name, post), key).toString('base64url');
      return `:${letter}${createPublicKey(key).export({ format: 'jwk' }).x}${signature}`;
    });
    const displayName = `${name}#tc1${nonce > 0 ? `.${nonce}` : ''}${proofs.join('')}`;
    if (passes(displayName)) return displayName;
  }
  throw new FiveleafError('refused', 'This board’s word filters would break any tripcode. Post without one.');
}
