import { z } from 'zod';
import type { TreeRow } from '#shared/model/watching';
import { setViewState, useViewState, viewStateOf } from '../navigation/view-state';

// The posts whose branches of the reply tree are collapsed. They belong to the history entry.

const FOLDS = 'thread.folds';
const foldsSchema = z.array(z.string());
const NONE: string[] = [];

const folds = (): string[] => viewStateOf(FOLDS, foldsSchema) ?? NONE;

export function useFolds(): readonly string[] {
  return useViewState(FOLDS, foldsSchema, NONE)[0];
}

export function hasFolds(): boolean {
  return folds().length > 0;
}

export function switchFold(postId: string): void {
  setViewState(FOLDS, folds().includes(postId) ? folds().filter((id) => id !== postId) : [...folds(), postId]);
}

/** Expands the branches that hide a post. */
export function unfoldTo(tree: readonly TreeRow[], postId: string): void {
  const at = tree.findIndex(({ id }) => id === postId);
  const ancestors = new Set<string>();
  let level = tree[at]?.depth ?? 0;
  for (const { id, depth } of tree.slice(0, at).reverse()) {
    if (depth >= level) continue;
    ancestors.add(id);
    level = depth;
  }
  const kept = folds().filter((id) => !ancestors.has(id));
  if (kept.length < folds().length) setViewState(FOLDS, kept);
}
