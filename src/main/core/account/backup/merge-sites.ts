import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { newSiteSchema, type SiteConfig } from '#shared/model/site';
import { listSubscribed } from '../../sites/subscriptions';
import { configOf } from '../../sites/web/site-config';
import { allowedPace } from '../../sites/web/site-pace';
import type { Store } from '../../store/store';
import type { SkippedItems } from './skipped';

/** Builds the config anew, as if the site were added, so that a backup cannot give a site's name to another host. */
function readSite(given: unknown): SiteConfig {
  const { data, error } = newSiteSchema.safeParse(given);
  if (!data) throw new FiveleafError('bad-input', `Its ${String(error.issues[0]?.path[0] ?? 'entry')} is not valid.`);
  const config = configOf(data);
  return { ...config, ...(config.pace && { pace: allowedPace(config) }) };
}

/** Adds the sites that are not added yet, and returns how many. One that is added keeps its settings. */
export function mergeSites(store: Store, theirs: readonly unknown[], skipped: SkippedItems): number {
  const ids = new Set(store.sites.added().map(({ id }) => id));
  const before = ids.size;
  for (const given of theirs) {
    skipped.attempt('site', () => {
      const config = readSite(given);
      if (ids.has(config.id)) return;
      if (ids.size >= LIMITS.sites) throw new FiveleafError('too-large', `At most ${LIMITS.sites} sites can be added.`);
      store.sites.save({ config, added: true });
      listSubscribed(store, config.id);
      ids.add(config.id);
    });
  }
  return ids.size - before;
}
