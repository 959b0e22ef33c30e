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
  // SQLite gives SQLITE_IOERR_SHMSIZE when the disk is full as it opens a database.
  [/^(ENOSPC|EDQUOT|SQLITE_FULL|SQLITE_IOERR_SHMSIZE)$/, DISK_FULL],
  [/^(EROFS|SQLITE_READONLY\w*)$/, READ_ONLY],
  [/^(EACCES|EPERM)$/, DENIED],
  [/^(EIO|SQLITE_IOERR\w*)$/, FAILED],
];

/** The disk fault that a system or SQLite error stands for, also if that error is the `cause` of this one. */
export function diskFaultOf(error: unknown): DiskFault | undefined {
  if (!(error instanceof Error)) return undefined;
  const code = 'code' in error ? String(error.code) : '';
  // A recursive `mkdir` fails with ENOENT whatever the real cause was.
  if (code === 'ENOENT' && 'syscall' in error && error.syscall === 'mkdir') return NO_FOLDER;
  const fault = FAULTS.find(([pattern]) => pattern.test(code))?.[1];
  // Sockets and signals give EACCES and EPERM too, but their errors have no path.
  if (fault === DENIED && !('path' in error)) return undefined;
  return fault ?? diskFaultOf(error.cause);
}
