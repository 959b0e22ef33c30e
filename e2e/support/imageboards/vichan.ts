import { chanJson } from './chan-json';
import { FILE, type Manner } from './manner';

export const vichan: Manner = {
  // vichan's `last_modified` is the time of the last bump.
  ...chanJson(0, ({ posts }) => posts.findLast(({ email }) => email !== 'sage')?.time),
  list: /^\/g\/catalog\.json$/,
  thread: /^\/g\/res\/(\d+)\.json$/,
  file: /^\/g\/src\/([\d-]+)\.png$/,
  thumbnail: /^\/g\/thumb\/([\d-]+)\.webp$/,
  folder: '/g/src/',
  has: { chanJson: true, archive: true, md5: true, severalFiles: true },
  files(post, count) {
    const [first, ...others] = Array.from({ length: count }, (_, index) => ({ ...FILE, tim: `${post}-${index}` }));
    return { ...first, extra_files: others };
  },
  deleted: { ext: 'deleted', tim: '' },
  quote: (thread, post) =>
    `<a onclick="highlightReply('${post}', event);" href="/g/res/${thread}.html#${post}">&gt;&gt;${post}</a>`,
  page: (thread, post) => `/g/res/${thread}.html#${post}`,
};
