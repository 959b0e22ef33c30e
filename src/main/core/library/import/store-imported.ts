import { formatBoard } from '#shared/links/place';
import { FiveleafError } from '#shared/model/errors';
import type { MediaLevel } from '#shared/model/saved';
import type { StagedFile } from '../../media/media-files';
import type { Store } from '../../store/store';
import type { ThreadChange } from '../../store/thread-writer';
import type { ArchiveParts } from '../parts';
import { likenessOf } from './compare-with-stored';
import type { Tally } from './tally';
import type { VerifiedThread } from './verify-thread';

export interface Arrival extends Omit<VerifiedThread, 'rejected'> {
  media: MediaLevel;
  /** False for the preview on an index page. */
  isWhole: boolean;
}

function checkLikeness(store: Store, { ref, thread, replies }: Arrival, tally: Tally): void {
  const likeness = likenessOf(store, ref, [thread.op, ...replies]);
  const name = `No.${ref.thread} on ${formatBoard(ref)}`;
  if (likeness === 'other')
    throw new FiveleafError(
      'conflict',
      `Other posts are stored under the numbers of thread ${name}, so it may belong to another board.`,
    );
  if (likeness === 'reworded') tally.warn(`The stored opening post ${name} reads differently, and was kept.`);
}

function storeThread(store: Store, { ref, thread, replies, media, isWhole, isSigned }: Arrival): ThreadChange {
  const isNewBoard = !store.boards.get(ref);
  const wasConfirmed = store.saved.isConfirmed(ref);
  const change = store.threadWriter.imported(store.boards.ensure(ref), thread, replies, isWhole);
  if (isNewBoard) store.boards.setListed(ref, false);
  const id = store.saved.idOf(ref);
  if (id === undefined) return change;
  store.saved.addImported(id, media, wasConfirmed);
  // Or the site would be asked for every file that the copy lacks.
  if (!isSigned && !wasConfirmed) store.savedMedia.holdBack(id, 'It was not in the import.');
  return change;
}

/** One transaction. `staged` is by media id. */
export function storeArrivals(
  { store, files, library }: ArchiveParts,
  arrivals: readonly Arrival[],
  staged: ReadonlyMap<string, StagedFile>,
  tally: Tally,
): void {
  const changes = files.commit([...staged.values()], () =>
    store.db.durably(() => {
      for (const [id, { file }] of staged) store.media.add(id, file);
      return arrivals.map((arrival) => {
        if (!arrival.isSigned) checkLikeness(store, arrival, tally);
        return { ref: arrival.ref, change: storeThread(store, arrival) };
      });
    }),
  );
  for (const { ref, change } of changes) library.announce(ref, [change]);
  for (const { ref, replies, isSigned } of arrivals) tally.add(ref, 1 + replies.length, isSigned);
  const unproven = [...staged.values()].filter(({ file }) => file.unproven).length;
  tally.counts[arrivals.some(({ isSigned }) => isSigned) ? 'unproven' : 'unsignedFiles'] += unproven;
}
