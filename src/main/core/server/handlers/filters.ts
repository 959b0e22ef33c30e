import type { Services } from '../../services';
import type { HandlersOf } from '../sessions';

export function filterHandlers({ store, sites, filters, media }: Services): HandlersOf<'filters'> {
  return {
    'filters.list': () => store.filters.all(),
    'filters.save': ({ id, rule }) => {
      if (rule.board) sites.of(rule.board);
      return filters.save(rule, id);
    },
    'filters.hideFile': async ({ id, label }) => {
      // Of a site's file only the thumbnail may be stored, and the site's word holds for both.
      const hash = store.media.claims(id).md5 ?? (await media.load(id, 'preview')).hash;
      return filters.save({ kind: 'file', value: hash, action: 'hide', withReplies: false, enabled: true, label });
    },
    'filters.remove': ({ id }) => {
      filters.remove(id);
      return null;
    },
  };
}
