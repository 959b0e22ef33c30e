import type { Rule } from '../rule';

export const lineBreak: Rule = {
  starts: ['\n'],
  read: (_source, at, builder) => builder.add({ type: 'break' }, at, at + 1),
};
