import { createContext, Script, type Context } from 'node:vm';
import type { Enrich } from '#shared/markup/html/render-html';
import { withEarlierFormulas } from '#shared/markup/rich/earlier-formulas';
import { OVER_BUDGET, RICH_LIMITS, RichBudget, TOO_SLOW, type RichResult } from '#shared/markup/rich/jobs';
import { flatten, type Token } from '#shared/model/tokens';

const CALL_WORK = new Script('work()');
let context: Context | undefined;

/** A script's time limit is the one way to interrupt synchronous code on the same thread. */
function inTime(work: () => RichResult): RichResult {
  try {
    return CALL_WORK.runInContext(Object.assign((context ??= createContext()), { work }), {
      timeout: RICH_LIMITS.milliseconds,
    }) as RichResult;
  } catch {
    return TOO_SLOW;
  }
}

/** Colours and typesets one post within its budget, loading only the libraries that it needs. */
export async function loadEnrich(tokens: readonly Token[], output: 'htmlAndMathml' | 'mathml'): Promise<Enrich> {
  const all = flatten(tokens);
  const blocks = all.filter((token) => token.type === 'code').filter(({ inline }) => !inline);
  const code = blocks.length > 0 ? await import('#shared/markup/rich/highlight') : undefined;
  const math = all.some(({ type }) => type === 'math') ? await import('#shared/markup/rich/typeset') : undefined;
  for (const block of blocks) await code?.loadLanguage(block);

  const formulas = withEarlierFormulas(tokens);
  const budget = new RichBudget();
  return (token) => {
    if (budget.isSpent) return OVER_BUDGET;
    const draw =
      token.type === 'code'
        ? code && (() => code.highlight(token))
        : math && (() => math.typeset(formulas.get(token) ?? token, output));
    if (!draw) return undefined;
    const began = performance.now();
    const result = inTime(draw);
    budget.charge(result, performance.now() - began);
    return result;
  };
}
