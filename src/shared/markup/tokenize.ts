import { FIVECHAN_DIALECT } from './dialects';
import type { Dialect, Match } from './rule';
import type { Token } from './tokens';

/** Whatever no rule takes stays text. */
export function tokenize(source: string, dialect: Dialect = FIVECHAN_DIALECT): Token[] {
  const text = source.replace(/\r\n?/g, '\n');

  function matchAt(position: number): Match | undefined {
    for (const rule of dialect) {
      const match = rule(text, position, parse);
      if (match) return match;
    }
    return undefined;
  }

  function parse(start: number, end: number): Token[] {
    const tokens: Token[] = [];
    let textStart = start;
    let position = start;
    while (position < end) {
      const match = matchAt(position);
      if (!match) {
        position++;
        continue;
      }
      if (position > textStart) tokens.push({ type: 'text', text: text.slice(textStart, position) });
      tokens.push(match.token);
      position = textStart = match.end;
    }
    if (end > textStart) tokens.push({ type: 'text', text: text.slice(textStart, end) });
    return tokens;
  }

  return parse(0, text.length);
}
