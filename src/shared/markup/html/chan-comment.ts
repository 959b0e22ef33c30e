import type { Token } from '../../model/tokens';
import { element, escapeHtml } from './escape';

function writeToken(token: Token): string {
  switch (token.type) {
    case 'break':
      return '<br>';
    case 'greentext':
      return element('span', { class: 'quote' }, chanComment(token.children));
    case 'spoiler':
      return element('s', {}, chanComment(token.children));
    case 'heading':
    case 'style':
      return chanComment(token.children);
    case 'code':
      return element('pre', { class: 'prettyprint' }, lines(token.text));
    case 'math':
      return token.display ? `[eqn]${lines(token.text)}[/eqn]` : `[math]${lines(token.text)}[/math]`;
    case 'quote':
      return token.board
        ? lines(token.text)
        : element('a', { href: `#p${token.number}`, class: 'quotelink' }, lines(token.text));
    case 'link':
      return lines(token.text === token.href ? token.href : `${token.text} (${token.href})`);
    case 'text':
    case 'board':
      return lines(token.text);
    default:
      return token satisfies never;
  }
}

function lines(text: string): string {
  return escapeHtml(text).replaceAll('\n', '<br>');
}

/** A post as 4chan's API has it in `com`. */
export function chanComment(tokens: readonly Token[]): string {
  return tokens.map(writeToken).join('');
}
