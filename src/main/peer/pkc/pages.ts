import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { codeOf } from './problems';
import type { Community, Page, PageEntry, Pkc, SignedComment, SignedUpdate } from './types';

/** Each page may be twice as large as the one before, from 1 MiB: this many hold 127 MiB. */
const MOST_PAGES = 7;

type Pager = Pick<Community['posts'], 'getPage'>;
type Pages = NonNullable<SignedUpdate['replies']>;

async function fetchPage(pager: Pager, cid: string, signal: AbortSignal): Promise<Page> {
  const { comments, nextCid } = await pager.getPage({ cid, abortSignal: signal });
  return { comments: comments.map(({ raw }) => raw), nextCid };
}

/** A whole chain of pages, from its first page or that page's cid. `pager` is made only if a fetch is needed. */
async function walk(first: Page | string, makePager: () => Promise<Pager>, signal: AbortSignal): Promise<PageEntry[]> {
  const pages = typeof first === 'string' ? [] : [first];
  let next = typeof first === 'string' ? first : first.nextCid;
  let pager: Pager | undefined;
  while (next !== undefined) {
    if (pages.length === MOST_PAGES)
      throw new FiveleafError('too-large', `The board has a list of more than ${MOST_PAGES} pages.`);
    const page = await fetchPage((pager ??= await makePager()), next, signal);
    pages.push(page);
    next = page.nextCid;
  }
  return pages.flatMap((page) => page.comments);
}

/** Any sort holds everything, so the one that came with the record is the cheapest. */
function startOf({ pages, pageCids = {} }: Pages): Page | string | undefined {
  const nestedSort = Object.entries(pageCids).find(([sort]) => !/Flat$|^top(?!All)/.test(sort));
  // pkc-js has checked the nested updates, but its types stop at the first level.
  return (Object.values(pages)[0] as Page | undefined) ?? nestedSort?.[1];
}

function distinct(entries: PageEntry[]): PageEntry[] {
  return [...new Map(entries.map((entry) => [entry.commentUpdate.cid, entry])).values()];
}

/** Every thread that the board's current record lists. */
export async function listThreads(community: Community, signal: AbortSignal): Promise<PageEntry[]> {
  const posts = community.raw.communityIpfs?.posts;
  const first = posts && startOf(posts);
  const entries = first ? await walk(first, async () => community.posts, signal) : [];
  return distinct(entries).filter(({ comment }) => comment.depth === 0);
}

/** Whether every reply, at every depth, came inside the entry itself. */
export function holdsAllReplies({ commentUpdate: { replies } }: PageEntry): boolean {
  const first = replies && startOf(replies);
  return first === undefined || (typeof first !== 'string' && !first.nextCid && first.comments.every(holdsAllReplies));
}

/** All the replies, if they came inside the entry. */
export function embeddedReplies(entry: PageEntry): PageEntry[] | undefined {
  if (!holdsAllReplies(entry)) return undefined;
  const found = [entry];
  for (const { commentUpdate } of found) {
    const first = commentUpdate.replies && startOf(commentUpdate.replies);
    if (typeof first === 'object') found.push(...first.comments);
  }
  return found.slice(1);
}

/** A flat page cuts the nested replies out of an update, which then proves nothing by itself. */
function isAsSigned({ commentUpdate: { replies, signature } }: PageEntry): boolean {
  return replies !== undefined || !signature.signedPropertyNames.includes('replies');
}

/** Every reply in the thread, from every page and depth, in no particular order. */
export async function listReplies(pkc: Pkc, thread: PageEntry, signal: AbortSignal): Promise<PageEntry[]> {
  const pagerOf = (entry: PageEntry) => async (): Promise<Pager> => {
    const comment = await pkc.createComment({ cid: entry.commentUpdate.cid, raw: entry } as Parameters<
      Pkc['createComment']
    >[0]);
    return comment.replies;
  };
  const checked = (entries: PageEntry[]): PageEntry[] => {
    if (entries.length <= LIMITS.threadReplies) return entries;
    throw new FiveleafError(
      'too-large',
      `The thread has more than ${LIMITS.threadReplies.toLocaleString('en')} replies.`,
    );
  };

  // With no reply nested, the page that came with the thread is the start of the whole list, and need not come twice.
  const { replies, replyCount, childCount } = thread.commentUpdate;
  const flat = replyCount === childCount ? undefined : replies?.pageCids?.oldFlat;
  try {
    const entries = flat ? checked(distinct(await walk(flat, pagerOf(thread), signal))) : undefined;
    if (entries?.every(isAsSigned)) return entries;
  } catch (error) {
    // pkc-js wrongly refuses a flat page whose replies are all at one depth below the first. A forged page fails again.
    if (codeOf(error) !== 'ERR_REPLIES_PAGE_IS_INVALID') throw error;
  }

  const found = [thread];
  for (const parent of found) {
    const first = parent.commentUpdate.replies && startOf(parent.commentUpdate.replies);
    for (const child of first ? await walk(first, pagerOf(parent), signal) : []) found.push(child);
    checked(found);
  }
  return distinct(found.slice(1));
}

/** The posts that wait for a moderator. Anyone may read them. */
export async function listQueue(community: Community): Promise<{ comment: SignedComment; cid: string }[]> {
  const queue: { comment: SignedComment; cid: string }[] = [];
  let next = community.raw.communityIpfs?.modQueue?.pageCids.pendingApproval;
  for (let count = 0; next !== undefined && count < MOST_PAGES; count++) {
    const page = await community.modQueue.getPage({ cid: next });
    for (const { raw, cid } of page.comments) queue.push({ comment: raw.comment, cid });
    next = page.nextCid;
  }
  return queue;
}
