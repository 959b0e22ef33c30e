import { hash } from 'node:crypto';
import { ed25519, ED25519_TORSION_SUBGROUP, x25519 } from '@noble/curves/ed25519.js';
import { expect, it } from 'vitest';
import { nativeEd25519, nativeX25519, type Ed25519 } from './native-curves';

const native = nativeEd25519(ed25519);
const bytes = (label: string) => new Uint8Array(hash('sha256', label, 'buffer'));
const flip = (value: Uint8Array, bit: number) =>
  value.map((byte, index) => (index === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte));

function expectSameAnswer(...args: Parameters<Ed25519['verify']>) {
  const [fast, portable] = [native, ed25519].map((each) => {
    try {
      return each.verify(...args);
    } catch {
      return 'threw';
    }
  });
  expect(fast).toBe(portable);
  return fast;
}

it('signs as the original does, and accepts and refuses the same', () => {
  for (let round = 0; round < 64; round++) {
    const [seed, message] = [bytes(`seed ${round >> 1}`), bytes(`message ${round}`)];
    const [key, signature] = [ed25519.getPublicKey(seed), native.sign(message, seed)];
    expect(native.getPublicKey(seed)).toEqual(key);
    expect(signature).toEqual(ed25519.sign(message, seed));
    expect(expectSameAnswer(signature, message, key)).toBe(true);
    expect(expectSameAnswer(flip(signature, round * 8 + 7), message, key)).toBe(false);
    expect(expectSameAnswer(signature, flip(message, round), key)).toBe(false);
    expect(expectSameAnswer(signature, message, flip(key, round * 4))).toBe(false);
    expect(expectSameAnswer(signature.slice(1), message, key)).toBe('threw');
    expect(expectSameAnswer(signature, message, new Uint8Array([...key, 0]))).toBe('threw');
  }
});

it('agrees on the points of small order, where Ed25519 libraries differ', () => {
  const points = ED25519_TORSION_SUBGROUP.map((hex) => new Uint8Array(Buffer.from(hex, 'hex')));
  for (const key of points) {
    for (const point of points)
      expect(expectSameAnswer(new Uint8Array([...point, ...new Uint8Array(32)]), bytes('message'), key)).toBe(true);
  }
});

const ORDER = ed25519.Point.Fn.ORDER;
const PRIME = 2n ** 255n - 19n;
const littleEndian = (value: bigint) =>
  new Uint8Array(Buffer.from(value.toString(16).padStart(64, '0'), 'hex').toReversed());
const numberOf = (value: Uint8Array) => BigInt(`0x${Buffer.from(value.toReversed()).toString('hex')}`);

it('refuses a signature that was made longer by the order of the group, and agrees on keys that are not reduced', () => {
  const [seed, message] = [bytes('seed'), bytes('message')];
  const signature = native.sign(message, seed);
  const stretched = new Uint8Array([...signature.slice(0, 32), ...littleEndian(numberOf(signature.slice(32)) + ORDER)]);
  expect(expectSameAnswer(stretched, message, ed25519.getPublicKey(seed))).toBe(false);
  const neutral = new Uint8Array([...littleEndian(1n), ...new Uint8Array(32)]);
  for (let excess = 0n; excess < 19n; excess++) {
    for (const sign of [0n, 2n ** 255n]) expectSameAnswer(neutral, message, littleEndian(PRIME + excess + sign));
  }
  expect(expectSameAnswer(neutral, message, littleEndian(PRIME + 1n))).toBe(true);
});

it('does without the original for whatever is in order', () => {
  const [seed, message] = [bytes('seed'), bytes('message')];
  const alone = nativeEd25519({} as Ed25519);
  expect(alone.verify(alone.sign(message, seed), message, alone.getPublicKey(seed))).toBe(true);
  expect(nativeX25519({} as typeof x25519).getSharedSecret(seed, message)).toHaveLength(32);
});

it('agrees on the same secrets, and refuses the same keys', () => {
  const fast = nativeX25519(x25519);
  for (let round = 0; round < 64; round++) {
    const [secret, key] = [bytes(`secret ${round >> 1}`), bytes(`key ${round}`)];
    expect(fast.getSharedSecret(secret, key)).toEqual(x25519.getSharedSecret(secret, key));
  }
  const weak = [0n, 1n, PRIME - 1n, PRIME, PRIME + 1n].map(littleEndian);
  for (const key of [...weak, bytes('key').slice(1), new Uint8Array([...bytes('key'), 0])]) {
    for (const each of [x25519, fast]) expect(() => each.getSharedSecret(bytes('secret'), key)).toThrow(Error);
  }
});
