import { FiveleafError } from '#shared/model/errors';
import { boardOf, sameBoard } from '#shared/model/refs';
import { checkLibrary } from '../../library/check';
import { userPath } from '../../library/disk';
import { savedIdOf } from '../../library/parts';
import { blockFile, deleteSaved, dropBoard, dropFullFiles } from '../../library/removal';
import { searchLibrary } from '../../library/search';
import type { Services } from '../../services';
import { savedText } from '../../library/text/saved-text';
import type { HandlersOf } from '../sessions';

// Exporting and importing are loaded on demand: their libraries would weigh on every start.

export function archiveHandlers({ archive, store, media, exportTickets, filters }: Services): HandlersOf<'archive'> {
  const { parts } = archive;
  const changing =
    <Params>(change: (params: Params) => unknown) =>
    async (params: Params): Promise<null> => {
      await change(params);
      archive.changed();
      return null;
    };

  return {
    'archive.save': changing(({ media: level, ...ref }) => archive.save(ref, level)),
    'archive.saveWhole': ({ media: level, ...ref }) => archive.saveWhole(ref, level),
    'archive.get': (ref) => archive.details(ref) ?? null,
    'archive.setNote': changing(({ note, ...ref }) => store.saved.setNote(savedIdOf(store, ref), note)),
    'archive.delete': changing((ref) => deleteSaved(parts, ref)),
    'archive.board': (ref) => store.savedBoards.list().find((each) => sameBoard(each, ref)) ?? { ...ref, threads: 0 },
    'archive.addBoard': changing(({ media: level, ...ref }) => archive.addBoard(ref, level)),
    'archive.catchUp': changing((ref) => archive.catchUp(ref)),
    'archive.removeBoard': changing((ref) => {
      if (!store.savedBoards.remove(ref)) throw new FiveleafError('not-found', 'This board is not being saved.');
    }),
    'archive.drop': changing(({ what, ...ref }) => {
      if (!store.boards.get(ref)) throw new FiveleafError('not-found', 'Nothing of this board is stored.');
      (what === 'files' ? dropFullFiles : dropBoard)(parts, ref);
    }),
    'archive.hide': changing(({ postId, part, hidden, ...ref }) => {
      const thread = store.threads.byId(ref, postId)?.thread.thread;
      if (thread === undefined) throw new FiveleafError('not-found', 'This post is not stored.');
      store.hidden.set(ref, postId, part, hidden);
      parts.library.announce(boardOf(ref), [{ thread, changed: [postId], removed: [] }]);
    }),
    'archive.block': changing(async ({ id }) => {
      if (store.media.isBlocked(id)) return;
      await media.load(id, 'thumbnail');
      blockFile(parts, id);
    }),
    'archive.summary': () => {
      const cacheBytes = store.cache.bytes();
      return {
        boards: store.savedBoards.list(),
        savedBytes: store.cache.allBytes() - cacheBytes,
        cacheBytes,
        downloads: store.savedMedia.countUntried(),
      };
    },
    'archive.list': (query) => store.savedList.list(query, archive.isUnreachable),
    'archive.search': (query) => searchLibrary(store, query),
    'archive.text': ({ greentext, quotes, ...ref }) => savedText(store, filters, ref, { greentext, quotes }),
    'archive.export': async ({ path, filesOnly, ...ref }) =>
      (await import('../../library/export')).exportThread(parts, ref, userPath(path), filesOnly),
    'archive.offerExport': async (ref) => {
      const zip = await (await import('../../library/export')).prepareZip(parts, ref);
      return { href: exportTickets.offer(zip), name: zip.name, warnings: zip.warnings };
    },
    'archive.import': async ({ path, board }) =>
      (await import('../../library/import')).importThreads(parts, userPath(path), { board }),
    'archive.check': ({ offline }) =>
      checkLibrary(parts, offline ? undefined : archive.downloads).finally(() => archive.changed()),
  };
}
