import type { Rule } from '../rule';

const QUOTE = /(?<![\w>/])>>(\d{1,15})(?![\d/])/y;

export const quote: Rule = (text, start) => {
  QUOTE.lastIndex = start;
  const match = QUOTE.exec(text);
  if (!match) return undefined;
  return { token: { type: 'quote', text: match[0], number: Number(match[1]) }, end: QUOTE.lastIndex };
};
