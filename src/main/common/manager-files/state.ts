import { chmodSync, renameSync } from 'node:fs';
import { z } from 'zod';
import { InvalidFileError, readJsonFile } from '../disk/json-file';

const privateKey = z.string().refine((key) => Buffer.from(key, 'base64').length === 32, 'must be a key of 32 bytes');

export const stateSchema = z.looseObject({
  signers: z.record(z.string(), z.looseObject({ privateKey })).optional(),
  archivedThreads: z.record(z.string(), z.looseObject({ archivedTimestamp: z.number() })).optional(),
});

export type StateFile = z.infer<typeof stateSchema>;

/** When each thread was archived, in Unix seconds. */
export function timersOf({ archivedThreads = {} }: StateFile): Map<string, number> {
  return new Map(Object.entries(archivedThreads).map(([id, thread]) => [id, thread.archivedTimestamp]));
}

/** Reads a board's state file. A damaged one is reported and moved aside, since its key may still be recovered. */
export function loadState(file: string, report: (notice: string) => void): StateFile {
  try {
    const state = readJsonFile(file, stateSchema);
    if (state) chmodSync(file, 0o600);
    return state ?? {};
  } catch (error) {
    if (!(error instanceof InvalidFileError)) throw error;
    const aside = `${file}.damaged-${Date.now()}`;
    renameSync(file, aside);
    chmodSync(aside, 0o600);
    report(
      `${error.message} It was set aside as ${aside}. Purge countdowns start again, and the manager takes a new key: remove the old one from the board’s moderators.`,
    );
    return {};
  }
}
