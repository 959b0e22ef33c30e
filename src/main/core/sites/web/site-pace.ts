import { FiveleafError } from '#shared/model/errors';
import { SITE_PACE, type SiteConfig } from '#shared/model/site';
import { PACE, type Pace } from './site-client';
import { isUnderFourchanRule } from './site-config';

/** The seconds between requests to a site: its own setting, but on 4chan's hosts never fewer than 4chan allows. */
export function allowedPace(config: SiteConfig): number {
  return Math.max(config.pace ?? SITE_PACE.usual, isUnderFourchanRule(config) ? SITE_PACE.usual : SITE_PACE.fastest);
}

export function checkPace(config: SiteConfig): void {
  if (config.pace !== undefined && config.pace < allowedPace(config))
    throw new FiveleafError('bad-input', '4chan allows one request a second, so its pace cannot be under 1.');
}

/**
 * The waits at a site's own pace. A faster pace shortens only the wait between requests, and polls no more often. A
 * slower one also polls less often, or polling would take every turn.
 */
export function paceOf(config: SiteConfig, usual: Pace = PACE): Pace {
  const factor = allowedPace(config) / SITE_PACE.usual;
  const slower = Math.max(1, factor);
  return {
    ...usual,
    request: usual.request * factor,
    file: usual.file * factor,
    list: usual.list * slower,
    recheck: usual.recheck * slower,
  };
}
