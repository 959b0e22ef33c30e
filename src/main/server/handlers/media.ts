import type { Services } from '../../core/services';
import type { HandlersOf } from '../sessions';

export function mediaHandlers({ store, sites, files, media }: Services): HandlersOf<'media'> {
  return {
    'media.load': async ({ id, whole }) => {
      const { kind, mime, bytes, width, height, thumbnailOnly, unproven } = await media.load(
        id,
        whole ? 'file' : 'preview',
      );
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
      const file = store.threads.byId(board, postId)?.post.files[0];
      if (!file) return false;
      // Nobody fetches a file that the board has had before.
      if (store.media.countLinks(board, file.id) > 1) return true;
      return sites.forPosting(board).publisher.whenFileTaken(board.board, file.url);
    },
  };
}
