import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { startsLikeBackup } from '#common/disk/backup-magic';

// Says in plain words why a file is no board's backup. Each text is a clause.

export const DAMAGED = 'it is damaged';
const CUT_SHORT = 'it is cut short, as by a copy or a download that did not finish';
const NO_BACKUP = 'it is not a backup of a Fiveleaf board';

const SQLITE_MAGIC = 'SQLite format 3\0';
const SQLITE_HEADER_BYTES = 100;

const OTHER_FILES: [RegExp, string][] = [
  [/^PK/, 'it is a zip, such as an exported thread. Import a thread under Saved'],
  [/^\{\s*"(format":\s*"fiveleaf-thread|posts)"/, 'it is part of an exported thread. Import its folder under Saved'],
  [/^\{\s*"account"/, 'it is an exported identity. Import it in Settings'],
];

/** See "The Database Header" in SQLite's file format. */
function findHeaderFault(header: Buffer, fileBytes: number): string | undefined {
  if (header.length < SQLITE_HEADER_BYTES) return CUT_SHORT;
  const pageBytes = header.readUInt16BE(16) === 1 ? 65_536 : header.readUInt16BE(16);
  // SQLite takes an unknown write version for a read-only disk.
  if (!Number.isInteger(Math.log2(pageBytes)) || header.readUInt8(18) > 2) return DAMAGED;
  return fileBytes < pageBytes * header.readUInt32BE(28) ? CUT_SHORT : undefined;
}

/** Judges a file by its size and first bytes. Gives nothing if it looks like a whole database. */
export function findFileFault(file: string): string | undefined {
  const descriptor = openSync(file, 'r');
  try {
    const buffer = Buffer.alloc(SQLITE_HEADER_BYTES);
    const header = buffer.subarray(0, readSync(descriptor, buffer));
    const start = header.toString('latin1');
    if (start === '') return 'the file is empty';
    if (SQLITE_MAGIC.startsWith(start.slice(0, SQLITE_MAGIC.length)))
      return findHeaderFault(header, fstatSync(descriptor).size);
    if (startsLikeBackup(header))
      return 'it is a backup of your settings and identities, not of a board. Restore it in Settings';
    return OTHER_FILES.find(([pattern]) => pattern.test(start))?.[1] ?? NO_BACKUP;
  } finally {
    closeSync(descriptor);
  }
}

/** Names a database that has no backup's header, by its tables. */
export function describeOtherDatabase(tables: readonly string[]): string {
  if (tables.includes('commentModerations'))
    return 'it is a board’s own database, not a backup made in the board’s pane';
  return tables.includes('own_posts')
    ? 'it is the database of a Fiveleaf data folder, which holds no board’s key'
    : NO_BACKUP;
}
