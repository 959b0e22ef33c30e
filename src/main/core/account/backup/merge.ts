import { checkBoardKey, isAlias, normalAlias } from '#shared/links/fivechan-ids';
import type { RestoreReport } from '#shared/model/backup';
import type { ThreadRef } from '#shared/model/refs';
import { checkRule, purposeOf } from '../../reading/filters/filters';
import type { Sites } from '../../sites/site';
import type { Store } from '../../store/store';
import type { Contents } from './contents';
import { mergeSettings } from './merge-settings';
import { Skipped } from './skipped';

export interface MergeParts {
  store: Store;
  sites: Sites;
}

export interface Merged {
  report: RestoreReport;
  /** The posts that became the user's own. */
  claimed: (ThreadRef & { post: string })[];
}

/** Adds what the store lacks and removes nothing, in one transaction. It tells nobody. */
export function mergeContents(parts: MergeParts, contents: Contents): Merged {
  const { store } = parts;
  const skipped = new Skipped();
  try {
    return store.db.durably(() => {
      const { identities, claimed, postingAs } = mergeIdentities(store, contents.identities);
      const added = {
        identities,
        ownPosts: claimed.length,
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

/** Every folder starts with an identity of the same name, and names are how people tell them apart. */
function freeName(wanted: string, taken: ReadonlySet<string>): string {
  let name = wanted;
  for (let count = 1; taken.has(name); count++)
    name = `${wanted.slice(0, 80)} (restored${count > 1 ? ` ${count}` : ''})`;
  return name;
}

function mergeIdentities(
  { identities, outbox }: Store,
  theirs: Contents['identities'],
): { identities: number; claimed: Merged['claimed']; postingAs?: string } {
  const before = identities.all();
  // By id alone, since one side may not know a post's board.
  const keyOf = ({ site, post }: { site: string; post: string }): string => JSON.stringify([site, post]);
  const owned = new Set(before.flatMap(({ id }) => identities.postsOf(id)).map(keyOf));
  const isUnused = before.length === 1 && owned.size === 0 && outbox.all().length === 0;
  const claimed: Merged['claimed'] = [];
  for (const { name, privateKey, current, posts } of theirs) {
    const taken = new Set(identities.all().map((each) => each.name));
    const { id } = identities.add(freeName(name, taken), Buffer.from(privateKey, 'base64'));
    for (const own of posts) {
      if (owned.has(keyOf(own))) continue;
      owned.add(keyOf(own));
      identities.addOwnPost(own, own.post, id);
      claimed.push(own);
    }
    if (current && isUnused && id !== identities.current.id) identities.use(id);
  }
  const postingAs = isUnused && identities.current.id !== before[0]?.id ? identities.current.name : undefined;
  return { identities: identities.all().length - before.length, claimed, postingAs };
}

function mergeSubscriptions({ directory }: Store, theirs: string[], skipped: Skipped): number {
  const before = directory.subscriptions().length;
  for (const address of theirs)
    skipped.attempt('subscription', () =>
      directory.subscribe(isAlias(address) ? normalAlias(address) : checkBoardKey(address)),
    );
  return directory.subscriptions().length - before;
}

function mergeWatched(
  { store: { places }, sites }: MergeParts,
  theirs: Contents['watched'],
  skipped: Skipped,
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

function mergeFilters({ store, sites }: MergeParts, theirs: Contents['filters'], skipped: Skipped): number {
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
