/** What went wrong with a disk, as a clause, and what to do about it, as a sentence. */
export interface DiskFault {
  cause: string;
  remedy: string;
}

export const DISK_FULL: DiskFault = { cause: 'the disk is full', remedy: 'Free some space and try again.' };
const READ_ONLY: DiskFault = { cause: 'the disk is read-only', remedy: 'Make it writable and try again.' };
const DENIED: DiskFault = { cause: 'permission was denied', remedy: 'Check who owns it and who may write to it.' };
const NO_FOLDER: DiskFault = { cause: 'the disk is read-only, full or missing', remedy: 'Check it and try again.' };
const FAILED: DiskFault = { cause: 'the disk reported an error', remedy: 'Check the disk and its free space.' };

const FAULTS: [RegExp, DiskFault][] = [
  // The last is how SQLite meets a full disk as it opens a database.
  [/^(ENOSPC|EDQUOT|SQLITE_FULL|SQLITE_IOERR_SHMSIZE)$/, DISK_FULL],
  [/^(EROFS|SQLITE_READONLY\w*)$/, READ_ONLY],
  [/^(EACCES|EPERM)$/, DENIED],
  [/^(EIO|SQLITE_IOERR\w*)$/, FAILED],
];

/** The fault behind an error of the system's or of SQLite's, or behind one that such an error caused. */
export function diskFaultOf(error: unknown): DiskFault | undefined {
  if (!(error instanceof Error)) return undefined;
  const code = 'code' in error ? String(error.code) : '';
  // Node gives this code whatever has kept it from making a folder and its parents.
  if (code === 'ENOENT' && 'syscall' in error && error.syscall === 'mkdir') return NO_FOLDER;
  const fault = FAULTS.find(([pattern]) => pattern.test(code))?.[1];
  // Sockets and signals are denied too.
  if (fault === DENIED && !('path' in error)) return undefined;
  return fault ?? diskFaultOf(error.cause);
}
