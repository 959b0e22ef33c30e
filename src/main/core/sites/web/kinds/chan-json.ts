import { jsonOf } from '#common/http/web-client';
import { parseBoards, parseCatalog, parseThreadJson } from '../answers';
import type { SiteFormat } from './kind';

/** The format of 4chan's API, which vichan copies. */
export const chanJson: SiteFormat = {
  accept: 'application/json',
  thread: ({ answer }) => parseThreadJson(jsonOf(answer)),
  catalog: ({ answer }) => ({ threads: parseCatalog(jsonOf(answer)) }),
  boards: ({ answer }) => parseBoards(jsonOf(answer)),
};
