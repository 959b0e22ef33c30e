import { stat } from 'node:fs/promises';
import type { Writable } from 'node:stream';
import { exportStem } from '#shared/markup/export-stem';
import { counted } from '#shared/model/counted';
import { FiveleafError } from '#shared/model/errors';
import type { ThreadRef } from '#shared/model/refs';
import type { ExportReport } from '#shared/model/saved';
import { explainingDisk } from '../disk';
import type { LibraryParts } from '../parts';
import { supersededMedia } from './earlier-export';
import { allEntries, fileEntries } from './entries';
import { takeSnapshot, type ThreadSnapshot } from './snapshot';
import { chooseFolder, writeFolder } from './write-folder';
import { streamZip, writeZip } from './write-zip';

function warningsOf(
  { thread, posts, proofs, lacking, damaged }: ThreadSnapshot,
  filesOnly: boolean,
  isSigned: boolean,
): string[] {
  const record = isSigned ? 'signed record' : 'record';
  const unrecorded = posts.filter(({ id }) => !proofs.has(id)).length;
  const kept = posts.filter(({ removal }) => removal?.kept).length;
  const hasUnshown =
    posts.length <= thread.replyCount || posts.some(({ hidden, removal }) => hidden ?? (removal && !removal.kept));
  const aboutFiles = [
    lacking > 0 && `Left out, since not saved in full: ${counted(lacking, 'file')}.`,
    damaged > 0 && `Left out, since damaged: ${counted(damaged, 'file')}. A check of the library may repair that.`,
    !thread.complete && 'The thread’s replies have not all been read yet.',
    kept > 0 && `It includes ${counted(kept, 'post that was', 'posts that were')} deleted on the board.`,
  ];
  const aboutRecords = [
    !isSigned && 'It is unsigned: its site signs nothing, so an import cannot prove it genuine.',
    unrecorded > 0 &&
      `${counted(unrecorded, 'post', 'posts')} cannot be imported from it, having hidden text or no ${record} yet.`,
    thread.complete && hasUnshown && `The ${record}s in the manifest may still hold what was hidden or deleted.`,
  ];
  return [...aboutFiles, ...(filesOnly ? [] : aboutRecords)].filter((warning) => warning !== false);
}

async function checkReplaceable(zip: string, by: ThreadSnapshot | undefined): Promise<void> {
  const isTaken = await stat(zip).then(
    ({ size }) => size > 0,
    () => false,
  );
  if (!isTaken || (by && (await supersededMedia(zip, by)))) return;
  throw new FiveleafError('conflict', `${zip} exists, and has things that this export has not. Choose another name.`);
}

/** Writes a folder, or a zip if the path ends in `.zip`. */
export function exportThread(
  parts: LibraryParts,
  ref: ThreadRef,
  chosen: string,
  filesOnly: boolean,
): Promise<ExportReport> {
  return explainingDisk(
    (cause) => `Nothing was written to ${chosen}: ${cause}.`,
    async () => {
      const snapshot = await takeSnapshot(parts, ref);
      const files = fileEntries(snapshot);
      if (filesOnly && files.length === 0)
        throw new FiveleafError('not-found', 'No file of this thread is saved in full.');
      const entries = filesOnly ? files : await allEntries(snapshot);
      const report = {
        path: chosen,
        posts: snapshot.posts.length,
        files: files.length,
        warnings: warningsOf(snapshot, filesOnly, parts.sites.of(ref).verifier.proves),
      };
      if (/\.zip$/i.test(chosen)) {
        await checkReplaceable(chosen, filesOnly ? undefined : snapshot);
        return writeZip(entries, chosen).then(() => report);
      }
      const destination = await chooseFolder(chosen, exportStem(snapshot.thread.op), filesOnly ? undefined : snapshot);
      await writeFolder(entries, destination);
      return { ...report, path: destination.folder };
    },
  );
}

export interface PreparedZip {
  name: string;
  warnings: string[];
  send(output: Writable): Promise<void>;
}

export async function prepareZip(parts: LibraryParts, ref: ThreadRef): Promise<PreparedZip> {
  const snapshot = await takeSnapshot(parts, ref);
  const entries = await allEntries(snapshot);
  return {
    name: `${exportStem(snapshot.thread.op)}.chan.zip`,
    warnings: warningsOf(snapshot, false, parts.sites.of(ref).verifier.proves),
    send: (output) => streamZip(entries, output),
  };
}
