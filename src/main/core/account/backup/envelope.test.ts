import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { LIMITS } from '#shared/model/limits';
import { seal, sealPacked, unseal } from './envelope';

const PASSPHRASE = 'caf\u00e9 au lait';
const CONTENTS = Buffer.from('a private key');
const file = await seal(CONTENTS, PASSPHRASE);

/** Alters one byte of the backup and recomputes the checksum, to imitate tampering and not accidental damage. */
function rewritten(at: number, value: number): Buffer {
  const sealed = Buffer.from(file.subarray(0, -32));
  sealed[at] = value;
  return Buffer.concat([sealed, createHash('sha256').update(sealed).digest()]);
}

test('opens with the passphrase, however its accents are spelt, and with no other', async () => {
  expect(await unseal(file, ' cafe\u0301 au lait\n')).toEqual(CONTENTS);
  await expect(unseal(file, 'cafe au lait')).rejects.toThrow('not the passphrase');
});

test('never uses a salt or a nonce twice', async () => {
  const other = await seal(CONTENTS, PASSPHRASE);
  expect(other.subarray(20, 36)).not.toEqual(file.subarray(20, 36));
  expect(other.subarray(36, 48)).not.toEqual(file.subarray(36, 48));
});

test.each(['seven c', '🍀🍀🍀🍀', 'e\u0301'.repeat(7), ' '.repeat(8)])('“%s” is too short', async (passphrase) => {
  await expect(seal(CONTENTS, passphrase)).rejects.toThrow('at least 8 characters');
});

test('a file that is cut or changed anywhere is called damaged, and the passphrase is not blamed', async () => {
  for (let at = 16; at < file.length; at++) {
    await expect(unseal(file.subarray(0, at), PASSPHRASE)).rejects.toThrow('cut short or altered');
    const flipped = Buffer.from(file.map((byte, index) => (index === at ? byte ^ 2 : byte)));
    await expect(unseal(flipped, PASSPHRASE)).rejects.toThrow('cut short or altered');
  }
});

test('the header is authenticated', async () => {
  await expect(unseal(rewritten(16, 0), PASSPHRASE)).rejects.toMatchObject({ code: 'refused' });
});

test('another kind of file, and a newer backup, are named as such', async () => {
  for (const other of ['', '{"account":{}}', 'SQLite format 3\0'])
    await expect(unseal(Buffer.from(other), PASSPHRASE)).rejects.toThrow('not a Fiveleaf backup');
  await expect(unseal(rewritten(16, 2), PASSPHRASE)).rejects.toThrow('newer Fiveleaf');
});

test.each([
  [17, 19],
  [17, 0],
  [18, 9],
  [18, 1],
  [19, 5],
])('refuses a key derivation with byte %i set to %i', async (at, value) => {
  await expect(unseal(rewritten(at, value), PASSPHRASE)).rejects.toThrow('key derivation');
});

test('the size limit holds for the unpacked contents, both ways', async () => {
  const huge = Buffer.alloc(LIMITS.userBackupBytes + 1);
  await expect(seal(huge, PASSPHRASE)).rejects.toThrow('at most 64 MB');
  const small = await sealPacked(gzipSync(huge, { level: 1 }), PASSPHRASE);
  await expect(unseal(small, PASSPHRASE)).rejects.toThrow('at most 64 MB');
});
