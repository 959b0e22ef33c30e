import type { ReactNode } from 'react';
import type { FormulaJob } from '#shared/markup/rich/jobs';
import { Drawn } from './rich/drawn';
import { useRich } from './rich/use-rich';
import { noteFormula } from './selected-tokens';

/** Until it is typeset, and if it cannot be, a formula shows its source. */
export function Formula({ token }: { token: FormulaJob }): ReactNode {
  const result = useRich(token);
  return (
    <span
      className={token.display ? 'math math-display' : 'math'}
      dir="ltr"
      ref={(element) => noteFormula(element, token)}
    >
      {result && 'nodes' in result ? (
        <Drawn nodes={result.nodes} />
      ) : (
        <code
          className={result ? 'math-source math-failed' : 'math-source'}
          title={result && `Not typeset. ${result.problem}`}
        >
          {token.text}
        </code>
      )}
    </span>
  );
}
