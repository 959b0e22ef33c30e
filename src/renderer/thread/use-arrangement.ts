import { useEffect, useLayoutEffect, useMemo } from 'react';
import type { ThreadOpening } from '#shared/model/watching';
import { useHighlight } from '../post/highlight';
import type { ShownPost } from '../post/shown-posts';
import { arrangeAsTree, type Arrangement } from './arrange';
import { textView, useChosenView, type ViewName } from './chosen-view';
import { unfoldTo, useFolds } from './folds';
import type { Choose } from './use-thread';

interface Arranged extends Arrangement {
  /** The view that is on the page. It can lag behind the chosen one, until the posts or the tree have come. */
  name: ViewName;
}

/** Arranges the posts for the chosen view. A jump to a post leaves the pictures, and expands the post's branch. */
export function useArrangement({ tree: sorted, omitted }: ThreadOpening, shown: ShownPost[], choose: Choose): Arranged {
  const [chosen, setChosen] = useChosenView();
  const folds = useFolds();
  const wanted = useHighlight((state) => (state.wanted ? state.postId : undefined));
  const tree = omitted || chosen === 'tree' ? sorted : undefined;

  useLayoutEffect(() => {
    if (wanted === undefined) return;
    if (chosen === 'pictures') setChosen(textView());
    else if (tree) unfoldTo(tree, wanted);
  }, [wanted, chosen, setChosen, tree]);

  // Back can lead to an entry with the tree from one that did not need it.
  const lacksTree = chosen === 'tree' && !sorted;
  useEffect(() => {
    if (lacksTree) choose('tree');
  }, [lacksTree, choose]);

  const arrangement = useMemo(
    () => (tree ? arrangeAsTree(shown, tree, folds) : { rows: shown, all: shown }),
    [shown, tree, folds],
  );
  return { ...arrangement, name: tree ? 'tree' : chosen === 'pictures' && !omitted ? 'pictures' : 'posts' };
}
