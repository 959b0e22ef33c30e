import type { Rule } from '../rule';

/**
 * Greentext starts with a lone `>`, or with any number of `>` and then text, but not with a quote or a link to a board.
 */
const GREEN_START = /(?!>>\d|>>>\/)(?:>(?![^\n])|>+(?=[^>\n]))/y;

export const greentext: Rule = {
  starts: ['>'],
  read(source, at, builder) {
    if (!source.startsLine(at) || !source.match(GREEN_START, at)) return undefined;
    builder.startGreenLine(at);
    return GREEN_START.lastIndex;
  },
};
