import { createCipheriv, createDecipheriv, createHash, randomBytes, scrypt } from 'node:crypto';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { checkPassphrase } from '#shared/model/backup';
import { FiveleafError } from '#shared/model/errors';
import { formatBytes, LIMITS } from '#shared/model/limits';
import { BACKUP_MAGIC, startsLikeBackup } from '#common/disk/backup-magic';

// A backup file:
//
//   magic (16) | version (1) | scrypt's log2 N, r, p (1 each) | salt (16) | nonce (12)   the header, authenticated
//   gzipped contents under AES-256-GCM | tag (16) | SHA-256 of all before it (32)
//
// The checksum protects nothing. It tells a damaged file from a wrong passphrase, which the tag alone cannot.
// Every later version must keep the magic, the version and the checksum where they are.

const VERSION = 1;
const AT = { version: 16, cost: 17, salt: 20, nonce: 36, body: 48 };
const TAG_BYTES = 16;
const CHECKSUM_BYTES = 32;

/** scrypt's cost, 128 MB of memory. A file may ask for only twice that, since its header is not yet authenticated. */
const COST = { logN: 17, r: 8, p: 1 };
const MOST_COST = { logN: 18, r: 8, p: 4 };

export function damagedBackup(cause: string): FiveleafError {
  return new FiveleafError('unsupported', `This backup is damaged: ${cause}. Try another copy of it.`);
}

export function backupTooLarge(): FiveleafError {
  return new FiveleafError('too-large', `A backup holds at most ${formatBytes(LIMITS.userBackupBytes)}, unpacked.`);
}

const checksumOf = (bytes: Buffer): Buffer => createHash('sha256').update(bytes).digest();
const nonceOf = (header: Buffer): Buffer => header.subarray(AT.nonce, AT.body);

async function keyOf(header: Buffer, passphrase: string): Promise<Buffer> {
  const [logN = 0, r = 0, p = 0] = header.subarray(AT.cost, AT.salt);
  // `logN < 16 * r` is scrypt's own condition.
  if (Math.min(logN, r, p) < 1 || logN > MOST_COST.logN || r > MOST_COST.r || p > MOST_COST.p || logN >= 16 * r)
    throw damagedBackup('it asks for a key derivation that Fiveleaf does not do');
  const options = { N: 2 ** logN, r, p, maxmem: 2 * 128 * MOST_COST.r * 2 ** MOST_COST.logN };
  const secret = checkPassphrase(passphrase);
  return new Promise((resolve, reject) =>
    scrypt(secret, header.subarray(AT.salt, AT.nonce), 32, options, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

export async function seal(contents: Buffer, passphrase: string): Promise<Buffer<ArrayBuffer>> {
  if (contents.length > LIMITS.userBackupBytes) throw backupTooLarge();
  return sealPacked(await promisify(gzip)(contents), passphrase);
}

/** Encrypts contents that are gzipped already. */
export async function sealPacked(packed: Buffer, passphrase: string): Promise<Buffer<ArrayBuffer>> {
  const header = Buffer.concat([
    BACKUP_MAGIC,
    Buffer.of(VERSION, COST.logN, COST.r, COST.p),
    randomBytes(AT.body - AT.salt),
  ]);
  const cipher = createCipheriv('aes-256-gcm', await keyOf(header, passphrase), nonceOf(header)).setAAD(header);
  const sealed = Buffer.concat([header, cipher.update(packed), cipher.final(), cipher.getAuthTag()]);
  return Buffer.concat([sealed, checksumOf(sealed)]);
}

export async function unseal(file: Buffer, passphrase: string): Promise<Buffer> {
  if (file.length > LIMITS.userBackupBytes) throw backupTooLarge();
  if (!startsLikeBackup(file)) {
    throw new FiveleafError(
      'unsupported',
      'This file is not a Fiveleaf backup. An account backup is imported under Identities, a board’s backup in My boards, and an exported thread in Saved.',
    );
  }
  const sealed = file.subarray(0, -CHECKSUM_BYTES);
  if (sealed.length <= AT.version || !checksumOf(sealed).equals(file.subarray(-CHECKSUM_BYTES)))
    throw damagedBackup('it was cut short or altered');
  if (sealed.readUInt8(AT.version) > VERSION)
    throw new FiveleafError('unsupported', 'This backup was made by a newer Fiveleaf. Update this one to restore it.');
  if (sealed.length < AT.body + TAG_BYTES) throw damagedBackup('it was cut short or altered');
  return unpack(await decrypt(sealed, passphrase));
}

async function decrypt(sealed: Buffer, passphrase: string): Promise<Buffer> {
  const header = sealed.subarray(0, AT.body);
  const decipher = createDecipheriv('aes-256-gcm', await keyOf(header, passphrase), nonceOf(header));
  decipher.setAAD(header).setAuthTag(sealed.subarray(-TAG_BYTES));
  try {
    return Buffer.concat([decipher.update(sealed.subarray(AT.body, -TAG_BYTES)), decipher.final()]);
  } catch {
    throw new FiveleafError('refused', 'That is not the passphrase of this backup.');
  }
}

async function unpack(packed: Buffer): Promise<Buffer> {
  try {
    return await promisify(gunzip)(packed, { maxOutputLength: LIMITS.userBackupBytes });
  } catch (error) {
    throw error instanceof RangeError ? backupTooLarge() : damagedBackup('its contents cannot be unpacked');
  }
}
