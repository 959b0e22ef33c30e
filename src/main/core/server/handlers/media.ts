import type { Services } from '../../services';
import { mediaIdOf } from '../../store/media-index';
import type { HandlersOf } from '../sessions';

export function mediaHandlers({ store, sites, files, media, filters, library }: Services): HandlersOf<'media'> {
  /** Only now is its hash known. The page hears of the verdict before it hears that it can show the file. */
  function judgeAgain(id: string, hash: string): void {
    if (!filters.inForce().some(({ kind, value }) => kind === 'file' && value.toLowerCase() === hash)) return;
    for (const { thread, post } of store.threads.withMedia(id))
      library.announce(thread, [{ thread: thread.thread, changed: [post.id], removed: [] }]);
  }

  return {
    'media.load': async ({ id, whole }) => {
      const { hash, kind, mime, bytes, width, height, thumbnailOnly, unproven } = await media.load(
        id,
        whole ? 'file' : 'preview',
      );
      judgeAgain(id, hash);
      return { kind, mime, bytes, width, height, thumbnailOnly, unproven };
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
      // Nobody fetches a file that the board has had before.
      if (store.media.countLinks(board, mediaIdOf(url)) > (queued ? 0 : 1)) return true;
      return sites.forPosting(board).publisher.whenFileTaken(board.board, url);
    },
  };
}
