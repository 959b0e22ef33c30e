import type { Page } from '#shared/model/moderation';

export interface Changes {
  /** How many items would be added to those that are shown. */
  arrivals: number;
  /** The keys of shown items that the list no longer has. */
  left: Set<string>;
}

/** Compares two readings of a list of keys. Past the last key that both have, one with more pages proves nothing. */
export function compareLists(shown: Page<string>, latest: Page<string>): Changes {
  const [inShown, inLatest] = [new Set(shown.items), new Set(latest.items)];
  const upToLastIn = (keys: string[], other: Set<string>): string[] =>
    keys.slice(0, keys.findLastIndex((key) => other.has(key)) + 1);
  const overlaps = latest.items.some((key) => inShown.has(key));
  const mayBeNew = shown.next === undefined || !overlaps ? latest.items : upToLastIn(latest.items, inShown);
  const mayHaveLeft = latest.next === undefined ? shown.items : upToLastIn(shown.items, inLatest);
  return {
    arrivals: mayBeNew.filter((key) => !inShown.has(key)).length,
    left: new Set(mayHaveLeft.filter((key) => !inLatest.has(key))),
  };
}
