import type { Services } from '../../core/services';
import type { HandlersOf } from '../sessions';

export function mediaHandlers({ store, sites, files, media }: Services): HandlersOf<'media'> {
  return {
    'media.load': async ({ id }) => {
      const { kind, mime, bytes, width, height } = await media.load(id);
      return { kind, mime, bytes, width, height };
    },
    'media.paths': ({ ids }) =>
      Object.fromEntries(
        ids.flatMap((id) => {
          const file = files.find(id);
          return file ? [[id, files.pathOf(file)]] : [];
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
