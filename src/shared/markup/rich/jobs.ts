import { messageOf } from '../../model/errors';
import type { TokenOf } from '../../model/tokens';
import { readMarkup, type MarkupNode } from './markup-tree';

/** `docs/markup.md` lists these. */
export const RICH_LIMITS = {
  formulaCharacters: 5_000,
  /** The most elements in one block or formula. More would be slow to lay out. */
  elements: 6_000,
  milliseconds: 1_000,
  /** The most elements in all the blocks and formulas of a post, so that one post cannot starve other posts. */
  elementsPerPost: 20_000,
  millisecondsPerPost: 3_000,
} as const;

/** `earlier` are the formulas before it in its post that define something. */
export type FormulaJob = TokenOf<'math'> & { earlier?: readonly string[] };

/** Something to colour or typeset. */
export type RichToken = TokenOf<'code'> | FormulaJob;

/** On a `problem` the source is shown instead. */
export type RichResult = { nodes: MarkupNode[]; elements: number } | { problem: string };

export const TOO_SLOW: RichResult = { problem: 'It takes too long to draw.' };
export const OVER_BUDGET: RichResult = { problem: 'This post has too much to draw.' };

/** What one post has left to spend. */
export class RichBudget {
  #elements: number = RICH_LIMITS.elementsPerPost;
  #milliseconds: number = RICH_LIMITS.millisecondsPerPost;

  get isSpent(): boolean {
    return this.#elements <= 0 || this.#milliseconds <= 0;
  }

  charge(result: RichResult, milliseconds: number): void {
    this.#elements -= 'elements' in result ? result.elements : 0;
    this.#milliseconds -= milliseconds;
  }
}

/** Markup longer than this many characters for each allowed element is over the limit, and need not be parsed. */
const CHARACTERS_PER_ELEMENT = 200;

/** Runs a library, and turns what it writes or throws into a result. The caller must bound its time. */
export function toResult(write: () => string): RichResult {
  try {
    const markup = write();
    const tree = markup.length <= RICH_LIMITS.elements * CHARACTERS_PER_ELEMENT ? readMarkup(markup) : undefined;
    return tree && tree.elements <= RICH_LIMITS.elements ? tree : { problem: 'It is too large to draw.' };
  } catch (error) {
    return { problem: error instanceof RangeError ? 'It is too large to draw.' : messageOf(error) };
  }
}
