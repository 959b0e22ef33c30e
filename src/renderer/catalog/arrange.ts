import { visibleText } from '#shared/markup/excerpt';
import { comparePosts, type Thread } from '#shared/model/thread';
import { tokensOf } from '#shared/markup/post-tokens';

export const SORTS = [
  { id: 'bump', label: 'Bump order' },
  { id: 'creation', label: 'Creation date' },
  { id: 'replies', label: 'Reply count' },
] as const;

export type CatalogSort = (typeof SORTS)[number]['id'];

const COMPARISONS: Record<CatalogSort, (a: Thread, b: Thread) => number> = {
  bump: () => 0,
  creation: (a, b) => comparePosts(b.op, a.op),
  replies: (a, b) => b.replyCount - a.replyCount,
};

export function parseSort(text: string | null): CatalogSort {
  return SORTS.find(({ id }) => id === text)?.id ?? 'bump';
}

/** The threads that hold every word of the filter, pinned ones first. They arrive in bump order, which breaks ties. */
export function arrange(threads: readonly Thread[], sort: CatalogSort, filter: string): Thread[] {
  const words = filter.toLowerCase().split(/\s+/);
  return threads
    .filter(({ op }) => {
      const text = [op.subject, visibleText(tokensOf(op)), op.number, ...op.files.map((file) => file.name)]
        .join('\n')
        .toLowerCase();
      return words.every((word) => text.includes(word));
    })
    .toSorted((a, b) => Number(b.pinned) - Number(a.pinned) || COMPARISONS[sort](a, b));
}
