import { homedir } from 'node:os';
import path from 'node:path';
import { diskFaultOf } from '#shared/model/disk-faults';
import { FiveleafError } from '#shared/model/errors';

const CAUSES: Record<string, string> = {
  EFBIG: 'a file is too large for this disk',
  ENOENT: 'a file or folder does not exist',
  ENOTDIR: 'a file stands where a folder should be',
  EEXIST: 'a file stands where a folder should be',
  EISDIR: 'a folder stands where a file should be',
  ENAMETOOLONG: 'the path is too long',
};

/** Runs the work, and turns a file system error into a sentence for the user. */
export async function explainingDisk<T>(sentence: (cause: string) => string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const code = error instanceof Error && 'code' in error ? String(error.code) : '';
    const cause = CAUSES[code] ?? diskFaultOf(error)?.cause;
    throw cause ? new FiveleafError('refused', sentence(cause), { cause: error }) : error;
  }
}

/** Reads a typed or pasted path. It must be absolute, since the core does not know the user's working folder. */
export function userPath(typed: string): string {
  const expanded = typed
    .trim()
    .replace(/^"(.*)"$/, '$1')
    .replace(/^~(?=$|[\\/])/, () => homedir());
  if (path.isAbsolute(expanded) && !expanded.includes('\0')) return path.resolve(expanded);
  throw new FiveleafError('bad-input', 'Give the whole path, such as ~/Downloads/thread.');
}
