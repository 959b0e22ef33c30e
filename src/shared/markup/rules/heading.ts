import type { Rule } from '../rule';
import type { Holder } from '../token-builder';

const OPENER = /==(?<=(?:^|\n)[ \t]*==)(?!=)/y;
const CLOSER = /==[ \t]*(?![^\n])/y;
const HEADING: Holder = {
  closer: new RegExp(CLOSER, 'g'),
  oneLine: true,
  wrap: (children) => ({ type: 'heading', children }),
};

/** vichan's `==heading==`, on a line of its own, so that `a == b == c` stays as it is. */
export const heading: Rule = {
  starts: ['=='],
  read(source, at, builder) {
    if (source.match(OPENER, at)) return builder.open(HEADING, at, at + 2);
    const closer = source.match(CLOSER, at);
    return closer ? builder.close(HEADING.closer, at, at + closer[0].length) : undefined;
  },
};
