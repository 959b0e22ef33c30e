import type { Rule } from '../rule';

// `$$` is also the shell's process id, a Makefile's variable and a way to write "expensive". A single `$` is never
// math.
const OPENER = /(?<![\w$\\./="'{-])\$\$(?![$;,.!?)"'/])/y;
const ANY_PAIR = /\$\$/g;
const CLOSER = /\$\$(?![\w${(])/y;
const SIGN_OF_TEX = /[\\^=+{]| [-<>*/] /;

/** Whether the text between two `$$` is more likely part of a sentence or a script, as in `is it $$ or $$?`. */
function isProse(text: string, opensLine: boolean, closesLine: boolean): boolean {
  if (text.trim() === '' || /\[spoiler\]/i.test(text)) return true;
  if (opensLine && closesLine) return false;
  if (text.includes('\n\n') || (text !== text.trim() && !text.includes('\\') && /(?<!\{)\b[a-z]{3}/.test(text)))
    return true;
  if (/["/=]$/.test(text) || (!opensLine && text.startsWith('\n') && !text.endsWith('\n'))) return true;
  const hasOnlyVariables = /\p{L}/u.test(text) && !/\p{L}{2}/u.test(text);
  return /\s/.test(text) && !SIGN_OF_TEX.test(text) && !hasOnlyVariables;
}

export const dollarMath: Rule = {
  starts: ['$$'],
  read(source, at, builder) {
    if (!source.match(OPENER, at)) return undefined;
    const end = source.find(ANY_PAIR, at + 2);
    if (end >= builder.limitAt(at) || !source.match(CLOSER, end)) return undefined;
    const text = source.text.slice(at + 2, end);
    if (isProse(text, source.startsLine(at), source.lineEnd(end) === end + 2)) return undefined;
    return builder.add({ type: 'math', text, display: true }, at, end + 2);
  },
};
