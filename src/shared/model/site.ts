import { z } from 'zod';

export const SITE_KINDS = ['4chan', 'vichan', 'foolfuuka'] as const;
export type SiteKindName = (typeof SITE_KINDS)[number];

const address = z
  .string()
  .trim()
  .min(1, 'Give the site’s address.')
  .max(150, 'A site’s address has at most 150 characters.');

export const newSiteSchema = z.object({
  url: address,
  kind: z.enum(SITE_KINDS),
  /** The base URL of the site's files, if they are not under `url`. */
  mediaUrl: address.optional(),
});

export type NewSite = z.infer<typeof newSiteSchema>;

/** An imageboard other than 5chan. No address ends in a slash. */
export interface SiteConfig {
  /** The site's host and path, as in `example.org/chan`. */
  id: string;
  kind: SiteKindName;
  /** The base URL of the site's pages. */
  url: string;
  apiUrl: string;
  mediaUrl: string;
}

export interface SiteBoard {
  board: string;
  title: string;
}
