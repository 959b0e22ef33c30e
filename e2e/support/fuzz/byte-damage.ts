import * as fc from 'fast-check';

/**
 * One change to a file, as plain data that a failure can print. `at` wraps around, and counts from the end if
 * negative.
 */
export type ByteDamage =
  | { how: 'overwrite' | 'insert'; at: number; bytes: number[] }
  | { how: 'remove' | 'repeat'; at: number; length: number }
  | { how: 'cut'; at: number };

/** Headers and indexes lie at the two ends of a file. */
const at = fc.noBias(fc.oneof(fc.integer({ min: -300, max: 300 }), fc.nat(1_000_000)));
const byte = fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.nat(0xff));
const bytes = fc.array(byte, { minLength: 1, maxLength: 4 });
const length = fc.integer({ min: 1, max: 200 });

export const byteDamage: fc.Arbitrary<ByteDamage[]> = fc.array(
  fc.oneof(
    // Overwriting is the most frequent, because it shifts no offsets, and so gets furthest into a parser.
    { weight: 10, arbitrary: fc.record({ how: fc.constant('overwrite'), at, bytes }) },
    { weight: 1, arbitrary: fc.record({ how: fc.constant('insert'), at, bytes }) },
    { weight: 2, arbitrary: fc.record({ how: fc.constantFrom('remove', 'repeat'), at, length }) },
    { weight: 1, arbitrary: fc.record({ how: fc.constant('cut'), at }) },
  ),
  { minLength: 1, maxLength: 3 },
);

function damageOnce(file: Buffer, damage: ByteDamage): Buffer {
  if (file.length === 0) return file;
  const place = ((damage.at % file.length) + file.length) % file.length;
  const splice = (removed: number, added: ArrayLike<number>): Buffer =>
    Buffer.concat([file.subarray(0, place), Uint8Array.from(added), file.subarray(place + removed)]);
  switch (damage.how) {
    case 'overwrite':
      return splice(damage.bytes.length, damage.bytes);
    case 'insert':
      return splice(0, damage.bytes);
    case 'remove':
      return splice(damage.length, []);
    case 'repeat':
      return splice(0, file.subarray(place, place + damage.length));
    case 'cut':
      return splice(file.length, []);
  }
}

export function damageBytes(file: Buffer, damage: readonly ByteDamage[]): Buffer {
  return damage.reduce(damageOnce, file);
}
