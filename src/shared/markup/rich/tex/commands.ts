import { cases, columnCount } from './environments';
import type { Rewrite } from './rewrite';
import { joinTex, sourceOf } from './tree';

// The commands whose arguments a KaTeX macro cannot read. The others are in `macros.ts`.

/** MathML's notations, as `\enclose` names them. */
const ENCLOSURES = new Map(
  Object.entries({
    updiagonalstrike: '\\cancel',
    updiagonalarrow: '\\cancel',
    downdiagonalstrike: '\\bcancel',
    horizontalstrike: '\\strike@',
    top: '\\overline',
    bottom: '\\underline',
    radical: '\\sqrt',
    actuarial: '\\angl',
    phasorangle: '\\phase',
    longdiv: '\\longdiv@',
  }),
);
const TEXT_COMMANDS =
  'text textrm textsf texttt textnormal textbf textmd textit textup textsl textsc emph mbox hbox fbox framebox angl underbar';

const text =
  (command: string): Rewrite =>
  (cursor, translator) => {
    // `\hbox to 2cm{…}`
    if (command === '\\hbox' && cursor.take('t')) cursor.until((node) => typeof node !== 'string');
    return cursor.isAtGroup() ? `${command}{${translator.text(cursor.argument())}}` : command;
  };

/** A switch lasts to the end of its group or cell. */
const fontSwitch =
  (font: string): Rewrite =>
  (cursor, translator) =>
    `\\${font}{${translator.math(cursor.until((node) => typeof node === 'string' && /^(?:&|\\(?:\\|cr|right|over))$/.test(node)))}}`;

const shift =
  (sign: 1 | -1, write: (length: string, content: string) => string): Rewrite =>
  (cursor, translator) => {
    const length = cursor.length().trim();
    const content = cursor.take('\\hbox')
      ? `\\text{${translator.text(cursor.argument())}}`
      : translator.math(cursor.argument());
    return write(sign > 0 ? length : `-${length}`.replace('--', '').replace('-+', '-'), content);
  };
const upwards = (length: string, content: string): string => `\\raisebox{${length}}{$${content}$}`;
const rightwards = (length: string, content: string): string => `\\kern{${length}}{${content}}`;

/** `{a \overwithdelims() b}` */
const withDelimiters =
  (fraction: string): Rewrite =>
  (cursor, translator, before) => {
    const [left, right] = [cursor.word(), cursor.word()];
    const thickness = fraction === '\\above' ? `{${cursor.length()}}` : ' ';
    return `\\left${left}{${joinTex(before.splice(0))}${fraction}${thickness}${translator.math(cursor.rest())}}\\right${right}`;
  };

/** `\dv{x}`, `\dv{f}{x}` and `\dv[2]{f}{x}`, of the `physics` extension. */
const derivative =
  (sign: string): Rewrite =>
  (cursor, translator) => {
    const order = cursor.optional();
    const power = order ? `^{${sourceOf(order)}}` : '';
    const first = translator.math(cursor.argument());
    const [top, bottom] = cursor.isAtGroup() ? [first, translator.math(cursor.argument())] : ['', first];
    return `\\frac{${sign}${power} ${top}}{${sign} ${bottom}${power}}`;
  };

/** A label with no `\tag` shows its own name. */
const reference =
  (open: string, close: string): Rewrite =>
  (cursor, translator) => {
    const label = cursor.argument();
    return `\\text{${open}${translator.tags.get(sourceOf(label).trim()) ?? translator.text(label)}${close}}`;
  };

/** Drops a command and its first argument. What a second one holds is shown as it is. */
const dropped: Rewrite = (cursor) => {
  cursor.argument();
  return '';
};

export const COMMANDS: Record<string, Rewrite> = {
  ...Object.fromEntries(TEXT_COMMANDS.split(' ').map((name) => [`\\${name}`, text(`\\${name}`)])),
  '\\mit': fontSwitch('mathnormal'),
  '\\scr': fontSwitch('mathscr'),
  ...Object.fromEntries(
    'label require href class cssId style leftroot uproot pagecolor minCDarrowwidth minCDarrowheight'
      .split(' ')
      .map((name) => [`\\${name}`, dropped]),
  ),
  '\\tag': (cursor, translator) => `\\tag${cursor.take('*') ? '*' : ''}{${translator.text(cursor.argument())}}`,
  '\\ref': reference('', ''),
  '\\eqref': reference('(', ')'),
  // mhchem has a syntax of its own.
  '\\ce': (cursor) => `\\ce{${sourceOf(cursor.argument())}}`,
  '\\pu': (cursor) => `\\pu{${sourceOf(cursor.argument())}}`,
  '\\cases': (cursor, translator) => cases(cursor.argument(), translator),
  '\\raise': shift(1, upwards),
  '\\lower': shift(-1, upwards),
  '\\moveright': shift(1, rightwards),
  '\\moveleft': shift(-1, rightwards),
  '\\raisebox': (cursor, translator) => `\\raisebox{${cursor.word()}}{${translator.text(cursor.argument())}}`,
  '\\overwithdelims': withDelimiters('\\over'),
  '\\atopwithdelims': withDelimiters('\\atop'),
  '\\abovewithdelims': withDelimiters('\\above'),
  '\\root'(cursor, translator) {
    const index = translator.math(cursor.until((node) => node === '\\of'));
    cursor.next();
    return `\\sqrt[{${index}}]{${translator.math(cursor.argument())}}`;
  },
  '\\buildrel'(cursor, translator) {
    const top = translator.math(cursor.until((node) => node === '\\over'));
    cursor.next();
    return `\\stackrel{${top}}{${translator.math(cursor.argument())}}`;
  },
  '\\dv': derivative('\\mathrm{d}'),
  '\\pdv': derivative('\\partial'),
  // Only the first of the alternatives that a click would step through.
  '\\toggle'(cursor, translator) {
    const first = translator.math(cursor.argument());
    cursor.until((node) => node === '\\endtoggle');
    cursor.next();
    return `{${first}}`;
  },
  '\\cfrac'(cursor) {
    cursor.optional();
    return '\\cfrac';
  },
  '\\multicolumn'(cursor, translator) {
    const count = columnCount(cursor.word());
    cursor.argument();
    return translator.math(cursor.argument()) + '&'.repeat(Math.max(0, count - 1));
  },
  '\\enclose'(cursor, translator) {
    const commands = new Set(
      cursor
        .word()
        .split(/[\s,]+/)
        .map((notation) => ENCLOSURES.get(notation) ?? '\\boxed'),
    );
    cursor.optional();
    return [...commands].reduce((inner, command) => `${command}{${inner}}`, translator.math(cursor.argument()));
  },
  '\\unicode'(cursor) {
    while (cursor.optional());
    const word = cursor.word();
    const code = Number(word.replace(/^x/i, '0x'));
    if (!Number.isInteger(code) || code < 0x20 || code > 0x10ffff || /\p{C}/u.test(String.fromCodePoint(code)))
      throw new Error(`“${word}” is not the number of a character.`);
    return `\\text{\\char${code}}`;
  },
};
