import type { ApiEvent } from '#shared/api/events';
import { hasAlias, normalAlias } from '#shared/links/fivechan-ids';
import { FiveleafError } from '#shared/model/errors';
import { sameTarget } from '#shared/model/refs';
import type { Emitter } from '#common/async/emitter';
import type { Filters } from '../../reading/filters/filters';
import { seekPost } from '../../reading/seek-post';
import type { Sites } from '../../sites/site';
import type { Store } from '../../store/store';
import type { HandlersOf } from '../sessions';

export interface ReadingHandlerParts {
  store: Store;
  sites: Sites;
  events: Emitter<ApiEvent>;
  filters: Filters;
}

export function readingHandlers({
  store,
  sites,
  events,
  filters,
}: ReadingHandlerParts): HandlersOf<'thread' | 'post' | 'view'> {
  return {
    'thread.get': (ref) => filters.judgeView(ref, store.threads.view(ref)),
    'thread.refresh': async (ref) => {
      await sites.of(ref).refresh(ref);
      if (store.threads.thread(ref)) return null;
      throw new FiveleafError(
        'not-found',
        'The board has no such thread. It may have been purged, or its id mistyped.',
      );
    },
    'post.get': ({ postId, ...ref }) => filters.judgeApart(ref, store.threads.byIds(ref, [postId]))[0] ?? null,
    'post.seek': async ({ number, thread, ...ref }) =>
      (await seekPost(sites.of(ref), store.threads, ref, number, thread)) ?? null,
    'post.find': ({ number, site, board }) =>
      store.threads.byNumber(
        { site, board: (hasAlias({ site, board }) && store.directory.alias(normalAlias(board))?.key) || board },
        number,
      ) ?? null,
    'post.locate': async (ref) => {
      const found = store.threads.byId(ref, ref.thread)?.thread ?? (await sites.of(ref).locate?.(ref));
      return found && !sameTarget(found, ref) ? found : null;
    },
    'view.follow': ({ inBackground = false, ...target }, session) => {
      // A saved thread opens with no network. If it is live, the library follows it anyway.
      const ref = target.thread === undefined ? undefined : { ...target, thread: target.thread };
      const isSaved = ref !== undefined && store.threads.thread(ref)?.saved === true;
      const interest = isSaved ? 'passive' : inBackground ? 'tab' : 'viewed';
      session.follows.push({ target, inBackground, unfollow: sites.of(target).follow(target, interest) });
      if (ref) store.cache.noteUse(ref);
      if (interest === 'viewed' && store.boards.setListed(target, true)) events.emit({ type: 'boards' });
      return null;
    },
    'view.unfollow': ({ inBackground = false, ...target }, { follows }) => {
      const index = follows.findIndex(
        (follow) => sameTarget(follow.target, target) && follow.inBackground === inBackground,
      );
      if (index >= 0) follows.splice(index, 1)[0]?.unfollow();
      return null;
    },
  };
}
