import { routeOf } from '#shared/links/route';
import type { ShellRequest } from '#shared/model/commands';
import type { WatchedThread } from '#shared/model/watching';

const MOST_LISTED = 10;
const LONGEST_TITLE = 40;

/** What the tray says of the watched threads. */
export interface TrayNews {
  summary: string;
  mark: 'none' | 'unread' | 'replies';
  /** The threads with something new, those with replies to the user first. */
  lines: { label: string; request: ShellRequest }[];
  /** How many more threads have something new. */
  unlisted: number;
}

function counts(unread: number, replies: number): string {
  return `${unread} unread${replies > 0 ? `, ${replies} ${replies === 1 ? 'reply' : 'replies'} to you` : ''}`;
}

/** A menu takes `&` for the mark of a shortcut, and a tab or a line break for a column. */
function asLabel(title: string): string {
  const letters = Array.from(title.replace(/[\s\p{Cc}]+/gu, ' ').trim());
  const cut = letters.slice(0, LONGEST_TITLE).join('') + (letters.length > LONGEST_TITLE ? '…' : '');
  return cut.replaceAll('&', '&&');
}

function lineOf({ ref, title, unread, repliesToYou }: WatchedThread): TrayNews['lines'][number] {
  const [postId] = repliesToYou;
  return {
    label: `${asLabel(title)} (${counts(unread, repliesToYou.length)})`,
    request: postId ? { openPost: { thread: ref, postId } } : { openLink: routeOf(ref) },
  };
}

export function trayNews(watched: readonly WatchedThread[]): TrayNews {
  const fresh = watched
    .filter(({ unread }) => unread > 0)
    .sort((a, b) => b.repliesToYou.length - a.repliesToYou.length);
  const unread = fresh.reduce((sum, thread) => sum + thread.unread, 0);
  const replies = fresh.reduce((sum, { repliesToYou }) => sum + repliesToYou.length, 0);
  const quiet = watched.length > 0 ? 'Nothing new in your threads' : 'Running in the background';
  return {
    summary: unread > 0 ? counts(unread, replies) : quiet,
    mark: replies > 0 ? 'replies' : unread > 0 ? 'unread' : 'none',
    lines: fresh.slice(0, MOST_LISTED).map(lineOf),
    unlisted: Math.max(0, fresh.length - MOST_LISTED),
  };
}
