import type { Services } from '../../services';
import type { HandlersOf } from '../sessions';

export function siteHandlers({ sites, webSites, store, archive }: Services): HandlersOf<'sites'> {
  return {
    'sites.list': () => webSites.added(),
    'sites.add': (site) => {
      const config = webSites.add(site);
      // Files that could not be asked for until now.
      for (const { id, site: home } of store.saved.all()) if (home === config.id) store.savedMedia.restart(id);
      archive.changed();
      return config;
    },
    'sites.remove': ({ site }) => {
      webSites.remove(site);
      return null;
    },
    'sites.boards': ({ site }) => webSites.boardsOf(site),
    'sites.choose': (target) => webSites.choose(target),
    'sites.link': ({ postId, ...target }) => sites.of(target).link(target, postId),
  };
}
