import katex from 'katex';
import 'katex/contrib/mhchem';
import { RICH_LIMITS, toResult, type FormulaJob, type RichResult } from './jobs';
import { MACROS } from './tex/macros';
import { translate } from './tex/translate';

const DEFINES_MACROS = /\\(?:[gex]?def|(?:future)?let|(?:re)?newcommand|providecommand)(?![a-zA-Z])/;
/**
 * KaTeX's own symbols count as expansions. A formula that defines macros gets fewer, since each can multiply its size.
 */
const EXPANSIONS = { builtIn: 1_000, withOwn: 200 };
const LARGEST_EM = 20;
/** Some commands, such as `\arraystretch`, escape KaTeX's `maxSize`. No real formula has a length of 100 em. */
const HUGE_LENGTH = /style="[^"]*:-?\d{3,}[\d.]*em/;
/** KaTeX allows these commands only in display mode. MathJax, which other clients use, allows them inline too. */
const NEEDS_DISPLAY = /\\(?:begin\{(?:align|alignat|equation|gather|CD)\*?\}|tag\b)/;

/** `mathml` needs no style sheet and no fonts. Nothing that one post defines reaches another. */
export function typeset({ text, display, earlier }: FormulaJob, output: 'htmlAndMathml' | 'mathml'): RichResult {
  if (text.length > RICH_LIMITS.formulaCharacters) {
    return { problem: `A formula has at most ${RICH_LIMITS.formulaCharacters.toLocaleString('en')} characters.` };
  }
  const result = toResult(() => {
    const tex = translate(text, earlier);
    const markup = katex.renderToString(tex, {
      displayMode: display || NEEDS_DISPLAY.test(tex),
      output,
      trust: false,
      strict: 'ignore',
      maxSize: LARGEST_EM,
      maxExpand: DEFINES_MACROS.test(tex) ? EXPANSIONS.withOwn : EXPANSIONS.builtIn,
      // KaTeX writes a formula's definitions into this object.
      macros: { ...MACROS },
    });
    if (HUGE_LENGTH.test(markup)) throw new Error('It is too large to draw.');
    return markup;
  });
  return 'problem' in result
    ? { problem: result.problem.replace(/^KaTeX parse error: | at (?:position|end of input).*$/gs, '') }
    : result;
}
