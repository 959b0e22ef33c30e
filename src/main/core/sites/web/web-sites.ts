import { isSiteBoard, isSiteId } from '#shared/links/site-address';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { Target } from '#shared/model/refs';
import type { NewSite, SiteBoard, SiteConfig } from '#shared/model/site';
import type { StoredSite } from '../../store/sites';
import { htmlToText } from '#shared/markup/site-html/to-tokens';
import { configOf } from './site-config';
import { WebSite, type WebSiteParts } from './web-site';

/** The imageboards other than 5chan. */
export class WebSites {
  readonly #parts: WebSiteParts;
  readonly #byId = new Map<string, WebSite>();

  constructor(parts: WebSiteParts) {
    this.#parts = parts;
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
    const config = configOf(site);
    if (this.added().filter(({ id }) => id !== config.id).length >= LIMITS.sites)
      throw new FiveleafError('too-large', `At most ${LIMITS.sites} sites can be added.`);
    this.#set({ config, added: true });
    return config;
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
    for (const site of this.#byId.values()) site.stop();
  }

  #addedSite(id: string): WebSite {
    const site = this.#byId.get(id);
    if (site?.stored.added) return site;
    throw new FiveleafError('not-found', `${id} is not among the added sites.`);
  }

  #set(stored: StoredSite): void {
    this.#parts.store.sites.save(stored);
    this.get(stored.config.id)?.configure(stored);
    this.#parts.events.emit({ type: 'boards' });
  }
}
