import { chanJson } from './chan-json';
import type { SiteKind } from './kind';

export const vichan: SiteKind = {
  format: chanJson,
  threadPath: (board, thread) => `/${board}/res/${thread}.json`,
  catalogPath: (board) => `/${board}/catalog.json`,
  // There is no `listPath`, since `threads.json` has only bump times, and so does not show a saged reply.
  archivePath: (board) => `/${board}/archive.json`,
  hasUnmarkedSpoilers: true,
  // A site that has slugs has no page without one.
  pagePath: (board, thread, post, slug) =>
    `/${board}/${thread ? `res/${thread}${slug ? `-${slug}` : ''}.html` : ''}${post ? `#${post}` : ''}`,
  filePath: (board, name) => `/${board}/src/${name}`,
  // The JSON does not say which format a site makes its thumbnails in.
  thumbnailUrls(fileUrl) {
    const [, board, store, stem, own = ''] = /^(?:(.*)\/src|(.*\/file_store))\/(.*)\.(\w+)$/.exec(fileUrl) ?? [];
    const formats = ['png', 'webp', 'jpg', ...(/^(?:jpeg|gif)$/.test(own) ? [own] : [])];
    return stem === undefined ? [] : formats.map((format) => `${board ?? store}/thumb/${stem}.${format}`);
  },
};
