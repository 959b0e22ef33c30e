import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import path from 'node:path';

const ROTATE_AT_BYTES = 5_000_000;
const LONGEST_ENTRY = 4_000;

export type Log = (message: string) => void;

/** Appends to `fiveleaf.log`, keeping one older file. */
export function openLog(folder: string): Log {
  mkdirSync(folder, { recursive: true });
  const file = path.join(folder, 'fiveleaf.log');
  let size = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  return (message) => {
    const entry = `${new Date().toISOString()} ${message.slice(0, LONGEST_ENTRY)}\n`;
    try {
      if (size > ROTATE_AT_BYTES) {
        size = 0;
        renameSync(file, path.join(folder, 'fiveleaf.old.log'));
      }
      appendFileSync(file, entry);
      size += entry.length;
    } catch {
      // A log that cannot be written must not take the program down, and there is nowhere else to say so.
    }
  };
}

export function describeForLog(error: unknown): string {
  return error instanceof Error ? (error.stack ?? error.message) : String(error);
}
