import { chanJson } from './chan-json';
import type { SiteKind } from './kind';

export const fourchan: SiteKind = {
  format: chanJson,
  threadPath: (board, thread) => `/${board}/thread/${thread}.json`,
  catalogPath: (board) => `/${board}/catalog.json`,
  listPath: (board) => `/${board}/threads.json`,
  archivePath: (board) => `/${board}/archive.json`,
  boardsPath: '/boards.json',
  pagePath: (board, thread, post) => `/${board}/${thread ? `thread/${thread}` : ''}${post ? `#p${post}` : ''}`,
  filePath: (board, name) => `/${board}/${name}`,
  thumbnailUrls: (fileUrl) => [fileUrl.replace(/\.\w+$/, 's.jpg')],
};
