import { hash } from 'node:crypto';
import { ed25519, ED25519_TORSION_SUBGROUP } from '@noble/curves/ed25519.js';
import { expect, it } from 'vitest';
import { withNativeCrypto, type Ed25519 } from './native-ed25519';

const native = withNativeCrypto(ed25519);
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
