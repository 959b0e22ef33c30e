import { z } from 'zod';
import { filterRuleSchema, type EnsuredFilter, type Filter } from '../model/filter';
import { LIMITS } from '../model/limits';
import type { Settings } from '../model/node';
import { preferencesSchema } from '../model/preferences';
import { boardRefSchema, targetSchema, threadRefSchema } from '../model/refs';
import {
  anchorSchema,
  tabsSchema,
  type BoardNews,
  type IndexPage,
  type ListedDraft,
  type ListedOwnPost,
  type ReplyNotice,
  type TabNews,
  type Tabs,
  type ThreadOpening,
  type UnreadCounts,
  type TreeRow,
  type Visit,
  type WatchedThread,
} from '../model/watching';

const nothing = z.object({});
const key = z.string().min(1).max(200);

export const READER_PARAMS = {
  'settings.setPreferences': preferencesSchema.partial(),
  'watch.list': nothing,
  'watch.set': threadRefSchema.extend({ watched: z.boolean() }),
  'watch.markRead': threadRefSchema,
  'watch.markUnread': threadRefSchema.extend({ from: key.optional() }),
  'watch.takeNotices': nothing,
  'news.threads': z.object({ threads: z.array(threadRefSchema) }),
  'news.tabs': z.object({
    targets: z.array(targetSchema.extend({ uncounted: z.boolean().optional() })).max(LIMITS.tabs),
  }),
  'news.board': boardRefSchema,
  'news.noteSeen': boardRefSchema.extend({ threads: z.array(key) }),
  'news.page': threadRefSchema,
  'place.open': threadRefSchema.extend({
    postId: key.optional(),
    anchor: anchorSchema.optional(),
    asTree: z.boolean().optional(),
  }),
  'place.tree': threadRefSchema.extend({ anew: z.boolean() }),
  'place.visit': threadRefSchema,
  'place.unread': threadRefSchema,
  'place.mark': threadRefSchema.extend({
    read: z.array(key).max(LIMITS.threadReplies + 1),
    anchor: anchorSchema.optional(),
  }),
  'place.title': threadRefSchema,
  'history.list': nothing,
  'history.forget': z.object({ thread: threadRefSchema.optional() }),
  'history.ownPosts': z.object({ limit: z.int().min(1) }),
  'draft.list': nothing,
  'tabs.get': nothing,
  'tabs.save': tabsSchema,
  'filters.list': nothing,
  'filters.save': z.object({ id: z.int().optional(), rule: filterRuleSchema }),
  'filters.ensure': z.object({ rule: filterRuleSchema }),
  'filters.unhide': threadRefSchema,
  'filters.hideFile': z.object({ id: key, label: z.string().max(300) }),
  'filters.remove': z.object({ id: z.int() }),
} as const;

export interface ReaderResults {
  'settings.setPreferences': Settings;
  /** The most recently watched thread comes first. */
  'watch.list': WatchedThread[];
  /** Once the user has unwatched a thread, no filter watches it again. Posting in the thread does. */
  'watch.set': null;
  'watch.markRead': null;
  /** The ids of the posts from `from` on, or else from where the user left off, which are now unread. */
  'watch.markUnread': string[];
  /** Unread replies to the user in watched threads. Each is handed out once, to whoever asks first. */
  'watch.takeNotices': ReplyNotice[];
  /** One for each thread, in order: `null` for a thread that is neither watched nor visited. */
  'news.threads': (UnreadCounts | null)[];
  /** One for each target, in order. A thread that is `uncounted` gets no `counts`. */
  'news.tabs': TabNews[];
  /** `null` until the board has been read. */
  'news.board': BoardNews | null;
  /** Records a look at the board, which listed these threads. */
  'news.noteSeen': null;
  'news.page': IndexPage | null;
  /** The posts around `postId`, or else around `anchor` or where the user left off. */
  'place.open': ThreadOpening;
  /** The reply tree as it was last sorted or, with `anew`, with the replies that have come since sorted in. */
  'place.tree': TreeRow[];
  /** Puts the thread at the top of the history. */
  'place.visit': null;
  /** The ids of the stored posts that the user has not seen. */
  'place.unread': string[];
  'place.mark': null;
  'place.title': string | null;
  /** Newest first. */
  'history.list': Visit[];
  /** Forgets one visited thread, or all. Watched and saved threads keep their read positions. */
  'history.forget': null;
  'history.ownPosts': { posts: ListedOwnPost[]; total: number };
  'draft.list': ListedDraft[];
  'tabs.get': Tabs | null;
  'tabs.save': null;
  'filters.list': Filter[];
  /** Adds a filter, or replaces the one with that `id`. Refuses a regular expression that is invalid or too slow. */
  'filters.save': Filter;
  /** Hides every post with this attachment's file, which is fetched if its hash is not known yet. */
  'filters.hideFile': EnsuredFilter;
  /** Puts the rule in force, and takes nothing away from an equivalent filter. */
  'filters.ensure': EnsuredFilter;
  'filters.unhide': null;
  'filters.remove': null;
}
