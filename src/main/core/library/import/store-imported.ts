import { formatBoard } from '#shared/links/place';
import { FiveleafError } from '#shared/model/errors';
import type { MediaLevel } from '#shared/model/saved';
import type { StagedFile } from '../../media/media-files';
import { NOT_IMPORTED } from '../../store/saved-media';
import type { Store } from '../../store/store';
import type { ThreadChange } from '../../store/thread-writer';
import type { LibraryParts } from '../parts';
import { compareWithStored } from './compare-with-stored';
import type { ImportTally } from './tally';
import type { VerifiedThread } from './verify-thread';

export interface ImportedThread extends Omit<VerifiedThread, 'rejected'> {
  media: MediaLevel;
  /** False if the thread is only a preview from an index page. */
  isWhole: boolean;
}

function checkAgainstStored(store: Store, { ref, thread, replies }: ImportedThread, tally: ImportTally): void {
  const comparison = compareWithStored(store, ref, [thread.op, ...replies]);
  const name = `No.${ref.thread} on ${formatBoard(ref)}`;
  if (comparison === 'other')
    throw new FiveleafError(
      'conflict',
      `Other posts are stored under the numbers of thread ${name}, so it may belong to another board.`,
    );
  if (comparison === 'reworded') tally.warn(`The stored opening post ${name} reads differently, and was kept.`);
}

function storeThread(store: Store, { ref, thread, replies, media, isWhole, isSigned }: ImportedThread): ThreadChange {
  const isNewBoard = !store.boards.get(ref);
  const wasConfirmed = store.saved.isConfirmed(ref);
  const change = store.threadWriter.imported(store.boards.ensure(ref), thread, replies, isWhole);
  if (isNewBoard) store.boards.setListed(ref, false);
  const id = store.saved.idOf(ref);
  if (id === undefined) return change;
  store.saved.addImported(id, media, wasConfirmed);
  // Hold back the downloads, or the site would be asked for every file that the import lacks.
  if (!isSigned && !wasConfirmed) store.savedMedia.holdBack(id, NOT_IMPORTED);
  return change;
}

/** Stores imported threads and their files in one transaction. `staged` is keyed by media id. */
export function storeImported(
  { store, files, ingest }: LibraryParts,
  threads: readonly ImportedThread[],
  staged: ReadonlyMap<string, StagedFile>,
  tally: ImportTally,
): void {
  const replaced = [...staged.keys()].map((id) => store.media.file(id));
  const changes = files.commit([...staged.values()], () =>
    store.db.durably(() => {
      for (const [id, { file }] of staged) store.media.add(id, file);
      return threads.map((imported) => {
        if (!imported.isSigned) checkAgainstStored(store, imported, tally);
        return { ref: imported.ref, change: storeThread(store, imported) };
      });
    }),
  );
  for (const file of replaced) files.dropReplaced(file);
  for (const { ref, change } of changes) ingest.announce(ref, [change]);
  for (const { ref, replies, isSigned } of threads) tally.add(ref, 1 + replies.length, isSigned);
  const kept = [...staged.values()].map(({ file }) => file);
  const unproven = kept.filter((file) => file.unproven).length;
  tally.counts.differing += kept.filter(({ differs }) => differs).length;
  tally.counts.notShown += kept.filter(({ kind }) => kind === 'opaque').length;
  tally.counts[threads.some(({ isSigned }) => isSigned) ? 'unproven' : 'unsignedFiles'] += unproven;
}
