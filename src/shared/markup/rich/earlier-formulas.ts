import { flatten, type Token } from '../../model/tokens';
import { RICH_LIMITS, type FormulaJob } from './jobs';

const DEFINES =
  /\\(?:[gex]?def|let|(?:re)?new(?:command|environment)|providecommand|Declare\w+|definecolor|label)(?![a-zA-Z])/;

/** The formulas of a post that come after a definition, each with the formulas that it may take definitions from. */
export function withEarlierFormulas(tokens: readonly Token[]): Map<Token, FormulaJob> {
  const jobs = new Map<Token, FormulaJob>();
  let earlier: string[] = [];
  let room: number = RICH_LIMITS.formulaCharacters;
  for (const token of flatten(tokens)) {
    if (token.type !== 'math') continue;
    if (earlier.length > 0) jobs.set(token, { ...token, earlier });
    if (token.text.length > room || !DEFINES.test(token.text)) continue;
    earlier = [...earlier, token.text];
    room -= token.text.length;
  }
  return jobs;
}
