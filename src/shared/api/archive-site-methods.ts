import { z } from 'zod';
import { siteSearchSchema, type Completion, type SiteSearchPage } from '../model/archive-site';
import { boardRefSchema, threadRefSchema } from '../model/refs';

export const ARCHIVE_SITE_PARAMS = {
  'archiveSites.list': boardRefSchema,
  'archiveSites.search': siteSearchSchema,
  'archiveSites.complete': threadRefSchema.extend({ archive: z.string().min(1).max(200) }),
} as const;

export interface ArchiveSiteResults {
  /** The added archives that keep a board. Each may be asked for its list of boards, and for nothing else. */
  'archiveSites.list': string[];
  'archiveSites.search': SiteSearchPage;
  /** Adds to a saved thread the posts and files that it lacks, and returns once each file has been tried. */
  'archiveSites.complete': Completion;
}
