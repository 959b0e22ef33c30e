import type { Rule } from '../rule';
import type { Holder } from '../token-builder';

const RUN = /'{2,5}/y;
const BOLD: Holder = {
  closer: /'''/g,
  oneLine: true,
  wrap: (children) => ({ type: 'style', style: 'bold', children }),
};
const ITALIC: Holder = {
  closer: /''/g,
  oneLine: true,
  wrap: (children) => ({ type: 'style', style: 'italic', children }),
};

/** vichan's `'''bold'''` and `''italic''`. */
export const apostrophes: Rule = {
  starts: ["''"],
  read(source, at, builder) {
    const run = source.match(RUN, at)?.[0].length;
    if (!run) return undefined;
    const open = builder.openAt(at);
    // Five apostrophes close both bold and italic, the inner one first.
    const isItalic = run === 2 || (run === 5 && open.at(-1) === ITALIC);
    const [holder, end] = isItalic ? [ITALIC, at + 2] : [BOLD, at + 3];
    return (open.includes(holder) ? builder.close(holder.closer, at, end) : builder.open(holder, at, end)) ?? end;
  },
};
