import { z } from 'zod';
import { targetSchema } from '../model/refs';
import { newSiteSchema, paceSchema, type FoundSite, type SiteBoard, type SiteConfig } from '../model/site';

const key = z.string().min(1).max(200);

export const SITE_PARAMS = {
  'sites.list': z.object({}),
  'sites.find': newSiteSchema.partial({ kind: true }),
  'sites.stopFinding': newSiteSchema.pick({ url: true }),
  'sites.add': newSiteSchema,
  'sites.setPace': z.object({ site: key, pace: paceSchema }),
  'sites.remove': z.object({ site: key }),
  'sites.boards': z.object({ site: key }),
  'sites.choose': targetSchema,
  'sites.link': targetSchema.extend({ postId: key.optional() }),
} as const;

export interface SiteResults {
  /** The sites that the user has added. A `boards` event announces a change. */
  'sites.list': SiteConfig[];
  /** Finds the site behind a link to any of its pages. It asks the site, unless that is known or a kind is given. */
  'sites.find': FoundSite;
  /** Makes the `sites.find` of that link fail. */
  'sites.stopFinding': null;
  /** Adds a site without contacting it. Adding it again changes its kind and addresses. */
  'sites.add': SiteConfig;
  'sites.setPace': SiteConfig;
  /** Stops contacting the site. Its saved threads stay. */
  'sites.remove': null;
  /** The site's boards. Empty if the site publishes no list of them. */
  'sites.boards': SiteBoard[];
  /** Picks the added site to use for an address that names no site. */
  'sites.choose': string;
  /** The page for a board, a thread or a post, for a web browser. */
  'sites.link': string;
}
