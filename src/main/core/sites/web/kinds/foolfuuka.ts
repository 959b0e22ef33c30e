import { foolfuukaArchive } from './foolfuuka-archive';
import { foolfuukaJson, indexPath } from './foolfuuka-json';
import type { SiteKind } from './kind';

export const foolfuuka: SiteKind = {
  format: foolfuukaJson,
  threadPath: (board, thread) => `/_/api/chan/thread/?board=${board}&num=${thread}`,
  catalogPath: (board) => indexPath(board, 1),
  boardsPath: '/_/api/chan/site/',
  archive: foolfuukaArchive,
  unknownBoardStatus: 422,
  listsOnlyLatest: true,
  hasFilesElsewhere: true,
  pagePath: (board, thread, post) => `/${board}/${thread ? `thread/${thread}/` : ''}${post ? `#${post}` : ''}`,
  // Every post states where its file and its thumbnail are. This is for one that was imported without them.
  filePath: (board, name) => `/${board}/full_image/${name}`,
  thumbnailUrls: () => [],
};
