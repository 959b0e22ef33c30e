import { drawnText, fold } from '#shared/markup/matched-text';
import type { Post } from '#shared/model/post';
import { comparePosts, type Thread } from '#shared/model/thread';
import type { CatalogSort } from './choices';

const COMPARISONS: Record<CatalogSort, (a: Thread, b: Thread) => number> = {
  bump: () => 0,
  creation: (a, b) => comparePosts(b.op, a.op),
  replies: (a, b) => b.replyCount - a.replyCount,
};

/** Pinned threads come first. The threads arrive in bump order, which breaks ties. */
export function sorted<Listed extends Thread>(threads: readonly Listed[], sort: CatalogSort): Listed[] {
  return threads.toSorted((a, b) => Number(b.pinned) - Number(a.pinned) || COMPARISONS[sort](a, b));
}

const texts = new WeakMap<Post, string>();

/** Spoilers and the names of spoilered files are left out, since a match would give them away. */
function searchedText(op: Post): string {
  const names = op.files.flatMap(({ name, spoiler }) => (spoiler ? [] : name));
  const text = texts.get(op) ?? fold([drawnText(op, () => ''), op.number, ...names].join('\n'));
  texts.set(op, text);
  return text;
}

/** The threads whose opening post holds every word of the filter. */
export function matching<Listed extends Thread>(threads: readonly Listed[], filter: string): Listed[] {
  const words = fold(filter).split(' ').filter(Boolean);
  return threads.filter(({ op }) => words.every((word) => searchedText(op).includes(word)));
}
