import { chmodSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Home } from '#common/launch/home';

const OTHERS = 0o077;
/** chmod errors to ignore: some disks have no modes, and a file of another user cannot be changed. */
const UNCHANGEABLE = new Set<unknown>(['EPERM', 'ENOTSUP', 'EROFS']);

function close(file: string): void {
  const mode = statSync(file, { throwIfNoEntry: false })?.mode ?? 0;
  try {
    if (mode & OTHERS) chmodSync(file, mode & 0o7700);
  } catch (error) {
    if (!UNCHANGEABLE.has((error as NodeJS.ErrnoException).code)) throw error;
  }
}

/**
 * Keys, drafts and history are not for other users' eyes. The umask covers what this process and its children write
 * from now on. Existing files may have lost their mode in a copy, and SQLite would give its journal the same mode.
 * The folder itself is left as it is, since the user may have named one that holds other things.
 */
export function keepPrivate({ root, manager, ...ours }: Home): void {
  process.umask(OTHERS);
  if (process.platform === 'win32') return;
  const journals = ['-wal', '-shm'].map((ending) => ours.database + ending);
  // A manager folder outside the data folder is shared with 5chan-board-manager, so its mode is left alone.
  const managers = path.dirname(manager) === root ? [manager] : [];
  for (const file of [...Object.values(ours), ...journals, ...managers]) close(file);
}
