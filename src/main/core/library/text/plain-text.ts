import { tokensWithCrossposts } from '#shared/markup/crossposts';
import type { Token } from '#shared/model/tokens';
import type { TextChoice } from '#shared/model/plain-text';
import type { Post } from '#shared/model/post';

/** Marks where a token was left out, until the lines are tidied. A post's own NUL characters are removed first. */
const GAP = '\0';

const own = (text: string): string => text.replaceAll(GAP, '');

function write(tokens: readonly Token[], choice: TextChoice): string {
  const writeToken = (token: Token): string => {
    if (token.type === 'break') return '\n';
    if (token.type === 'greentext' && choice.greentext === 'without') return GAP;
    if ((token.type === 'quote' || token.type === 'board') && !choice.quotes) return GAP;
    return 'children' in token ? write(token.children, choice) : own(token.text);
  };
  const isBlock = (token?: Token): boolean => token?.type === 'code' && !token.inline;
  return tokens
    .map((token, index) => {
      // A block of code has lines of its own, whether or not it was typed on them.
      const previous = tokens[index - 1];
      const touches = previous && previous.type !== 'break' && token.type !== 'break';
      return (touches && (isBlock(token) || isBlock(previous)) ? '\n' : '') + writeToken(token);
    })
    .join('');
}

function greenLines(tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token) => {
    if (token.type === 'greentext') return token;
    return 'children' in token ? greenLines(token.children) : [];
  });
}

/** Removes the gap marks from a line, and drops a line that held nothing else. */
function closeGaps(line: string): string | never[] {
  if (!line.includes(GAP)) return line;
  const pieces = line.split(GAP);
  const joined = pieces.reduce((text, piece) => text + (/^$| $/.test(text.slice(-1)) ? piece.trimStart() : piece));
  return joined.trimEnd() || [];
}

/** A post's subject and text without markup. Spoilers are uncovered. */
export function plainText(post: Post, choice: TextChoice): string {
  const tokens = tokensWithCrossposts(post);
  const parts =
    choice.greentext === 'only'
      ? greenLines(tokens).map((line) => write([line], choice))
      : [...(post.subject ? [own(post.subject)] : []), write(tokens, choice)];
  return parts.join('\n').split('\n').flatMap(closeGaps).join('\n').replace(/^\n+/, '').trimEnd();
}
