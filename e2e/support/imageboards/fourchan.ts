import { chanJson } from './chan-json';
import { FILE, type Manner } from './manner';

export const fourchan: Manner = {
  ...chanJson(1, ({ changedAt }) => changedAt),
  thread: /^\/g\/thread\/(\d+)\.json$/,
  file: /^\/g\/(\d+)\.png$/,
  thumbnail: /^\/g\/(\d+)s\.jpg$/,
  folder: '/g/',
  has: { chanJson: true, archive: true, md5: true },
  files: (post) => ({ ...FILE, tim: 1_700_000_000_000 + post }),
  deleted: { filedeleted: 1 },
  quote: (_, post) => `<a href="#p${post}" class="quotelink">&gt;&gt;${post}</a>`,
  page: (thread, post) => `/g/thread/${thread}#p${post}`,
};
