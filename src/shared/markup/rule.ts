import type { Source } from './source';
import type { TokenBuilder } from './token-builder';

/** One construct. */
export interface Rule {
  /** What it can begin with, in lower case. The parser skips to these. */
  starts: readonly string[];
  /** Returns where parsing goes on, or `undefined` to decline. What it passes without adding a token stays text. */
  read(source: Source, at: number, builder: TokenBuilder): number | undefined;
}

/** The leftmost construct wins. Of those that begin at the same place, the first in the list does. */
export type Dialect = readonly Rule[];
