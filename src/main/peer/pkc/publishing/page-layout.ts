// Cuts a list into pages. A page names the next by its hash, so a change rewrites its own page and all those before it.
// The cuts depend on the list alone, never on its history.

const KIB = 1024;
const MIB = KIB * KIB;
/** Room for the JSON around a page's entries, and for the blocks' own headers, which pkc-js counts too. */
const MARGIN_BYTES = 2 * KIB;
const SMALL_PAGE_BYTES = 128 * KIB;
/** Readers allow 1 MiB for the first page that is a file, and twice as much for each next one, up to this. */
const LARGEST_PAGE_BYTES = 32 * MIB;
/** Fiveleaf 0.1.0 reads seven pages of a list, the preloaded one included. */
const MOST_FILES = 6;

interface Sized {
  bytes: number;
}

export function bytesOf(entries: readonly Sized[]): number {
  return entries.reduce((sum, { bytes }) => sum + bytes + 1, 0);
}

/** How many entries, from the first, fit into this many bytes. */
export function countFitting(entries: readonly Sized[], room: number): number {
  const count = entries.findIndex(({ bytes }) => (room -= bytes + 1) < 0);
  return count === -1 ? entries.length : count;
}

/** An entry that is larger than its page gets a page to itself. No entry comes near 1 MiB. */
function cut<Entry extends Sized>(entries: readonly Entry[], sizeOfPage: (index: number) => number): Entry[][] {
  const pages: Entry[][] = [];
  let room = 0;
  for (const entry of entries) {
    if (entry.bytes + 1 > room) {
      const size = sizeOfPage(pages.length);
      room = size - MARGIN_BYTES - size / 4096;
      pages.push([]);
    }
    pages.at(-1)?.push(entry);
    room -= entry.bytes + 1;
  }
  return pages;
}

/**
 * For a list that grows at its end. Every page then changes, but only in its last IPFS block, so pages are large. They
 * pass 1 MiB, which the network's gateways refuse, only to keep their number down.
 */
export function cutFromStart<Entry extends Sized>(entries: readonly Entry[]): Entry[][] {
  for (let size = MIB; ; size *= 2) {
    const pages = cut(entries, (index) => Math.min(size, MIB * 2 ** index));
    if (pages.length <= MOST_FILES || size === LARGEST_PAGE_BYTES) return pages;
  }
}

/** For a list that changes near its start. The pages behind a change keep their entries, and so their CIDs. */
export function cutFromEnd<Entry extends Sized>(entries: readonly Entry[], size: number = SMALL_PAGE_BYTES): Entry[][] {
  const pages = cut(entries.toReversed(), () => size)
    .map((page) => page.reverse())
    .reverse();
  // A reader of the newest few entries should not need two fetches.
  const [first = [], second, ...others] = pages;
  const isStub = bytesOf(first) < size / 4 && second && bytesOf(first) + bytesOf(second) < MIB - 2 * MARGIN_BYTES;
  return isStub ? [[...first, ...second], ...others] : pages;
}

/** `cutFromEnd`, with pages as large as it takes to keep their number down. */
export function cutIntoFew<Entry extends Sized>(entries: readonly Entry[]): Entry[][] {
  for (let size = SMALL_PAGE_BYTES; size <= MIB; size *= 2) {
    const pages = cutFromEnd(entries, size);
    if (pages.length <= MOST_FILES) return pages;
  }
  return cutFromStart(entries);
}
