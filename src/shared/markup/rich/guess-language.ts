import { LANGUAGE_SIGNS } from './language-signs';

// highlight.js can detect a language, but it counts keywords, and `in`, `is` and `not` make most English a program.

/** Only this much is looked at, which also bounds the time that the patterns can take. */
const SAMPLE = { lines: 80, lineCharacters: 200 };
const COMMENT = /^(?:\/\/|\/\*|\*(?:\s|\/|$)|#(?:\s|$)|--\s|<!--)/;
/** A line that could be in many languages: a statement, an assignment, a call, a bracket or an item of a list. */
const ANY_CODE =
  /[{}([]$|[)\]\w"'+-];$(?<=[=(_.:].*|^\w+(?: \S+)?;)|^[\w$.[\]"']+ ?[-+*/|:]?= ?\S|^[\w$.:]+\(.*[),:]$|^[)\]}]|^(?:end|done|else:?|pass|break|continue|;;)$|^return\b(?! \w+ \w+ \w)|^\S+,$|^["'].*["'],?$|^<\/?\w.*>$/;
/** The share of a block's lines, other than comments, that must look like code. */
const LEAST_CODE = 0.4;
/** A language must have this many times as many signs as any other. */
const LEAST_LEAD = 1.5;

/** The language of a block of code, if its lines leave little doubt. */
export function guessLanguage(text: string): string | undefined {
  const lines = text
    .split('\n', SAMPLE.lines)
    .map((line) => line.trim().slice(0, SAMPLE.lineCharacters))
    .filter((line) => line !== '' && !COMMENT.test(line));
  const signs = Object.entries(LANGUAGE_SIGNS)
    .map(([language, patterns]) => ({
      language,
      found: lines.filter((line) => patterns.some((pattern) => pattern.test(line))),
    }))
    .filter(({ found }) => found.length > 0);
  // A patch holds lines of another language, and so do an object in a program and a script in a page.
  if (signs.some(({ language }) => language === 'diff')) return 'diff';
  const rivals = signs.length > 1 ? signs.filter(({ language }) => language !== 'json') : signs;
  const [best, second] = rivals.toSorted((a, b) => b.found.length - a.found.length);
  if (!best || best.found.length < LEAST_LEAD * (second?.found.length ?? 0)) return undefined;
  const code = lines.filter((line) => best.found.includes(line) || ANY_CODE.test(line));
  return code.length >= LEAST_CODE * lines.length ? best.language : undefined;
}
