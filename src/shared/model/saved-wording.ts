import { counted } from './counted';
import type { SavedCounts } from './saved';

/** “3 files”, or “3 files (1 for download only)”. */
export function countedFiles({ files, notShown }: Pick<SavedCounts, 'files' | 'notShown'>): string {
  return counted(files, 'file') + (notShown > 0 ? ` (${notShown.toLocaleString('en')} for download only)` : '');
}
