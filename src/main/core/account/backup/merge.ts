import type { RestoreReport } from '#shared/model/backup';
import type { ThreadRef } from '#shared/model/refs';
import { checkRule, purposeOf } from '../../reading/filters/filters';
import type { Sites } from '../../sites/site';
import { subscribe } from '../../sites/subscriptions';
import type { Store } from '../../store/store';
import type { BackupContents } from './contents';
import { mergeSettings } from './merge-settings';
import { mergeSites } from './merge-sites';
import { SkippedItems } from './skipped';

export interface MergeParts {
  store: Store;
  sites: Sites;
}

export interface MergeResult {
  report: RestoreReport;
  /** The posts that became the user's own. */
  claimed: (ThreadRef & { post: string })[];
}

/** Adds what the store lacks and removes nothing, in one transaction. The caller emits the events. */
export function mergeContents(parts: MergeParts, contents: BackupContents): MergeResult {
  const { store } = parts;
  const skipped = new SkippedItems();
  try {
    return store.db.durably(() => {
      const { identities, claimed, postingAs } = mergeIdentities(store, contents.identities);
      const added = {
        identities,
        ownPosts: claimed.length,
        // The sites come first, because a subscription needs its site.
        sites: mergeSites(store, contents.sites ?? [], skipped),
        subscriptions: mergeSubscriptions(store, contents.subscriptions, skipped),
        ...mergeWatched(parts, contents.watched, skipped),
        filters: mergeFilters(parts, contents.filters, skipped),
      };
      const settings = mergeSettings(store.settings, contents.settings, skipped);
      return { report: { added, settings, postingAs, skipped: skipped.sentences() }, claimed };
    });
  } catch (error) {
    store.identities.reload();
    throw error;
  }
}

/** Finds an unused identity name. Clashes are usual, since every data folder starts with the same name. */
function freeName(wanted: string, taken: ReadonlySet<string>): string {
  let name = wanted;
  for (let count = 1; taken.has(name); count++)
    name = `${wanted.slice(0, 80)} (restored${count > 1 ? ` ${count}` : ''})`;
  return name;
}

function mergeIdentities(
  { identities, outbox, names }: Store,
  theirs: BackupContents['identities'],
): { identities: number; claimed: MergeResult['claimed']; postingAs?: string } {
  const before = identities.all();
  // Posts are compared without their board, which an imported account may not know.
  const keyOf = ({ site, post }: { site: string; post: string }): string => JSON.stringify([site, post]);
  const owned = new Set(before.flatMap(({ id }) => identities.postsOf(id)).map(keyOf));
  const isUnused = before.length === 1 && owned.size === 0 && outbox.all().length === 0;
  const claimed: MergeResult['claimed'] = [];
  const ownNames = names.all();
  for (const { name, privateKey, current, posts, names: theirNames = [] } of theirs) {
    const taken = new Set(identities.all().map((each) => each.name));
    const { id, address } = identities.add(freeName(name, taken), Buffer.from(privateKey, 'base64'));
    for (const each of theirNames) names.set({ ...each, identity: address });
    for (const own of posts) {
      if (owned.has(keyOf(own))) continue;
      owned.add(keyOf(own));
      identities.addOwnPost(own, own.post, id);
      claimed.push(own);
    }
    if (current && isUnused && id !== identities.current.id) identities.use(id);
  }
  const postingAs = isUnused && identities.current.id !== before[0]?.id ? identities.current.name : undefined;
  // Where both have a name, the user's own stays.
  for (const each of ownNames) names.set(each);
  return { identities: identities.all().length - before.length, claimed, postingAs };
}

function mergeSubscriptions(store: Store, theirs: string[], skipped: SkippedItems): number {
  const { directory } = store;
  const before = directory.subscriptions().length;
  for (const address of theirs) skipped.attempt('subscription', () => subscribe(store, address));
  return directory.subscriptions().length - before;
}

function mergeWatched(
  { store: { places }, sites }: MergeParts,
  theirs: BackupContents['watched'],
  skipped: SkippedItems,
): { watchedThreads: number; readPosts: number } {
  const before = places.watched().length;
  let readPosts = 0;
  for (const { ref, title, ended, anchor, read } of theirs) {
    skipped.attempt('watched thread', () => {
      sites.of(ref);
      places.setWatched(ref, true);
      if (!places.get(ref)?.title) places.describe(ref, title, ended);
      if (anchor && !places.anchor(ref)) places.setAnchor(ref, anchor);
      const known = new Set(places.readPosts(ref));
      const fresh = [...new Set(read)].filter((post) => !known.has(post));
      places.markRead(ref, fresh);
      readPosts += fresh.length;
    });
  }
  return { watchedThreads: places.watched().length - before, readPosts };
}

function mergeFilters({ store, sites }: MergeParts, theirs: BackupContents['filters'], skipped: SkippedItems): number {
  const all = store.filters.all();
  const before = all.length;
  const purposes = new Set(all.map(purposeOf));
  for (const rule of theirs) {
    if (purposes.has(purposeOf(rule))) continue;
    skipped.attempt('filter', () => {
      if (rule.board) sites.of(rule.board);
      checkRule(rule, all);
      all.push(store.filters.save(rule));
      purposes.add(purposeOf(rule));
    });
  }
  return all.length - before;
}
