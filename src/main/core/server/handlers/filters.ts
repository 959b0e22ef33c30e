import type { MediaLoader } from '../../media/media-loader';
import type { Filters } from '../../reading/filters/filters';
import type { Sites } from '../../sites/site';
import type { Store } from '../../store/store';
import type { HandlersOf } from '../sessions';

export interface FilterHandlerParts {
  store: Store;
  sites: Sites;
  filters: Filters;
  media: MediaLoader;
}

export function filterHandlers({ store, sites, filters, media }: FilterHandlerParts): HandlersOf<'filters'> {
  return {
    'filters.list': () => store.filters.all(),
    'filters.save': ({ id, rule }) => {
      if (rule.board) sites.of(rule.board);
      return filters.save(rule, id);
    },
    'filters.ensure': ({ rule }) => {
      if (rule.board) sites.of(rule.board);
      return filters.ensure(rule);
    },
    'filters.unhide': (ref) => {
      filters.unhide(ref);
      return null;
    },
    'filters.hideFile': async ({ id, label }) => {
      // Perhaps only the thumbnail of a web site's file is stored, so prefer the MD5 that the site states.
      const hash = store.media.posted(id)?.md5 ?? (await media.load(id, 'preview')).hash;
      return filters.ensure({ kind: 'file', value: hash, action: 'hide', withReplies: false, enabled: true, label });
    },
    'filters.remove': ({ id }) => {
      filters.remove(id);
      return null;
    },
  };
}
