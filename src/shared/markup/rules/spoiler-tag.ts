import type { Rule } from '../rule';
import type { Holder } from '../token-builder';

const TAG = /\[(\/?)spoiler\]/iy;
const SPOILER: Holder = { closer: /\[\/spoiler\]/gi, firm: true, wrap: (children) => ({ type: 'spoiler', children }) };

/** As on 5chan, spoilers do not nest: the first end tag that is not in code or a formula closes. */
export const spoilerTag: Rule = {
  starts: ['['],
  read(source, at, builder) {
    const match = source.match(TAG, at);
    if (!match) return undefined;
    const end = at + match[0].length;
    if (match[1]) return builder.close(SPOILER.closer, at, end);
    return builder.openAt(at).includes(SPOILER) ? undefined : builder.open(SPOILER, at, end);
  },
};
