import { giveWay } from '#common/async/slices';
import { threadSortsIn, type PageSettings } from '../../wire/page-settings';
import type { Listed } from '../database/updates-table';
import { inOrder, type SortName } from './orders';
import { bytesOf, countFitting, cutFromEnd, cutFromStart, cutIntoFew } from './page-layout';
import type { PageWriter } from './page-writer';

// Which pages a record's `posts` and an update's `replies` have.

/** About forty threads: enough to fill a window while the rest is fetched. */
const PRELOADED_THREADS_BYTES = 128 * 1024;
/** A thread's preloaded replies are rewritten whenever a thread below it is bumped, so they are few: about five. */
const PRELOADED_UNDER_THREAD_BYTES = 8 * 1024;
/** Those under a reply are in no list of threads, and each that is not preloaded costs readers a fetch. */
const PRELOADED_UNDER_REPLY_BYTES = 32 * 1024;

export interface Lists {
  pages: Record<string, unknown>;
  pageCids?: Record<string, string | undefined>;
}

interface Replies {
  children: readonly Listed[];
  /** Gives a thread's replies at all depths. Absent under a reply, which has no flat sorts. */
  descendants?: () => Listed[];
}

async function furtherSorts(
  writer: PageWriter,
  sorts: readonly SortName[],
  { children, descendants }: Replies,
  now: number,
): Promise<Lists['pageCids']> {
  const pageCids: Lists['pageCids'] = {};
  for (const sort of sorts) {
    await giveWay();
    const isFlat = sort.endsWith('Flat');
    const posts = inOrder(isFlat ? (descendants?.() ?? []) : children, sort, now);
    const pages = sort === 'oldFlat' || sort === 'best' ? cutFromStart(posts) : cutFromEnd(posts);
    if (pages.length > 0) pageCids[sort] = await writer.chain(pages, undefined, isFlat);
  }
  return pageCids;
}

/** `room` is what the record's other fields leave. As in pkc-js, a list that is preloaded whole has no further sorts. */
export async function threadLists(
  writer: PageWriter,
  threads: readonly Listed[],
  settings: PageSettings,
  { room, now }: { room: number; now: number },
): Promise<Lists | undefined> {
  if (threads.length === 0) return undefined;
  const active = inOrder(threads, 'active', now);
  const count = countFitting(active, Math.min(room, Math.max(PRELOADED_THREADS_BYTES, bytesOf(active.slice(0, 1)))));
  const nextCid = await writer.chain(cutIntoFew(active.slice(count)));
  const pageCids =
    nextCid && (await furtherSorts(writer, threadSortsIn(settings).slice(1), { children: threads }, now));
  if (count === 0) return { pages: {}, pageCids: { active: nextCid, ...pageCids } };
  const pages = { active: await writer.preloaded(active.slice(0, count), nextCid) };
  return pageCids && Object.keys(pageCids).length > 0 ? { pages, pageCids } : { pages };
}

/** Replies that do not all fit have only their first preloaded, since a reader has to fetch a page in any case. */
export async function replyLists(
  writer: PageWriter,
  replies: Replies,
  settings: PageSettings,
  now: number,
): Promise<Lists | undefined> {
  if (replies.children.length === 0) return undefined;
  const old = inOrder(replies.children, 'old', now);
  const fitting = countFitting(old, replies.descendants ? PRELOADED_UNDER_THREAD_BYTES : PRELOADED_UNDER_REPLY_BYTES);
  if (fitting === old.length) return { pages: { old: await writer.preloaded(old, undefined) } };

  const first = old.slice(0, Math.min(fitting, 1));
  const nextCid = await writer.chain(cutFromStart(old.slice(first.length)));
  // pkc-js 0.0.23 looks for a single reply only in `pageCids.old` and `pageCids.new`, so the first page is a file too.
  // `old` comes first, since Fiveleaf 0.1.0 reads the first sort.
  const pageCids = {
    old: first.length > 0 ? await writer.chain([first], nextCid) : nextCid,
    ...(await furtherSorts(
      writer,
      settings.replies.slice(1).map(({ name }) => name),
      replies,
      now,
    )),
  };
  return { pages: first.length > 0 ? { old: await writer.preloaded(first, nextCid) } : {}, pageCids };
}
