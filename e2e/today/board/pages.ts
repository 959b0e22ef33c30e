import type { Fields } from '../wire/json';
import type { Post } from './posts';
import type { Listing } from './sorts';

export const MIB = 1024 * 1024;
const MAX_PAGE_BYTES = 32 * MIB;

export interface Paging {
  /** The bytes that all preloaded sorts may take together. */
  inlineBytes: number;
  /** The size of the first page that is a file of its own. Each later page may be twice the one before. */
  pageBytes: number;
  /** Publish every sort, even when the preloaded ones hold everything. */
  allSorts: boolean;
  entryOf(post: Post, flat: boolean): Fields;
  /** Stores a page, and returns its cid. */
  keep(page: Fields): string;
}

/** How many entries, from the first, fit a page of this size with room left for its framing. */
function fitting(entries: Fields[], bytes: number): number {
  let room = bytes - Math.min(1024, bytes / 8) - bytes / 4096;
  const count = entries.findIndex((entry) => (room -= Buffer.byteLength(JSON.stringify(entry)) + 1) < 0);
  return count === -1 ? entries.length : count;
}

/** Stores the entries as linked pages, and returns the first page's cid. */
export function chain(entries: Fields[], bytes: number, keep: Paging['keep']): string | undefined {
  if (entries.length === 0) return undefined;
  const count = Math.max(1, fitting(entries, bytes));
  const nextCid = chain(entries.slice(count), Math.min(bytes * 2, MAX_PAGE_BYTES), keep);
  return keep({ comments: entries.slice(0, count), ...(nextCid && { nextCid }) });
}

/** A record's `posts`, or an update's `replies`. */
export function paginate(listings: Listing[], { inlineBytes, pageBytes, allSorts, entryOf, keep }: Paging) {
  const entriesOf = ({ posts, flat }: Listing) => posts.map((post) => entryOf(post, flat));
  const preloaded = listings.filter((listing) => listing.preloaded);
  const pages: Fields = {};
  let holdAll = preloaded.length > 0 && !allSorts;
  for (const listing of preloaded) {
    const entries = entriesOf(listing);
    const count = fitting(entries, inlineBytes / preloaded.length);
    if (count < entries.length || listing.windowed) holdAll = false;
    if (count === 0) continue;
    const nextCid = chain(entries.slice(count), pageBytes, keep);
    pages[listing.key] = { comments: entries.slice(0, count), ...(nextCid && { nextCid }) };
  }
  const apart = holdAll ? [] : listings.filter(({ key, posts }) => !(key in pages) && posts.length > 0);
  const pageCids = Object.fromEntries(
    apart.map((listing) => [listing.key, chain(entriesOf(listing), pageBytes, keep)]),
  );
  if (apart.length > 0) return { pages, pageCids };
  return Object.keys(pages).length > 0 ? { pages } : undefined;
}
