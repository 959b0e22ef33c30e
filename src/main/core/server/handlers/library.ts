import { FiveleafError } from '#shared/model/errors';
import { boardOf, sameBoard } from '#shared/model/refs';
import { checkLibrary } from '../../library/check';
import { userPath } from '../../library/disk';
import type { Library } from '../../library/library';
import { savedIdOf } from '../../library/parts';
import { blockFile, deleteSaved, dropBoard, dropFullFiles } from '../../library/removal';
import { searchLibrary } from '../../library/search';
import { savedText } from '../../library/text/saved-text';
import type { MediaLoader } from '../../media/media-loader';
import type { Filters } from '../../reading/filters/filters';
import type { Store } from '../../store/store';
import type { ExportTickets } from '../export-tickets';
import type { HandlersOf } from '../sessions';

// Exporting and importing are loaded on demand, because their dependencies would slow every start.

export interface LibraryHandlerParts {
  library: Library;
  store: Store;
  media: MediaLoader;
  exportTickets: ExportTickets;
  filters: Filters;
}

export function libraryHandlers({
  library,
  store,
  media,
  exportTickets,
  filters,
}: LibraryHandlerParts): HandlersOf<'archive'> {
  const { parts } = library;
  const changing =
    <Params>(change: (params: Params) => unknown) =>
    async (params: Params): Promise<null> => {
      await change(params);
      library.changed();
      return null;
    };

  return {
    'archive.save': changing(({ media: level, ...ref }) => library.save(ref, level)),
    'archive.saveWhole': ({ media: level, ...ref }) => library.saveWhole(ref, level),
    'archive.get': (ref) => library.details(ref) ?? null,
    'archive.setNote': changing(({ note, ...ref }) => store.saved.setNote(savedIdOf(store, ref), note)),
    'archive.delete': changing((ref) => deleteSaved(parts, ref)),
    'archive.board': (ref) => store.savedBoards.list().find((each) => sameBoard(each, ref)) ?? { ...ref, threads: 0 },
    'archive.addBoard': changing(({ media: level, ...ref }) => library.addBoard(ref, level)),
    'archive.catchUp': changing((ref) => library.catchUp(ref)),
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
      parts.ingest.announce(boardOf(ref), [{ thread, changed: [postId], removed: [] }]);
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
    'archive.list': (query) => store.savedList.list(query, library.isUnreachable),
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
      checkLibrary(parts, offline ? undefined : library.downloads).finally(() => library.changed()),
  };
}
