import type { Token } from '../../model/tokens';
import { taggedMath } from '../rules/math';
import { tokenize } from '../tokenize';
import { asTyped } from './as-typed';
import { cover, type Mark, type Wrapper } from './marks';

// A site knows nothing of `[math]`, and applies its own markup inside it: the `''` of two derivatives become italics,
// and a line that starts with `>` turns green. So formulas are looked for in the text as it must have been typed.

const MATH = [taggedMath];

interface Formula {
  start: number;
  end: number;
  token: Token;
}

/** Where a mark is in the source. */
interface Place {
  mark: Mark;
  start: number;
  end: number;
  /** The index of the first formula that ends after the mark's start. */
  next: number;
  /** The formula that the mark starts in. */
  inside: Formula | undefined;
}

function wrapperOf(mark: Mark): Wrapper | undefined {
  return typeof mark === 'string' ? undefined : 'open' in mark ? mark.open : 'close' in mark ? mark.close : undefined;
}

/** A formula can hold what the site took for a link, but no other token. */
function isBarrier(mark: Mark): boolean {
  return typeof mark !== 'string' && 'token' in mark && mark.token.type !== 'link' && mark.token.type !== 'quote';
}

function typedAs(mark: Mark): string {
  if (typeof mark === 'string') return mark.replaceAll('\r', '');
  return 'token' in mark ? asTyped([mark.token]).replaceAll('\r', '') : (wrapperOf(mark)?.typed ?? '');
}

function formulasIn(source: string, undoTypography: (text: string) => string): Formula[] {
  let end = 0;
  return tokenize(source, MATH).flatMap((token) => {
    const start = end;
    end += asTyped([token]).length;
    return token.type === 'math' ? { start, end, token: { ...token, text: undoTypography(token.text) } } : [];
  });
}

function placed(marks: readonly Mark[], formulas: readonly Formula[]): Place[] {
  let [end, next] = [0, 0];
  return marks.map((mark) => {
    const start = end;
    end += typedAs(mark).length;
    while ((formulas[next]?.end ?? Infinity) <= start) next++;
    const formula = formulas[next];
    return { mark, start, end, next, inside: formula && formula.start < start ? formula : undefined };
  });
}

function restoreRun(marks: readonly Mark[], undone: Set<Wrapper>, undoTypography: (text: string) => string): Mark[] {
  const source = marks.map(typedAs).join('');
  const formulas = formulasIn(source, undoTypography);
  if (formulas.length === 0) return [...marks];
  const places = placed(marks, formulas);
  const hidden = new Set<Formula>();
  for (const { mark, inside } of places) {
    const wrapper = wrapperOf(mark);
    if (!wrapper || !inside) continue;
    const opens = typeof mark !== 'string' && 'open' in mark;
    if (!wrapper.hides) {
      if (opens || wrapper.typed) undone.add(wrapper);
    } else if (opens && wrapper.typed) undone.add(wrapper);
    else if (opens) hidden.add(inside);
  }

  return places.flatMap(({ mark, start, end, next, inside }): Mark[] => {
    const wrapper = wrapperOf(mark);
    if (wrapper && !(inside && undone.has(wrapper))) return [mark];
    if (!inside && (formulas[next]?.start ?? end) >= end) return [mark];
    // What is left of the mark is its text outside formulas, and the formulas that start in it.
    const left: Mark[] = [];
    let at = start;
    for (let formula = formulas[next]; formula && formula.start < end; formula = formulas[++next]) {
      if (formula.start >= start)
        left.push(source.slice(at, formula.start), {
          token: hidden.has(formula) ? cover([formula.token]) : formula.token,
        });
      at = formula.end;
    }
    return [...left, source.slice(at, end)];
  });
}

/** Puts a token in place of each formula. A spoiler that starts inside a formula covers all of it. */
export function restoreFormulas(marks: readonly Mark[], undoTypography: (text: string) => string): Mark[] {
  const runs: Mark[][] = [[]];
  for (const mark of marks) {
    if (isBarrier(mark)) runs.push([mark], []);
    else runs.at(-1)?.push(mark);
  }
  /** The wrappers that the site made from part of a formula. */
  const undone = new Set<Wrapper>();
  return runs
    .flatMap((run) => (run.some(isBarrier) ? run : restoreRun(run, undone, undoTypography)))
    .map((mark) => {
      const wrapper = wrapperOf(mark);
      return wrapper && undone.has(wrapper) ? (wrapper.typed ?? '') : mark;
    });
}
