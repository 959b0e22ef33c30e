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
      const link = store.threads.byId(board, postId)?.post.files[0]?.url;
      return link !== undefined && (await sites.of(board).publisher?.whenFileTaken(board.board, link)) === true;
    },
  };
}
