import Database from 'better-sqlite3';

/**
 * Takes an exclusive lock, waiting up to `waitMs`, and returns the function that frees it, or `undefined` if another
 * process has it. It is SQLite's lock on an empty file, which the system frees when its holder dies: it is never stale.
 */
export function takeLock(file: string, waitMs: number): (() => void) | undefined {
  const holder = new Database(file, { timeout: waitMs });
  try {
    holder.pragma('journal_mode = MEMORY');
    holder.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    holder.close();
    if (error instanceof Database.SqliteError && error.code === 'SQLITE_BUSY') return undefined;
    throw error;
  }
  return () => void holder.close();
}
