import { randomBytes } from 'node:crypto';
import { lstat, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { BACKUP_MAGIC, startsLikeBackup } from '#common/disk/backup-magic';

async function isBackup(file: string): Promise<boolean> {
  if (!(await stat(file)).isFile()) return false;
  const handle = await open(file);
  try {
    return startsLikeBackup((await handle.read(Buffer.alloc(BACKUP_MAGIC.length))).buffer);
  } finally {
    await handle.close();
  }
}

async function writeNew(file: string, bytes: Uint8Array, finish?: () => Promise<void>): Promise<void> {
  const handle = await open(file, 'wx', 0o600);
  try {
    await handle.writeFile(bytes);
    await handle.sync();
    await handle.close();
    await finish?.();
  } catch (error) {
    await handle.close();
    await rm(file, { force: true });
    throw error;
  }
}

/** Replaces an earlier backup, but only with a whole one, and never any other file. */
export async function writeBackupFile(file: string, bytes: Uint8Array): Promise<void> {
  try {
    if (!(await lstat(file).catch(() => undefined))) return await writeNew(file, bytes);
    const earlier = await realpath(file);
    if (!(await isBackup(earlier))) throw new Error('it exists, and is not a Fiveleaf backup');
    const scratch = `${earlier}.${randomBytes(4).toString('hex')}`;
    await writeNew(scratch, bytes, () => rename(scratch, earlier));
  } catch (error) {
    throw new FiveleafError('refused', `Cannot write ${file}: ${messageOf(error)}.`);
  }
}
