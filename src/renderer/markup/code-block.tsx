import type { ReactNode } from 'react';
import type { TokenOf } from '#shared/model/tokens';
import { Icon } from '../controls/icon';
import { useCopy } from '../controls/use-copy';
import { Drawn } from './rich/drawn';
import { useRich } from './rich/use-rich';
import './code.css';

const NUMBERED_FROM = 4;
/** A block scrolls beyond this many lines, as `code.css` has it. */
export const LINES_IN_VIEW = 24;
/** Numbering every line of a block that is nothing but newlines would be most of the work of showing it. */
const MOST_NUMBERS = 3_000;

export function CodeBlock({ token }: { token: TokenOf<'code'> }): ReactNode {
  const result = useRich(token);
  const { outcome, copy, reset } = useCopy(token.text);
  const lines = token.text.split('\n').length;
  const label = { copied: 'Copied', failed: 'The clipboard is blocked', none: 'Copy code' }[outcome ?? 'none'];
  return (
    <div className="code-block" dir="ltr">
      <div
        className="code-scroll"
        role="group"
        aria-label={`${token.language ?? ''} code`.trim()}
        tabIndex={lines > 1 ? 0 : undefined}
      >
        {lines >= NUMBERED_FROM && (
          <div className="code-numbers" aria-hidden>
            {Array.from({ length: Math.min(lines, MOST_NUMBERS) }, (_, index) => index + 1).join('\n')}
          </div>
        )}
        <pre data-language={token.language}>
          <code>{result && 'nodes' in result ? <Drawn nodes={result.nodes} /> : token.text}</code>
        </pre>
      </div>
      <button type="button" className="code-copy" aria-label={label} title={label} onClick={copy} onBlur={reset}>
        <Icon name={outcome === 'copied' ? 'check' : outcome === 'failed' ? 'warning' : 'copy'} />
      </button>
    </div>
  );
}
