import type { Dialect, Rule } from './rule';
import { Source } from './source';
import { TokenBuilder } from './token-builder';
import type { Token } from '../model/tokens';

interface Dispatch {
  /** Finds the next place where any rule could begin. */
  anyStart: RegExp;
  rulesByCharacter: Map<string, Rule[]>;
}

const dispatches = new WeakMap<Dialect, Dispatch>();

function dispatchOf(dialect: Dialect): Dispatch {
  const known = dispatches.get(dialect);
  if (known) return known;
  const starts = [...new Set(dialect.flatMap((rule) => rule.starts))];
  const rulesByCharacter = new Map<string, Rule[]>();
  for (const character of starts.map((start) => start.charAt(0))) {
    const rules = dialect.filter((rule) => rule.starts.some((start) => start.startsWith(character)));
    rulesByCharacter.set(character, rules).set(character.toUpperCase(), rules);
  }
  const anyStart = new RegExp(starts.map((start) => start.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')).join('|'), 'gi');
  dispatches.set(dialect, { anyStart, rulesByCharacter });
  return { anyStart, rulesByCharacter };
}

/** Parses in one pass, in time linear in the text's length. It never throws. */
export function tokenize(input: string, dialect: Dialect): Token[] {
  const source = new Source(input.includes('\r') ? input.replace(/\r\n?/g, '\n') : input);
  const builder = new TokenBuilder(source);
  const { anyStart, rulesByCharacter } = dispatchOf(dialect);

  for (let found = source.match(anyStart, 0); found;) {
    let next: number | undefined;
    for (const rule of rulesByCharacter.get(found[0].charAt(0)) ?? []) {
      next = rule.read(source, found.index, builder);
      if (next !== undefined) break;
    }
    found = source.match(anyStart, next ?? found.index + 1);
  }
  return builder.finish();
}
