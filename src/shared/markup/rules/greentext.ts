import type { Rule } from '../rule';

const GREEN_LINE = /(?<![^\n])(?!>>\d|>>>\/)>[^\n]*/y;

export const greentext: Rule = (text, start, parse) => {
  GREEN_LINE.lastIndex = start;
  if (!GREEN_LINE.test(text)) return undefined;
  const end = GREEN_LINE.lastIndex;
  const [first, ...rest] = parse(start + 1, end);
  const head = first?.type === 'text' ? [{ ...first, text: `>${first.text}` }] : [{ type: 'text', text: '>' } as const];
  const children = first && first.type !== 'text' ? [...head, first, ...rest] : [...head, ...rest];
  return { token: { type: 'greentext', children }, end };
};
