import type { Rule } from '../rule';

/** Clients that write Markdown keep a line empty with `&nbsp;`. */
const BLANK_LINE = /(?:[ \t]*|&nbsp;)\n/y;

/** A run of blank lines shows as one. */
export const blankLines: Rule = {
  starts: ['\n'],
  read(source, at, builder) {
    let end = at + 1;
    while (source.match(BLANK_LINE, end)) end = BLANK_LINE.lastIndex;
    if (end === at + 1) return undefined;
    builder.add({ type: 'break' }, at, at + 1);
    return builder.add({ type: 'break' }, at + 1, end);
  },
};
