import type { HostInternals } from '../internals';

/** Newer pkc-js doubles the allowed size with each page, up to 32 MiB. 1 MiB is left for the JSON around the posts. */
const MOST_PAGE_BYTES = 31 * 1024 * 1024;
/** Pages double from 1 MiB, so those before this index cannot be too large. */
const FIRST_OVERSIZED_PAGE = 6;

export function splitOversizedPages(pages: unknown[][], mostBytes: number = MOST_PAGE_BYTES): unknown[][] {
  const split = pages.slice(0, FIRST_OVERSIZED_PAGE);
  let room = 0;
  for (const entry of pages.slice(FIRST_OVERSIZED_PAGE).flat()) {
    const bytes = Buffer.byteLength(JSON.stringify(entry)) + 1;
    if (bytes > room) {
      split.push([]);
      room = mostBytes;
    }
    split.at(-1)?.push(entry);
    room -= bytes;
  }
  return split;
}

/** pkc-js doubles the size of its pages without end, so the largest ones are split. */
export function limitPageSizes({ _pageGenerator: generator }: HostInternals): void {
  const cut = generator._chunkComments.bind(generator);
  generator._chunkComments = async (options): Promise<unknown[][]> => splitOversizedPages(await cut(options));
}
