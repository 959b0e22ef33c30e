import { MODERATION_PAGE, moderationRoute } from '#shared/links/moderation-route';
import { parseAddress } from '#shared/links/parse-address';
import { formatPlace, type Place } from '#shared/links/place';
import { messageOf } from '#shared/model/errors';
import { POST_LISTS } from '#shared/model/moderation';
import { boardOf, type Target } from '#shared/model/refs';

export const PANE_TABS = ['glance', 'lifecycle', 'settings', 'spam', 'staff', 'backup'] as const;
export type PaneTab = (typeof PANE_TABS)[number];

export const MODERATION_TABS = [...POST_LISTS, 'bans', 'log'] as const;
export type ModerationTab = (typeof MODERATION_TABS)[number];

export type Destination =
  | Place
  | { view: 'my-boards' }
  | { view: 'pane'; address: string; tab: PaneTab }
  | { view: 'moderation'; address: string; tab?: ModerationTab }
  | { view: 'saved' }
  | { view: 'network' }
  | { view: 'subs' }
  | { view: 'welcome' }
  | { view: 'new-board' }
  | { view: 'settings' }
  | { view: 'filters' }
  | { view: 'history' }
  | { view: 'my-posts' }
  | { view: 'drafts' }
  | { view: 'markup' };
export type Route = Destination | { view: 'unknown'; address: string; reason: string };

const PAGES = [
  'saved',
  'network',
  'new-board',
  'settings',
  'markup',
  'filters',
  'history',
  'my-posts',
  'drafts',
] as const;

export const PAGE_NAMES = {
  welcome: 'Start',
  subs: 'Subscriptions',
  saved: 'Saved',
  history: 'History',
  'my-posts': 'My posts',
  drafts: 'Drafts',
  'my-boards': 'My boards',
  'new-board': 'New board',
  filters: 'Filters',
  markup: 'Markup',
  network: 'Network',
  settings: 'Settings',
} as const;

export type PageView = keyof typeof PAGE_NAMES;

export const VIEW_NAMES: Record<Route['view'], string> = {
  ...PAGE_NAMES,
  index: 'Index',
  catalog: 'Catalog',
  archive: 'Archive',
  search: 'Search',
  thread: 'Thread',
  pane: 'Manage',
  moderation: 'Moderation',
  unknown: 'Not an address',
};

/** The Fiveleaf page that corresponds to a page of the official client, given as a route or a link. */
export function pageLike(address: string): 'subs' | 'my-boards' | undefined {
  const page = /^(?:https?:\/\/[^/#]+)?[/#]*(all|subs|mod)(?:\/catalog|\/queue)?(?:\/settings)?\/?$/.exec(
    address.trim(),
  )?.[1];
  return page === undefined ? undefined : page === 'mod' ? 'my-boards' : 'subs';
}

export function parseRoute(hash: string): Route {
  const address = splitPostLink(hash).href.replace(/^#\/?/, '');
  if (address === '') return { view: 'welcome' };
  const named = PAGES.find((name) => name === address) ?? pageLike(address);
  if (named) return { view: named };
  const [page, board, tab] = address.split('/');
  if (page === 'my-boards') {
    return board
      ? { view: 'pane', address: board, tab: PANE_TABS.find((name) => name === tab) ?? 'glance' }
      : { view: page };
  }
  if (page === MODERATION_PAGE && board)
    return { view: 'moderation', address: board, tab: MODERATION_TABS.find((name) => name === tab) };
  try {
    // Any web page can link here, so peers named in the hash are not dialled.
    return parseAddress(address).place;
  } catch (error) {
    return { view: 'unknown', address, reason: messageOf(error) };
  }
}

export function isPlace(route: Route): route is Place {
  return 'board' in route;
}

export function hrefOf(destination: Destination): string {
  if (isPlace(destination)) return `#/${formatPlace(destination)}`;
  if (destination.view === 'pane') return `#/my-boards/${destination.address}/${destination.tab}`;
  if (destination.view === 'moderation') return moderationRoute(destination.address, destination.tab);
  return destination.view === 'welcome' ? '#/' : `#/${destination.view}`;
}

/** A link that opens the thread at one of its posts, also in another tab. */
export function hrefOfPost(thread: Target, postId: string | undefined): string {
  return hrefOf(placeOf(thread)) + (postId ? `#p${postId}` : '');
}

export function splitPostLink(link: string): { href: string; postId?: string } {
  const [, href = link, postId] = /^(.+\/thread\/\w+)#p([\w.-]{1,200})$/.exec(link) ?? [];
  return { href, postId };
}

/** Where a board or a thread opens. */
export function placeOf(target: Target): Place {
  const { thread } = target;
  return thread ? { view: 'thread', ...boardOf(target), thread } : { view: 'index', page: 1, ...boardOf(target) };
}

/** Where a post that is written at this place goes. */
export function targetOf(place: Place): Target {
  return place.view === 'thread' ? { ...boardOf(place), thread: place.thread } : boardOf(place);
}
