import { FiveleafError } from '#shared/model/errors';
import type { MediaFiles } from '../../media/media-files';
import type { MediaLoader } from '../../media/media-loader';
import type { Filters } from '../../reading/filters/filters';
import type { Ingest } from '../../sites/ingest';
import type { Sites } from '../../sites/site';
import { isShown } from '../../store/media-file';
import { mediaIdOf } from '../../store/media-index';
import type { Store } from '../../store/store';
import type { HandlersOf } from '../sessions';

export interface MediaHandlerParts {
  store: Store;
  sites: Sites;
  files: MediaFiles;
  media: MediaLoader;
  filters: Filters;
  ingest: Ingest;
}

export function mediaHandlers({ store, sites, files, media, filters, ingest }: MediaHandlerParts): HandlersOf<'media'> {
  /** Announces the posts of a just-loaded file if a filter names its hash, before the page gets the file. */
  function judgeAgain(id: string, hash: string): void {
    if (!filters.inForce().some(({ kind, value }) => kind === 'file' && value.toLowerCase() === hash)) return;
    for (const { thread, post } of store.threads.withMedia(id))
      ingest.announce(thread, [{ thread: thread.thread, changed: [post.id], removed: [] }]);
  }

  return {
    'media.load': async ({ id, whole }) => {
      const isDoubted = whole && files.findAny(id)?.differs !== undefined;
      const file = await (isDoubted ? media.refetch(id) : media.load(id, whole ? 'file' : 'preview'));
      judgeAgain(id, file.hash);
      if (!isShown(file)) throw new FiveleafError('unsupported', file.whyNotShown ?? 'This file is for download only.');
      const { kind, mime, bytes, width, height, thumbnailOnly, unproven, differs } = file;
      return { kind, mime, bytes, width, height, thumbnailOnly, unproven, differs };
    },
    'media.paths': ({ ids }) =>
      Object.fromEntries(
        ids.flatMap((id) => {
          const file = files.findAny(id);
          if (!file) return [];
          const thumbnail = file.kind === 'image' ? files.thumbnailPathOf(file) : undefined;
          return [[id, { path: file.thumbnailOnly ? undefined : files.pathOf(file), thumbnail }]];
        }),
      ),
    'media.whenTaken': async ({ postId, ...board }) => {
      // A post that waits for a moderator is only in the outbox.
      const queued = store.outbox
        .all()
        .find(({ entry: { status } }) => status.state === 'pending' && status.postId === postId)?.submission;
      const url =
        store.threads.byId(board, postId)?.post.files[0]?.url ??
        (queued?.kind === 'post' ? queued.file?.url : undefined);
      if (url === undefined) return false;
      // A file that was posted on this board before is not fetched from this node again, so do not wait.
      if (store.media.countLinks(board, mediaIdOf(url)) > (queued ? 0 : 1)) return true;
      return sites.forPosting(board).sender.whenFileTaken(board.board, url);
    },
  };
}
