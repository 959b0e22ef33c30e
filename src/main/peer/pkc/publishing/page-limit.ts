import type { HostInternals } from '../internals';

/** Today's readers double the size that they allow with each page up to 32 MiB. The rest is room for the page's wrapping. */
const MOST_PAGE_BYTES = 31 * 1024 * 1024;
/** The sizes of the pages before this one keep to the limit by themselves. */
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

/** pkc-js doubles the size of its pages without end. */
export function limitPageSizes({ _pageGenerator: generator }: HostInternals): void {
  const cut = generator._chunkComments.bind(generator);
  generator._chunkComments = async (options): Promise<unknown[][]> => splitOversizedPages(await cut(options));
}
