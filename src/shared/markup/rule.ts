import type { Source } from './source';
import type { TokenBuilder } from './token-builder';

/** Parses one markup construct. */
export interface Rule {
  /** The strings that the construct can begin with, in lower case. The parser skips to these. */
  starts: readonly string[];
  /**
   * Returns the position at which parsing continues, or `undefined` to decline. Text skipped without a token stays
   * text.
   */
  read(source: Source, at: number, builder: TokenBuilder): number | undefined;
}

/** The leftmost construct wins. Of those that begin at the same place, the first in the list does. */
export type Dialect = readonly Rule[];
