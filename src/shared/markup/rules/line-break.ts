import type { Rule } from '../rule';

export const lineBreak: Rule = (text, start) =>
  text[start] === '\n' ? { token: { type: 'break' }, end: start + 1 } : undefined;
