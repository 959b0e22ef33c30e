import type { Token } from '../../model/tokens';

function write(token: Token): string {
  if (token.type === 'break') return '\n';
  if (token.type === 'spoiler') return `[spoiler]${asTyped(token.children)}[/spoiler]`;
  if (token.type === 'code')
    return token.inline
      ? `\`${token.text}\``
      : `[code${token.language ? `=${token.language}` : ''}]${token.text}[/code]`;
  if (token.type === 'math') return token.display ? `[eqn]${token.text}[/eqn]` : `[math]${token.text}[/math]`;
  return 'children' in token ? asTyped(token.children) : token.text;
}

/** What the poster must have typed, as near as the site's HTML tells. */
export function asTyped(tokens: readonly Token[]): string {
  return tokens.map(write).join('');
}
