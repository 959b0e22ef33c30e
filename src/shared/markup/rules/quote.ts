import type { Rule } from '../rule';

/** At most fifteen digits, so that the post number is always a safe integer. */
const QUOTE = /(?<![\w>/])>>(\d{1,15})(?![\d/])/y;

export const quote: Rule = {
  starts: ['>'],
  read(source, at, builder) {
    const match = source.match(QUOTE, at);
    if (!match) return undefined;
    return builder.add({ type: 'quote', text: match[0], number: Number(match[1]) }, at, QUOTE.lastIndex);
  },
};
