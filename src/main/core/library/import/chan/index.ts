import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { formatBoard } from '#shared/links/place';
import { counted } from '#shared/model/counted';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { sameBoard, type BoardRef } from '#shared/model/refs';
import { explainingDisk } from '../../disk';
import type { LibraryParts } from '../../parts';
import type { ImportSource } from '../source';
import type { ReadPart } from '../stage-files';
import { storeImported } from '../store-imported';
import type { ImportTally } from '../tally';
import { ArchivedFiles } from './archived-files';
import { NO_SITE } from './board-clues';
import { ThreadCopies } from './copies';
import { parseDocument, type FoundThread } from './document';
import { isExcerpt, MirrorLayout } from './mirror';
import { placeThread } from './placing';

// BASC-Archiver's folders, mirrors of sites, and bare JSON. Of a folder, only the JSON and the files that its posts name are ever read.

export interface ChanImport {
  parts: LibraryParts;
  source: ImportSource;
  tally: ImportTally;
  board: BoardRef | undefined;
}

interface Job extends ChanImport {
  layout: MirrorLayout;
  copies: ThreadCopies;
}

/** Turns a read error into a `FiveleafError`, so that only that file is left out. */
function reading(source: ImportSource): ReadPart {
  return (name, maxBytes) =>
    explainingDisk(
      (cause) => `It could not be read: ${cause}.`,
      () => source.read(name, maxBytes),
    );
}

async function importThread(
  { parts, source, tally, board, layout, copies }: Job,
  name: string,
  found: FoundThread,
): Promise<void> {
  const where = { above: source.above, within: name.split('/').slice(0, -1), isListing: layout.isListing(name) };
  const { origin, ...placed } = placeThread(parts.store, found, where, board, copies.placeOf(found));
  const { ref } = placed;
  const files = new ArchivedFiles(
    parts,
    reading(source),
    { json: path.posix.dirname(name), board: layout.boardFolderOf(name) },
    origin,
  );
  try {
    await files.take([found.op, ...found.replies]);
    storeImported(
      parts,
      [{ ...placed, media: files.level, isSigned: false, isWhole: !found.isPreview }],
      files.staged,
      tally,
    );
  } finally {
    files.discard();
  }
  tally.reject(files.rejected);
  copies.note(ref, found);
  for (const id of files.absent) copies.absentFiles.add(id);
  for (const id of files.present) copies.absentFiles.delete(id);
  if (found.unreadable > 0)
    tally.reject([
      `Left out of No.${ref.thread} in ${source.only ?? name}, since unreadable, repeated or of another thread: ${counted(found.unreadable, 'post')}.`,
    ]);
  if (board && !sameBoard(board, ref))
    tally.warn(`The archive’s folders name ${formatBoard(ref)}, so its threads went there.`);
  if (!board && ref.site === NO_SITE)
    tally.warn(
      `Threads whose site or board is not known went to ${formatBoard(ref)}. To place them, import with a board such as 4chan.org/g.`,
    );
}

function faultOf(error: unknown): string {
  if (error instanceof FiveleafError) return error.message;
  throw error;
}

/** An excerpt may not say that it omits replies, so it is whole only if it states how many there are. */
function asExcerpt(found: FoundThread): FoundThread {
  return found.isWhole && found.op.replies !== undefined ? found : { ...found, isWhole: false, isPreview: true };
}

/** Stores each thread of a JSON file in a transaction of its own, and reports those that fail. */
async function importDocument(job: Job, name: string): Promise<void> {
  const { source, tally, layout } = job;
  const shown = source.only ?? name;
  let threads: (FoundThread | FiveleafError)[];
  try {
    threads = parseDocument((await reading(source)(name, LIMITS.siteAnswerBytes)) ?? Buffer.of());
  } catch (error) {
    const fault = faultOf(error);
    // A folder may hold any JSON, so only a file that is named like a thread is reported.
    const isThread = /^\d+(?:-(?!tail\.).*)?\.json$/i.test(path.posix.basename(name)) && !layout.isListing(name);
    if (source.only || isThread) tally.reject([`${shown} is left out. ${fault}`]);
    else if (!layout.hasNoPosts(name)) tally.counts.notThreads++;
    return;
  }
  for (const [index, found] of threads.entries()) {
    try {
      if (found instanceof FiveleafError) throw found;
      await importThread(job, name, isExcerpt(name) ? asExcerpt(found) : found);
    } catch (error) {
      tally.reject([`${threads.length > 1 ? `Thread ${index + 1} of ` : ''}${shown} is left out. ${faultOf(error)}`]);
    }
    await nextTurn();
  }
}

export async function importDocuments(chanImport: ChanImport, names: readonly string[]): Promise<void> {
  const job = { ...chanImport, layout: new MirrorLayout(names), copies: new ThreadCopies() };
  try {
    for (const name of job.layout.inOrder()) await importDocument(job, name);
  } finally {
    job.copies.countIn(job.tally);
  }
}
