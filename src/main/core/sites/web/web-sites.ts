import { isDeepStrictEqual } from 'node:util';
import { FOURCHAN, isSiteBoard, isSiteId, siteIdOf } from '#shared/links/site-address';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { BoardRef, Target } from '#shared/model/refs';
import type { NewSite, SiteBoard, SiteConfig } from '#shared/model/site';
import type { StoredSite } from '../../store/sites';
import { htmlToText } from '#shared/markup/site-html/to-tokens';
import { listSubscribed } from '../subscriptions';
import { parseGivenLink, readingsOf, unmistakableReading } from './finding/given-link';
import { SiteFinder } from './finding/site-finder';
import type { WebArchive } from './archives/web-archive';
import { KINDS } from './kinds';
import { configOf } from './site-config';
import { checkPace } from './site-pace';
import { WebSite, type WebSiteParts } from './web-site';

/** The imageboards other than 5chan. */
export class WebSites {
  readonly finder: SiteFinder;
  readonly #parts: WebSiteParts;
  readonly #byId = new Map<string, WebSite>();

  constructor(parts: WebSiteParts) {
    this.#parts = parts;
    this.finder = new SiteFinder(parts, () => this.added());
    parts.store.sites.forgetOldRequests();
    for (const stored of parts.store.sites.all()) this.#byId.set(stored.config.id, new WebSite(stored, parts));
  }

  /** Any well-formed id has a site, since an import or a link may name one that was never added. */
  get(id: string): WebSite | undefined {
    if (!this.#byId.has(id) && isSiteId(id)) {
      const config = { ...configOf({ url: id, kind: '4chan' }), id };
      this.#byId.set(id, new WebSite({ config, added: false }, this.#parts));
    }
    return this.#byId.get(id);
  }

  added(): SiteConfig[] {
    return [...this.#byId.values()].flatMap(({ stored }) => (stored.added ? stored.config : []));
  }

  add(site: NewSite): SiteConfig {
    const fresh = configOf({ ...site, archiveOf: site.archiveOf && this.#originalAt(site.archiveOf) });
    const before = this.#byId.get(fresh.id)?.stored;
    const { pace, archiveOf = FOURCHAN } = before?.config ?? {};
    const config = { ...(pace && { pace }), ...(KINDS[fresh.kind].archive && { archiveOf }), ...fresh };
    checkPace(fresh);
    if (before?.added && isDeepStrictEqual({ ...before.config, pace: 0 }, { ...config, pace: 0 }))
      return this.#setPace(config);
    if (this.added().filter(({ id }) => id !== config.id).length >= LIMITS.sites)
      throw new FiveleafError('too-large', `At most ${LIMITS.sites} sites can be added.`);
    this.#set({ config, added: true });
    return config;
  }

  setPace(id: string, pace: number): SiteConfig {
    const config = { ...this.#addedSite(id).stored.config, pace };
    checkPace(config);
    return this.#setPace(config);
  }

  /** Takes up the sites that a restored backup has added to the store. */
  loadAdded(): void {
    for (const stored of this.#parts.store.sites.all()) {
      const site = this.get(stored.config.id);
      if (stored.added && !site?.stored.added) site?.configure(stored);
    }
  }

  remove(id: string): void {
    const { config } = this.#addedSite(id).stored;
    const { boards } = this.#parts.store;
    for (const board of boards.list()) if (board.site === id) boards.setListed(board, false);
    this.#set({ config, added: false });
  }

  async boardsOf(id: string): Promise<SiteBoard[]> {
    const boards = await this.#addedSite(id).boards();
    return boards
      .filter(({ board }) => isSiteBoard(board))
      .map(({ board, title = '' }) => ({ board, title: htmlToText(title) }));
  }

  /** The ids of the added archives that keep a board. */
  async archivesOf({ site, board }: BoardRef): Promise<string[]> {
    const archives = [...this.#byId.values()].filter(({ archive }) => archive?.of === site);
    const keeps = await Promise.all(archives.map(async ({ archive }) => archive?.keeps(board)));
    return archives.filter((_, index) => keeps[index]).map(({ id }) => id);
  }

  archive(id: string): WebArchive {
    const { archive } = this.#addedSite(id);
    if (archive) return archive;
    throw new FiveleafError(
      'unsupported',
      `${id} is not an archive, so it has no search and no copies of other threads.`,
    );
  }

  /**
   * Picks the site for a target that names none: the only site with the thread stored, else the only added site with
   * the board stored, else the only added site.
   */
  choose({ board, thread = '' }: Target): string {
    const { boards, threads } = this.#parts.store;
    const ids = this.added().map(({ id }) => id);
    const likely = [
      boards.sitesWith(board).filter((site) => threads.byId({ site, board }, thread)),
      ids.filter((site) => boards.get({ site, board })),
      ids,
    ].find((sites) => sites.length > 0);
    if (likely?.length === 1 && likely[0]) return likely[0];
    throw new FiveleafError(
      'bad-input',
      likely
        ? `That could be on ${likely.join(' or ')}. Give the whole link.`
        : 'That is a thread on another imageboard, and none has been added. A thread on 5chan has an id that starts with Qm.',
    );
  }

  stop(): void {
    this.finder.stop();
    for (const site of this.#byId.values()) site.stop();
  }

  /** The address of an archive's original, which may be given by a link to one of its boards or threads. */
  #originalAt(given: string): string {
    const link = parseGivenLink(given);
    const isAdded = (path: string): boolean => {
      const id = siteIdOf(new URL(link.origin + path));
      return this.added().some((site) => site.id === id && !site.archiveOf);
    };
    if (isAdded(link.pathname)) return given;
    const reading = unmistakableReading(link) ?? readingsOf(link).find(({ prefix }) => isAdded(prefix));
    return reading ? link.origin + reading.prefix : given;
  }

  #addedSite(id: string): WebSite {
    const site = this.#byId.get(id);
    if (site?.stored.added) return site;
    throw new FiveleafError('not-found', `${id} is not among the added sites.`);
  }

  #setPace(config: SiteConfig): SiteConfig {
    this.#parts.store.sites.savePace(config);
    this.get(config.id)?.setPace({ config, added: true });
    this.#parts.events.emit({ type: 'boards' });
    return config;
  }

  #set(stored: StoredSite): void {
    this.#parts.store.sites.save(stored);
    listSubscribed(this.#parts.store, stored.config.id);
    this.get(stored.config.id)?.configure(stored);
    this.#parts.events.emit({ type: 'boards' });
  }
}
