import { targetKey, type Target } from '#shared/model/refs';
import type { Sites } from './site';

/** Follows a set of boards and threads that changes. */
export class Followers {
  readonly #sites: Sites;
  readonly #unfollows = new Map<string, () => void>();

  constructor(sites: Sites) {
    this.#sites = sites;
  }

  set(targets: readonly Target[]): void {
    const wanted = new Map(targets.map((target) => [targetKey(target), target]));
    for (const [key, target] of wanted) {
      if (!this.#unfollows.has(key)) this.#unfollows.set(key, this.#sites.of(target).follow(target));
    }
    for (const [key, unfollow] of this.#unfollows) {
      if (wanted.has(key)) continue;
      this.#unfollows.delete(key);
      unfollow();
    }
  }
}
