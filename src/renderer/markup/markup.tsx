import { createElement, Fragment, useMemo, useRef, type ReactNode } from 'react';
import { withEarlierFormulas } from '#shared/markup/rich/earlier-formulas';
import { STYLE_TAGS } from '#shared/markup/style-elements';
import { flatten, withoutBreaksAfterBlocks, type Token, type TokenOf } from '#shared/model/tokens';
import { CodeBlock } from './code-block';
import { Formula } from './formula';
import { BoardLink, WebLink } from './links';
import { BudgetContext, useBudget } from './rich/use-rich';
import { Spoiler } from './spoiler';
import './markup.css';

interface MarkupProps {
  tokens: readonly Token[];
  /**
   * Renders a quote as a link, whose target depends on where the text is shown. Without this, a quote is only styled.
   */
  renderQuote?: (token: TokenOf<'quote'>) => ReactNode;
}

export function Markup({ tokens, renderQuote }: MarkupProps): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const budget = useBudget(tokens, ref);
  const formulas = useMemo(() => withEarlierFormulas(tokens), [tokens]);
  const spoilers = useMemo(
    () =>
      new Map(
        flatten(tokens)
          .filter(({ type }) => type === 'spoiler')
          .map((token, index) => [token, index]),
      ),
    [tokens],
  );

  function render(token: Token): ReactNode {
    switch (token.type) {
      case 'text':
        return token.text;
      case 'break':
        return <br />;
      case 'greentext':
        return <span className="greentext">{renderAll(token.children)}</span>;
      case 'spoiler':
        return <Spoiler index={spoilers.get(token) ?? 0}>{renderAll(token.children)}</Spoiler>;
      case 'heading':
        return <span className="heading">{renderAll(token.children)}</span>;
      case 'style':
        return createElement(
          STYLE_TAGS[token.style] ?? 'span',
          { className: `style-${token.style}` },
          renderAll(token.children),
        );
      case 'code':
        return token.inline ? <code dir="ltr">{token.text}</code> : <CodeBlock token={token} />;
      case 'math':
        return <Formula token={formulas.get(token) ?? token} />;
      case 'quote':
        return renderQuote?.(token) ?? <span className="quote-link">{token.text}</span>;
      case 'board':
        return <BoardLink token={token} />;
      case 'link':
        return <WebLink token={token} />;
      default:
        return token satisfies never;
    }
  }

  function renderAll(list: readonly Token[]): ReactNode {
    return withoutBreaksAfterBlocks(list).map((token, index) => <Fragment key={index}>{render(token)}</Fragment>);
  }

  return (
    <div ref={ref} className="markup">
      <BudgetContext value={budget}>{renderAll(tokens)}</BudgetContext>
    </div>
  );
}
