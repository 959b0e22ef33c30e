import { LRUCache } from 'lru-cache';
import { FOURCHAN, siteIdOf } from '#shared/links/site-address';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { FoundSite, NewSite, SiteConfig } from '#shared/model/site';
import { Pacer } from '../pacer';
import { configOf, isFourchanUrl } from '../site-config';
import { paceOf } from '../site-pace';
import type { WebSiteParts } from '../web-site';
import { detectKind } from './detect-kind';
import { folderOf, parseGivenLink, readingsOf, unmistakableReading, type Reading } from './given-link';
import { Probe } from './probe';

/** A site as the user gives it: by a link to any of its pages, and perhaps with no kind. */
export type GivenSite = Omit<NewSite, 'kind'> & Partial<NewSite>;

function toFound(site: NewSite, reading: Reading | undefined): FoundSite {
  const { id } = configOf(site);
  return { site, linked: reading && { site: id, board: reading.board, thread: reading.thread } };
}

/** Works out what to add for a link. It adds nothing. */
export class SiteFinder {
  readonly #parts: WebSiteParts;
  readonly #added: () => SiteConfig[];
  /** The searches that are underway, each with its link. */
  readonly #searches = new Map<AbortController, string>();
  /** By host, so that a second try keeps the pace too. */
  readonly #pacers = new LRUCache<string, Pacer>({ max: LIMITS.sites });

  constructor(parts: WebSiteParts, added: () => SiteConfig[]) {
    this.#parts = parts;
    this.#added = added;
  }

  async find(given: GivenSite): Promise<FoundSite> {
    const link = parseGivenLink(given.url);
    const { kind } = given;
    if (kind) {
      const reading = unmistakableReading(link);
      const known = reading && this.#known(given, link);
      return known ?? toFound({ ...given, kind, url: reading ? link.origin + reading.prefix : given.url }, reading);
    }
    return this.#known(given, link) ?? this.#ask(given, link);
  }

  /** Stops the searches for a link, or all searches. */
  stop(url?: string): void {
    for (const [search, link] of this.#searches)
      if (link === (url ?? link)) search.abort(new FiveleafError('refused', 'Adding the site was cancelled.'));
  }

  /** An added site is not asked again, since those requests would come on top of its own. */
  #known(given: GivenSite, link: URL): FoundSite | undefined {
    const isFourchan = isFourchanUrl(link.href);
    const readings = readingsOf(isFourchan ? new URL(`https://${FOURCHAN}${link.pathname}`) : link);
    const changes = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
    for (const reading of isFourchan ? [readings[0]] : [undefined, ...readings]) {
      const id = isFourchan ? FOURCHAN : siteIdOf(new URL(link.origin + (reading?.prefix ?? folderOf(link))));
      const config = this.#added().find((each) => each.id === id);
      if (config) return toFound({ ...config, ...changes, url: config.url }, reading);
    }
    return isFourchan ? toFound({ ...given, url: FOURCHAN, kind: '4chan' }, readings[0]) : undefined;
  }

  async #ask(given: GivenSite, link: URL): Promise<FoundSite> {
    const { web, store } = this.#parts;
    const pace = paceOf(
      configOf({ ...given, url: link.origin, kind: '4chan', archiveOf: undefined }),
      this.#parts.pace,
    );
    const pacer = this.#pacers.get(link.host) ?? new Pacer(link.host, pace.request, Infinity);
    this.#pacers.set(link.host, pacer);
    pacer.setInterval(pace.request);
    const search = new AbortController();
    this.#searches.set(search, given.url);
    const probe = new Probe(link.origin, !/^https?:\/\//i.test(given.url), {
      web,
      turn: () => pacer.turn(() => 0),
      seconds: pace.answer / 1000,
      signal: search.signal,
    });
    const { kind, url, linked } = await detectKind(probe, link).finally(() => this.#searches.delete(search));
    const site = { ...given, kind, url };
    // The site's first request as an added one then waits its turn.
    store.sites.noteRequest(configOf(site).id, '', { askedAt: Date.now() });
    return toFound(site, linked);
  }
}
