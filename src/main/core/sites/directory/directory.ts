import pLimit from 'p-limit';
import { checkBoardKey, isAlias, isBoardName, normalAlias } from '#shared/links/fivechan-ids';
import type { DirectoryView } from '#shared/model/directory';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { NetworkSettings, Step } from '#shared/model/network';
import { FIVECHAN } from '#shared/model/refs';
import { nowInSeconds } from '#common/async/deadlines';
import type { Waits } from '#common/async/waits';
import type { Sites } from '../site';
import type { Store } from '../../store/store';
import type { WebClient } from '#common/http/web-client';
import { chooseBoard, rank, type Sighting } from './choose-board';
import { DirectoryLists, type BoardCandidate } from './lists';

const FRESH_SECONDS = { code: 600, name: 3600 };
const MOST_CANDIDATES = 4;
const MOST_STAFF_NAMES = 20;
const LISTS_AT_ONCE = 16;

export interface DirectoryParts {
  store: Store;
  sites: Sites;
  web: WebClient;
  waits: Waits<Step>;
  /** The network settings that are in force. */
  settings(): NetworkSettings;
}

/** Turns codes and names into the keys of boards. */
export class Directory {
  readonly lists: DirectoryLists;
  readonly #parts: DirectoryParts;
  /** When each staff name was last looked up, whatever came of it. */
  readonly #staffAsked = new Map<string, number>();

  constructor(parts: DirectoryParts) {
    this.#parts = parts;
    this.lists = new DirectoryLists(parts.store.directory, parts.web, () => parts.settings().directory);
  }

  async view(offline: boolean): Promise<DirectoryView> {
    const { value, ...rest } = await this.#parts.waits.during('directory', () => this.lists.places(offline));
    return {
      ...rest,
      entries: value?.map(({ code, title, rules, features }) => ({
        code,
        title,
        rules,
        adult: features.safeForWork === false,
      })),
    };
  }

  /** Resolves a code or name to a board's key. The stored key is used while fresh, and whenever the lookup fails. */
  async resolve(given: string, offline: boolean): Promise<string> {
    if (!isAlias(given)) return checkBoardKey(given);
    const { directory } = this.#parts.store;
    const alias = normalAlias(given);
    const isName = isBoardName(alias);
    const known = directory.alias(alias);
    if (known && (offline || Math.abs(nowInSeconds() - known.resolvedAt) < FRESH_SECONDS[isName ? 'name' : 'code']))
      return known.key;
    try {
      const key = await (isName ? this.#resolveName(alias, offline) : this.#resolveCode(alias, offline));
      directory.setAlias(alias, key);
      return key;
    } catch (error) {
      const fallback = directory.alias(alias);
      if (fallback) return fallback.key;
      throw error;
    }
  }

  /** Looks up the names among a board's staff, for their posts' role labels. Returns whether any name was due. */
  async learnStaff(holders: readonly string[]): Promise<boolean> {
    const { store, settings } = this.#parts;
    const names = holders.filter(isBoardName).slice(0, MOST_STAFF_NAMES).map(normalAlias);
    const isDue = (name: string): boolean =>
      nowInSeconds() - (this.#staffAsked.get(name) ?? store.directory.alias(name)?.resolvedAt ?? 0) >
      FRESH_SECONDS.name;
    const due = settings().nameResolvers.length > 0 ? names.filter(isDue) : [];
    for (const name of due) this.#staffAsked.set(name, nowInSeconds());
    for (const name of due)
      await this.#lookUp(name)
        .then((key) => store.directory.setAlias(name, key))
        .catch(() => undefined);
    return due.length > 0;
  }

  async #lookUp(name: string): Promise<string> {
    const { store, web, settings } = this.#parts;
    const { nameResolvers } = settings();
    if (nameResolvers.length === 0) {
      throw new FiveleafError(
        'unsupported',
        `Fiveleaf cannot look up ${name} without a name resolver. Join the 5chan network, or use the board’s key.`,
      );
    }
    // The lookup is loaded on demand, because it brings an Ethereum client.
    const key = await (await import('./name-lookup')).lookUpName(web, nameResolvers, name);
    if (key?.startsWith('12D3KooW')) return key;
    store.directory.forgetAlias(name);
    throw new FiveleafError('not-found', `The name ${name} leads to no board.`);
  }

  async #resolveName(name: string, offline: boolean): Promise<string> {
    const { waits } = this.#parts;
    try {
      if (offline)
        throw new FiveleafError(
          'not-found',
          `The name ${name} has not been looked up yet. Read its board once without --offline.`,
        );
      return await waits.during('nameResolvers', () => this.#lookUp(name));
    } catch (error) {
      const isDenied = !offline && error instanceof FiveleafError && error.code === 'not-found';
      const listed = isDenied ? undefined : await waits.during('directory', () => this.#findListed(name, offline));
      if (listed) return listed;
      throw error;
    }
  }

  async #findListed(name: string, offline: boolean): Promise<string | undefined> {
    const { value: places = [], problem } = await this.lists.places(offline);
    const isDown = offline || problem !== undefined;
    const giveUpAt = nowInSeconds() + LIMITS.serviceSeconds;
    const lists = await pLimit(LISTS_AT_ONCE).map(places, async ({ code }) => {
      // After the deadline only stored lists are used, so that sixty slow answers do not add up.
      const listed = await this.lists.candidates(code, isDown || nowInSeconds() >= giveUpAt);
      return listed.value ?? [];
    });
    return lists.flat().find(({ address, publicKey }) => publicKey && normalAlias(address) === name)?.publicKey;
  }

  async #resolveCode(code: string, offline: boolean): Promise<string> {
    const { waits } = this.#parts;
    const places = await waits.during('directory', () => this.lists.places(offline));
    const place = places.value?.find((each) => each.code === code);
    if (!places.value && places.problem)
      throw new FiveleafError('unreachable', `The directory cannot be fetched. ${places.problem}`);
    if (!place) {
      const hint = places.value
        ? 'The directory has no such board.'
        : 'Codes work once you have joined the 5chan network.';
      throw new FiveleafError('bad-input', `/${code}/ is not a board that Fiveleaf knows. ${hint}`);
    }
    const { value = [], problem = offline ? 'No board is stored for it.' : 'No board is listed for it.' } =
      await waits.during('directory', () => this.lists.candidates(code, offline));
    const ranked = rank(value).slice(0, MOST_CANDIDATES);
    const sightings = ranked.length > 1 && !offline ? ranked.map((candidate) => this.#sight(candidate)) : [];
    const winner = ranked[await chooseBoard(sightings, place, nowInSeconds())];
    if (!winner) throw new FiveleafError('unreachable', `/${code}/ cannot be opened. ${problem}`);
    return this.#keyOf(winner, offline);
  }

  #keyOf({ address, publicKey }: BoardCandidate, offline: boolean): Promise<string> {
    return this.resolve(publicKey ?? address, offline);
  }

  async #sight(candidate: BoardCandidate): Promise<Sighting | undefined> {
    const { store, sites } = this.#parts;
    try {
      const ref = { site: FIVECHAN, board: await this.#keyOf(candidate, false) };
      // Checking a candidate board is not a visit by the user, so it must not add the board to the sidebar.
      if (!store.boards.get(ref)) {
        store.boards.ensure(ref);
        store.boards.setListed(ref, false);
      }
      await sites.of(ref).refresh(ref);
      const { details, publishedAt } = store.boards.get(ref) ?? {};
      return details && publishedAt !== undefined ? { details, publishedAt } : undefined;
    } catch {
      return undefined;
    }
  }
}
