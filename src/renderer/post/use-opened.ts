import { useContext } from 'react';
import { z } from 'zod';
import { useViewState } from '../navigation/view-state';
import { EmbeddingContext } from '../quotes/embedding';

// What the reader has opened in a post, such as a quote or a spoiler, belongs to the history entry.

const choice = z.boolean().optional();

/** A history entry may name thousands of posts, so it keeps only the end of each id. */
export const shortId = (id: string): string => id.slice(-10);

/** The key in the view state for a part of the post that is being drawn. Outside a post there is none. */
export function usePartKey(part: string): string | undefined {
  const { chain } = useContext(EmbeddingContext);
  return chain.length > 0 ? partKey(chain, part) : undefined;
}

export function partKey(chain: readonly string[], part: string): string {
  return `${part} in ${chain.map(shortId).join(' ')}`;
}

/** Whether the reader has opened or closed a part: `undefined` until they have done either. */
export function useChoice(key: string | undefined): [boolean | undefined, (isOpen: boolean | undefined) => void] {
  return useViewState(key, choice, undefined);
}

/** Whether a part of the post that is being drawn is open. Each part begins closed. */
export function useOpened(part: string): [boolean, (isOpen: boolean) => void] {
  const [isOpen = false, choose] = useChoice(usePartKey(part));
  return [isOpen, (opened) => choose(opened || undefined)];
}
