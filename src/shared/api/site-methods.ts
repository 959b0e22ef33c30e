import { z } from 'zod';
import { targetSchema } from '../model/refs';
import { newSiteSchema, type SiteBoard, type SiteConfig } from '../model/site';

const key = z.string().min(1).max(200);

export const SITE_PARAMS = {
  'sites.list': z.object({}),
  'sites.add': newSiteSchema,
  'sites.remove': z.object({ site: key }),
  'sites.boards': z.object({ site: key }),
  'sites.choose': targetSchema,
  'sites.link': targetSchema.extend({ postId: key.optional() }),
} as const;

export interface SiteResults {
  /** The sites that the user has added. A `boards` event announces a change. */
  'sites.list': SiteConfig[];
  /** Adds a site without contacting it. Adding it again changes its kind and addresses. */
  'sites.add': SiteConfig;
  /** Stops contacting the site. Its saved threads stay. */
  'sites.remove': null;
  /** The site's boards. Empty if the site publishes no list of them. */
  'sites.boards': SiteBoard[];
  /** Picks the added site to use for an address that names no site. */
  'sites.choose': string;
  /** The page for a board, a thread or a post, for a web browser. */
  'sites.link': string;
}
