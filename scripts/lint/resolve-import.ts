import path from 'node:path';
import { ALIASED_FOLDERS } from '../project.ts';

/** For a module of ours, its path from the project's root without an extension. For a package, its name as written. */
export function resolveImport(from: string, specifier: string): string {
  const [first = '', ...rest] = specifier.split('/');
  const folder = first.startsWith('.') ? path.posix.join(path.posix.dirname(from), first) : ALIASED_FOLDERS[first];
  return folder === undefined ? specifier : path.posix.join(folder, ...rest).replace(/(\/index)?(\.[jt]sx?)?$/, '');
}
