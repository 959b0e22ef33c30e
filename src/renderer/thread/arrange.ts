import type { TreeRow } from '#shared/model/watching';
import type { ShownPost } from '../post/shown-posts';

export interface ArrangedPost extends ShownPost {
  /** Present on a reply in the tree view. */
  branch?: {
    depth: number;
    hasAnswers: boolean;
    /** Present if the branch is collapsed: the ids of the replies that this hides. */
    folded?: string[];
    /** Present on the first of the replies that came after the tree was sorted: how many they are. */
    later?: number;
  };
}

export interface Arrangement {
  /** The opening post and the replies, from the top of the page down. */
  rows: ArrangedPost[];
  /** Every post in the page's order, with those in collapsed branches. */
  all: ShownPost[];
}

/**
 * Puts the replies in the tree's order. Those that came after it was sorted go to the end, since a place in the middle
 * would push aside what is being read.
 */
export function arrangeAsTree(shown: ShownPost[], tree: readonly TreeRow[], folds: readonly string[]): Arrangement {
  const unplaced = new Map(shown.slice(1).map((each) => [each.post.id, each]));
  const sorted = tree.flatMap(({ id, depth }) => {
    const each = unplaced.get(id);
    unplaced.delete(id);
    return each ? { each, depth } : [];
  });
  const later = [...unplaced.values()];
  const isFolded = new Set(folds);

  const rows: ArrangedPost[] = shown.slice(0, 1);
  for (const [index, { each, depth }] of sorted.entries()) {
    const above = rows.at(-1)?.branch;
    const hasAnswers = (sorted[index + 1]?.depth ?? 0) > depth;
    const folded = hasAnswers && isFolded.has(each.post.id) ? [] : undefined;
    if (above?.folded && depth > above.depth) above.folded.push(each.post.id);
    else rows.push({ ...each, branch: { depth, hasAnswers, folded } });
  }
  for (const [index, each] of later.entries())
    rows.push({ ...each, branch: { depth: 0, hasAnswers: false, later: index === 0 ? later.length : undefined } });
  return { rows, all: [...shown.slice(0, 1), ...sorted.map(({ each }) => each), ...later] };
}
