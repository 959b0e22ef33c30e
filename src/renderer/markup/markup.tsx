import { Fragment, type ReactNode } from 'react';
import type { Token } from '#shared/markup/tokens';
import './markup.css';

export type QuoteToken = Extract<Token, { type: 'quote' }>;

interface MarkupProps {
  tokens: readonly Token[];
  /** What a quote leads to depends on where the text is shown. */
  renderQuote: (token: QuoteToken) => ReactNode;
}

export function Markup({ tokens, renderQuote }: MarkupProps): ReactNode {
  function render(token: Token): ReactNode {
    switch (token.type) {
      case 'text':
        return token.text;
      case 'break':
        return <br />;
      case 'greentext':
        return <span className="greentext">{renderAll(token.children)}</span>;
      case 'quote':
        return renderQuote(token);
      default:
        return token satisfies never;
    }
  }

  function renderAll(list: readonly Token[]): ReactNode {
    return list.map((token, index) => <Fragment key={index}>{render(token)}</Fragment>);
  }

  return renderAll(tokens);
}
