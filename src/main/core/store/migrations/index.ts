import { initial } from './001-initial';
import { saving } from './002-saving';
import { network } from './003-network';
import { reading } from './004-reading';
import { api } from './005-api';
import { sites } from './006-sites';
import { seeding } from './007-seeding';
import { files } from './008-files';
import { siteThreads } from './009-site-threads';
import { apiClients } from './010-api-clients';
import { news } from './011-news';
import { spoilerTitles } from './012-spoiler-titles';
import { dumpsAndNames } from './013-dumps-and-names';
import { replyTrees } from './014-reply-trees';

/** Migration N takes the database from `user_version` N - 1 to N. A released one is never edited. */
export const MIGRATIONS: readonly string[] = [
  initial,
  saving,
  network,
  reading,
  api,
  sites,
  seeding,
  files,
  siteThreads,
  apiClients,
  news,
  spoilerTitles,
  dumpsAndNames,
  replyTrees,
];
