import { z } from 'zod';
import { FiveleafError } from './errors';
import { LIMITS } from './limits';
import type { Target } from './refs';

export const SITE_KINDS = ['4chan', 'vichan', 'foolfuuka', 'wakaba'] as const;
export type SiteKindName = (typeof SITE_KINDS)[number];

const address = z.string().trim().min(1, 'Give the site’s address.').max(2_000, 'A link has at most 2,000 characters.');

/** The seconds between two requests to a site. `usual` is 4chan's rule. */
export const SITE_PACE = { fastest: 0.1, usual: 1, slowest: 20 };
const NOT_A_PACE = `The pace is a number of seconds from ${SITE_PACE.fastest} to ${SITE_PACE.slowest}.`;
export const paceSchema = z.number(NOT_A_PACE).min(SITE_PACE.fastest, NOT_A_PACE).max(SITE_PACE.slowest, NOT_A_PACE);

/** Reads a pace as it is typed, with a decimal point or comma. */
export function parsePace(text: string): number {
  const { data } = paceSchema.safeParse(Number(/^\s*([\d.,]+)\s*s?\s*$/.exec(text)?.[1]?.replace(',', '.')));
  if (data === undefined) throw new FiveleafError('bad-input', NOT_A_PACE);
  return data;
}

/** How long the first read of a board may take. At a slow pace, it waits longer for up to three turns. */
export function firstReadSeconds(pace: number = SITE_PACE.usual): number {
  return LIMITS.reachSeconds + Math.ceil(3 * Math.max(0, pace - SITE_PACE.usual));
}

export const newSiteSchema = z.object({
  url: address,
  kind: z.enum(SITE_KINDS),
  /** The base URL of the site's files, if they are not under `url`. */
  mediaUrl: address.optional(),
  /** Without one, the site keeps the pace that it has. */
  pace: paceSchema.optional(),
  /** For an archive, the site whose threads it keeps. Without one, that stays as it was, which is 4chan at first. */
  archiveOf: address.optional(),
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
  /** The seconds between requests, if not the usual. */
  pace?: number;
  /** For an archive, the id of the site whose threads it keeps. */
  archiveOf?: string;
}

/** What a link turned out to lead to. */
export interface FoundSite {
  /** What to add. */
  site: NewSite;
  /** The board or thread that the link names, if any. */
  linked?: Target;
}

export interface SiteBoard {
  board: string;
  title: string;
}
