import type { Filters } from '../../reading/filters/filters';
import { keptTree, partOfThread, sortTree } from '../../reading/open-thread';
import { storedThreadTitle } from '../../reading/title-of';
import { markUnread } from '../../reading/watching/mark-unread';
import type { Watcher } from '../../reading/watching/watcher';
import type { Sites } from '../../sites/site';
import type { Store } from '../../store/store';
import type { HandlersOf } from '../sessions';

export interface PlaceHandlerParts {
  store: Store;
  sites: Sites;
  filters: Filters;
  watcher: Watcher;
}

export function placeHandlers({
  store,
  sites,
  filters,
  watcher,
}: PlaceHandlerParts): HandlersOf<'watch' | 'place' | 'history' | 'tabs'> {
  const { places, threads } = store;
  return {
    'watch.list': () => watcher.list(),
    'watch.takeNotices': () => watcher.takeNotices(),
    'watch.set': ({ watched, ...ref }) => {
      watcher.set(ref, watched);
      return null;
    },
    'watch.markRead': (ref) => {
      watcher.markRead(ref, places.unreadPosts(ref));
      return null;
    },
    'watch.markUnread': ({ from, ...ref }) => {
      const marked = markUnread(store, filters, ref, from);
      watcher.changed(ref);
      return marked;
    },
    'place.open': ({ postId, anchor: given, asTree = false, ...ref }) => {
      sites.of(ref);
      const left = given ?? places.anchor(ref);
      const anchor = left && threads.nearest(ref, left);
      // A filter that also hides replies needs the whole thread to find them.
      const needsAll = filters.inForce(ref).some(({ withReplies }) => withReplies);
      const view = needsAll
        ? { ...threads.view(ref), tree: asTree ? keptTree(store, ref) : undefined }
        : partOfThread(store, ref, postId ?? anchor?.postId, asTree);
      return { ...filters.judgeView(ref, view), anchor };
    },
    'place.tree': ({ anew, ...ref }) => (anew ? sortTree(store, ref) : keptTree(store, ref)),
    'place.visit': (ref) => {
      places.visit(ref);
      places.passOverUnfetched(ref);
      watcher.changed(ref);
      return null;
    },
    'place.unread': (ref) => places.unreadPosts(ref),
    'place.mark': ({ read, anchor, ...ref }) => {
      if (anchor) places.setAnchor(ref, anchor);
      if (read.length > 0) watcher.markRead(ref, read);
      return null;
    },
    'place.title': (ref) => storedThreadTitle(store, ref) ?? null,
    'history.list': () => places.visits(),
    'history.forget': ({ thread }) => {
      places.forgetVisit(thread);
      watcher.recount();
      return null;
    },
    'history.ownPosts': ({ limit }) => {
      const all = store.identities.ownPosts();
      const posts = all.slice(0, limit).map(({ post: id, ...thread }) => ({
        id,
        thread,
        threadTitle: storedThreadTitle(store, thread),
        post: threads.byId(thread, id)?.post,
      }));
      return { posts, total: all.length };
    },
    'tabs.get': () => places.tabs() ?? null,
    'tabs.save': (tabs) => {
      places.saveTabs(tabs);
      return null;
    },
  };
}
