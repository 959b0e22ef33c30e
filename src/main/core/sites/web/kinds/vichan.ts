import { chanJson } from './chan-json';
import type { SiteKind } from './kind';

export const vichan: SiteKind = {
  format: chanJson,
  threadPath: (board, thread) => `/${board}/res/${thread}.json`,
  catalogPath: (board) => `/${board}/catalog.json`,
  listPath: (board) => `/${board}/threads.json`,
  pagePath: (board, thread, post) => `/${board}/${thread ? `res/${thread}.html` : ''}${post ? `#${post}` : ''}`,
  filePath: (board, name) => `/${board}/src/${name}`,
  // The JSON does not say which format a site makes its thumbnails in.
  thumbnailUrls(fileUrl) {
    const [, start = '', stem = '', own = ''] = /^(.*)\/src\/(.*)\.(\w+)$/.exec(fileUrl) ?? [];
    const formats = ['png', 'webp', 'jpg', ...(/^(?:jpeg|gif)$/.test(own) ? [own] : [])];
    return formats.map((format) => `${start}/thumb/${stem}.${format}`);
  },
};
