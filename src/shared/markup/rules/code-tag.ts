import type { Rule } from '../rule';

const OPENER = /\[code(?:(?: {1,9}lang)?=["']?([\w+#.-]{1,30})["']?)?\]/iy;
const CLOSER = /\[\/code\]/gi;

/**
 * `[code]`, `[code=lang]` and `[code lang=lang]`. The newlines that put the tags on lines of their own are not code.
 */
export const codeTag: Rule = {
  starts: ['['],
  read(source, at, builder) {
    const opener = source.match(OPENER, at);
    if (!opener) return undefined;
    const start = at + opener[0].length;
    const end = source.find(CLOSER, start);
    if (end >= builder.limitAt(at)) return undefined;
    const text = source.text.slice(start, end).replace(/^\n/, '').replace(/\n$/, '');
    if (text === '') return undefined;
    const language = opener[1]?.toLowerCase();
    return builder.add({ type: 'code', text, ...(language && { language }) }, at, end + '[/code]'.length);
  },
};
