import { FiveleafError } from '#shared/model/errors';
import { takeLock } from '#common/disk/folder-lock';
import type { Home } from '#common/launch/home';
import { prepareFolder, unusableFolder } from '#common/launch/prepare-folder';
import { keepPrivate } from './keep-private';

/** Makes the data folder private and locks it against other cores. Returns the function that unlocks it. */
export function claimFolder(home: Home, waitMs: number): () => void {
  let unlock: (() => void) | undefined;
  prepareFolder(home);
  try {
    keepPrivate(home);
    unlock = takeLock(home.coreLock, waitMs);
  } catch (error) {
    throw unusableFolder(home, error);
  }
  if (unlock) return unlock;
  throw new FiveleafError(
    'conflict',
    `Fiveleaf is already running on ${home.root}. Stop it, or set FIVELEAF_HOME to another folder.`,
  );
}
