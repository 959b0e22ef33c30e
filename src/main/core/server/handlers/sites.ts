import type { Library } from '../../library/library';
import type { Sites } from '../../sites/site';
import type { WebSites } from '../../sites/web/web-sites';
import type { Store } from '../../store/store';
import type { HandlersOf } from '../sessions';

export interface SiteHandlerParts {
  sites: Sites;
  webSites: WebSites;
  store: Store;
  library: Library;
}

export function siteHandlers({ sites, webSites, store, library }: SiteHandlerParts): HandlersOf<'sites'> {
  return {
    'sites.list': () => webSites.added(),
    'sites.find': (given) => webSites.finder.find(given),
    'sites.stopFinding': ({ url }) => {
      webSites.finder.stop(url);
      return null;
    },
    'sites.add': (site) => {
      const config = webSites.add(site);
      // Retry the downloads of saved threads from this site, which failed while the site was not added.
      for (const { id, site: home } of store.saved.all()) if (home === config.id) store.savedMedia.restart(id);
      library.changed();
      return config;
    },
    'sites.setPace': ({ site, pace }) => webSites.setPace(site, pace),
    'sites.remove': ({ site }) => {
      webSites.remove(site);
      return null;
    },
    'sites.boards': ({ site }) => webSites.boardsOf(site),
    'sites.choose': (target) => webSites.choose(target),
    'sites.link': ({ postId, ...target }) => sites.of(target).link(target, postId),
  };
}
