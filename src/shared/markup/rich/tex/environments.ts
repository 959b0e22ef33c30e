import { Cursor } from './cursor';
import { environmentCommand } from './definitions';
import type { Translator } from './rewrite';
import { sourceOf, splitAt, type Environment, type TexNode } from './tree';

/** What opens and closes each environment that KaTeX lacks. */
const STAND_INS = new Map<string, [string, string]>([
  ...standIns('multline multiline multlined lgathered rgathered', '\\begin{gathered}', '\\end{gathered}'),
  ...standIns('flalign', '\\begin{align*}', '\\end{align*}'),
  ...standIns('xalignat xxalignat', '\\begin{alignat*}', '\\end{alignat*}'),
  ...standIns('split', '\\begin{aligned}', '\\end{aligned}'),
  ...standIns('eqnarray', '\\begin{darray}{rcl}', '\\end{darray}'),
  ...standIns('displaymath math center document subequations', '{', '}'),
  ...Object.entries({ p: '()', b: '[]', v: '||' }).flatMap(([letter, [left, right]]) =>
    standIns(`${letter}smallmatrix`, `\\left${left}\\begin{smallmatrix}`, `\\end{smallmatrix}\\right${right}`),
  ),
]);
const MOST_COLUMNS = 50;

function standIns(names: string, begin: string, end: string): [string, [string, string]][] {
  return names.split(' ').map((name) => [name, [begin, end]]);
}

/** One end of an environment. */
export function environmentEdge(side: string, name: string, translator: Translator): string {
  const own = environmentCommand(side, name);
  if (translator.isDefined(own)) return `${own} `;
  return STAND_INS.get(name.replace('*', ''))?.[side === 'begin' ? 0 : 1] ?? `\\${side}{${name}}`;
}

export function columnCount(word: string): number {
  if (!/^\d+$/.test(word) || Number(word) > MOST_COLUMNS)
    throw new Error(`“${word}” is not a number of columns up to ${MOST_COLUMNS}.`);
  return Number(word);
}

/** An array's columns, without the widths and separators that KaTeX does not know. */
function columnsOf(nodes: readonly TexNode[]): string {
  const cursor = new Cursor(nodes);
  let columns = '';
  for (let node = cursor.next(); node !== undefined; node = cursor.next()) {
    if (node === '*') {
      const count = columnCount(cursor.word());
      columns += columnsOf(cursor.argument()).repeat(count);
    } else if (node === '#') columns += `#${cursor.word()}`;
    else if (typeof node === 'string') columns += /^[pmb]$/.test(node) ? 'l' : /^[lcr|:]$/.test(node) ? node : '';
    if (columns.length > 4 * MOST_COLUMNS) throw new Error('An array has too many columns.');
  }
  return columns;
}

export function rowsOf(nodes: readonly TexNode[]): TexNode[][][] {
  return splitAt(nodes, '\\\\', '\\cr').map((row) => splitAt(row, '&'));
}

/** Pairs of columns with no gap between them can hold `a &=& b`, and unlike an array can have a tag on each row. */
function eqnarray(body: readonly TexNode[], translator: Translator): string {
  const rows = rowsOf(body).map((row) => row.map((cell) => translator.math(cell)));
  const name = sourceOf(body).includes('\\tag') ? 'alignat*' : 'alignedat';
  const pairs = Math.max(2, ...rows.map((cells) => cells.length - 1));
  const lines = rows.map(([left = '', middle, ...right]) =>
    middle === undefined ? left : [`${left}&${middle}{}`, ...right].join('&&'),
  );
  return `\\begin{${name}}{${pairs}}${lines.join('\\\\')}\\end{${name}}`;
}

export function translateEnvironment({ name, body }: Environment, translator: Translator): string {
  const cursor = new Cursor(body);
  let columns = '';
  if (!translator.isDefined(environmentCommand('begin', name))) {
    if (name.startsWith('eqnarray')) return eqnarray(body, translator);
    if (name === 'numcases') return `${translator.math(cursor.argument())}${cases(cursor.rest(), translator)}`;
    // KaTeX centres these on the line, and would print the `[t]` that asks otherwise.
    if (/^(?:array|aligned|alignedat|gathered)$/.test(name) && /^\s*\[[tbc]]/.test(sourceOf(body.slice(0, 4))))
      cursor.optional();
    if (name === 'array') columns = `{${columnsOf(cursor.argument())}}`;
  }
  const content = translator.math(cursor.rest());
  return environmentEdge('begin', name, translator) + columns + content + environmentEdge('end', name, translator);
}

/** Plain TeX's `\cases`, whose second column is text. People write math there too, which a command gives away. */
export function cases(nodes: readonly TexNode[], translator: Translator): string {
  const condition = (cell: TexNode[]): string =>
    !cell.includes('$') && /[\\^_]/.test(sourceOf(cell))
      ? translator.math(cell)
      : `\\text{${translator.text(cell).trim()}}`;
  const rows = rowsOf(nodes).map(([value = [], ...rest]) => [translator.math(value), ...rest.map(condition)].join('&'));
  return `\\begin{cases}${rows.join('\\\\')}\\end{cases}`;
}
