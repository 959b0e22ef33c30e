import { appendFileSync, readFileSync, renameSync, statSync } from 'node:fs';
import { z } from 'zod';
import type { JournalEntry } from '#shared/model/manager';
import { isMissing } from '../disk/json-file';

const ROTATE_AT_BYTES = 1_000_000;

const actionSchema = z.object({
  kind: z.enum(['archive', 'unarchive', 'purge']),
  rule: z.enum(['capacity', 'bumpLimit', 'retention', 'purgeDeleted']),
  reason: z.string(),
  postId: z.string(),
  number: z.number().optional(),
  title: z.string(),
});
const entrySchema = z.union([
  z.object({ at: z.number(), action: actionSchema, failure: z.string().optional() }),
  z.object({ at: z.number(), notice: z.string() }),
]);

/** Appends an entry as one line of JSON. A full journal is rotated, and one older file is kept. */
export function appendToJournal(file: string, entry: JournalEntry): void {
  if ((statSync(file, { throwIfNoEntry: false })?.size ?? 0) > ROTATE_AT_BYTES) renameSync(file, `${file}.old`);
  // The newline comes first, so that a line cut short by a crash spoils no other.
  appendFileSync(file, `\n${JSON.stringify(entry)}`, { mode: 0o600 });
}

function linesOf(file: string): string[] {
  try {
    return readFileSync(file, 'utf8').split('\n').filter(Boolean);
  } catch (error) {
    if (isMissing(error)) return [];
    throw error;
  }
}

/** The journal's last `most` entries, newest first. A damaged line is skipped. */
export function readJournal(file: string, most: number): JournalEntry[] {
  const recent = linesOf(file);
  const lines = recent.length >= most ? recent : [...linesOf(`${file}.old`), ...recent];
  return lines
    .slice(-most)
    .reverse()
    .flatMap((line) => {
      try {
        return [entrySchema.parse(JSON.parse(line))];
      } catch {
        return [];
      }
    });
}
