/** The first bytes of every version of the user's backup file. */
export const BACKUP_MAGIC = Buffer.from('FIVELEAF BACKUP\n');

export function startsLikeBackup(bytes: Uint8Array): boolean {
  return BACKUP_MAGIC.equals(bytes.subarray(0, BACKUP_MAGIC.length));
}
