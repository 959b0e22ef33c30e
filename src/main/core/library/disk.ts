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

/** Turns what the system says about a disk into a sentence. */
export async function explainingDisk<T>(sentence: (cause: string) => string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const code = error instanceof Error && 'code' in error ? String(error.code) : '';
    const cause = CAUSES[code] ?? diskFaultOf(error)?.cause;
    throw cause ? new FiveleafError('refused', sentence(cause), { cause: error }) : error;
  }
}

/** A path as a person types or pastes it. The core has no working folder that they could mean. */
export function userPath(typed: string): string {
  const expanded = typed
    .trim()
    .replace(/^"(.*)"$/, '$1')
    .replace(/^~(?=$|[\\/])/, () => homedir());
  if (path.isAbsolute(expanded) && !expanded.includes('\0')) return path.resolve(expanded);
  throw new FiveleafError('bad-input', 'Give the whole path, such as ~/Downloads/thread.');
}
