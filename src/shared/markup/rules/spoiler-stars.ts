import type { Rule } from '../rule';
import type { Holder } from '../token-builder';

const SPOILER: Holder = {
  closer: /\*\*/g,
  oneLine: true,
  firm: true,
  wrap: (children) => ({ type: 'spoiler', children }),
};

/** vichan's `**spoiler**`. It keeps to one line, since a stray `**` would otherwise hide all up to the next. */
export const spoilerStars: Rule = {
  starts: ['**'],
  read(source, at, builder) {
    if (!source.text.startsWith('**', at)) return undefined;
    const isOpen = builder.openAt(at).includes(SPOILER);
    return isOpen ? builder.close(SPOILER.closer, at, at + 2) : builder.open(SPOILER, at, at + 2);
  },
};
