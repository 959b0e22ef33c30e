import { FiveleafError } from '#shared/model/errors';
import type { ImportReport } from '#shared/model/saved';
import { explainingDisk } from '../disk';
import { MANIFEST_NAME } from '../manifest';
import type { LibraryParts } from '../parts';
import { importDocuments, type ChanImport } from './chan';
import { parseGivenBoard } from './chan/board-clues';
import { importExports } from './exports';
import { openSource } from './source';
import { ImportTally } from './tally';

export interface ImportOptions {
  /** `SITE/BOARD` or a link, for JSON that names no board. */
  board?: string;
  /** The name that an uploaded file had. */
  uploadedAs?: string;
}

async function importFrom(job: ChanImport): Promise<void> {
  const { parts, source, tally } = job;
  const { manifests, documents, unreadable } = await source.list();
  for (const name of unreadable) tally.warn(`The folder ${name} could not be opened.`);
  await importExports(parts, source, manifests, tally);
  await importDocuments(job, documents);
  if (!tally.isEmpty) return;
  const [first, ...others] = tally.report().rejected;
  throw new FiveleafError(
    'unsupported',
    first === undefined
      ? `It has no ${MANIFEST_NAME} that Fiveleaf wrote, and no thread’s JSON. Give an export, a BASC-Archiver folder, a mirror that has the site’s JSON, or a JSON file.`
      : `${first}${others.length > 0 ? ' The rest failed too.' : ''}`,
  );
}

/** Imports Fiveleaf's exports, BASC-Archiver's folders and bare JSON, from a folder, a zip or one file. */
export async function importThreads(
  parts: LibraryParts,
  place: string,
  options: ImportOptions = {},
): Promise<ImportReport> {
  const tally = new ImportTally();
  try {
    const given = options.board?.trim();
    const board = given ? parseGivenBoard(given) : undefined;
    await explainingDisk(
      (cause) => `It could not be read or stored: ${cause}.`,
      async () => {
        const source = await openSource(place, options.uploadedAs);
        await importFrom({ parts, source, tally, board }).finally(() => source.close());
      },
    );
  } catch (error) {
    if (!(error instanceof FiveleafError)) throw error;
    if (tally.isEmpty) throw new FiveleafError(error.code, `Nothing was imported. ${error.message}`);
    const report = tally.report();
    return { ...report, rejected: [`The import stopped early. ${error.message}`, ...report.rejected] };
  }
  return tally.report();
}
