import type { Cursor } from './cursor';
import type { Rewrite, Translator } from './rewrite';
import { sourceOf } from './tree';

/** The value of a channel at its brightest, in each of xcolor's models. */
const FULL = new Map(Object.entries({ rgb: 1, RGB: 255, gray: 1 }));

function inModel(model: string, value: string, { colours }: Translator): string {
  if (model === '' || model === 'named') return colours.get(value) ?? value;
  if (model === 'HTML') return `#${value}`;
  const channels = (model === 'gray' ? [value, value, value] : value.split(',')).map(
    (channel) => Number(channel) / (FULL.get(model) ?? NaN),
  );
  if (channels.length !== 3 || !channels.every((channel) => channel >= 0 && channel <= 1))
    throw new Error(`“${value}” is not a colour in the model ${model}.`);
  const hex = channels.map((channel) => Math.round(channel * 255).toString(16));
  return `#${hex.map((digits) => digits.padStart(2, '0')).join('')}`;
}

/** In a macro's body, `#` must be doubled unless it starts a parameter. KaTeX takes six digits without one. */
function forKatex(colour: string): string {
  return colour.replace(/^#(\w)(\w)(\w)$/, '$1$1$2$2$3$3').replace(/^#(?=\w{6}$)/, '');
}

/** Reads `[model]{value}`. */
function readColour(cursor: Cursor, translator: Translator): string {
  return forKatex(inModel(sourceOf(cursor.optional() ?? []).trim(), cursor.word(), translator));
}

/** `\bbox[yellow, 5px, border: 2px solid red]{…}`. The padding and the border's width are KaTeX's own. */
const bbox: Rewrite = (cursor, translator) => {
  const options = sourceOf(cursor.optional() ?? []).split(/\s*[,;]\s*/);
  const background = options.map((option) => /^\s*(#?(?!\d+[a-z]{2}\s*$)\w+)\s*$/i.exec(option)?.[1]).find(Boolean);
  const border = options.find((option) => /^\s*border\s*:/.test(option));
  const line = border
    ?.split(/[\s:]+/)
    .find((word) => /^(?!border|solid|dashed|dotted|double|thin|thick)[#a-z]/i.test(word));
  const content = translator.math(cursor.argument());
  if (!background && !line) return border ? `\\boxed{${content}}` : `{${content}}`;
  // Whoever chose the background had black text in mind, whatever the reader's theme.
  const box = `{${forKatex(background ?? 'transparent')}}{$\\displaystyle${background ? '\\color{black}' : ' '}${content}$}`;
  return border ? `\\fcolorbox{${forKatex(line ?? 'black')}}${box}` : `\\colorbox${box}`;
};

export const COLOURS: Record<string, Rewrite> = {
  // In MathJax 2, `\color{red}{x}` colours only `x`.
  '\\color'(cursor, translator) {
    const colour = readColour(cursor, translator);
    return `${cursor.isAtGroup() ? '\\textcolor' : '\\color'}{${colour}}`;
  },
  '\\textcolor': (cursor, translator) => `\\textcolor{${readColour(cursor, translator)}}`,
  '\\colorbox': (cursor, translator) =>
    `\\colorbox{${readColour(cursor, translator)}}{${translator.text(cursor.argument())}}`,
  '\\fcolorbox': (cursor, translator) =>
    `\\fcolorbox{${readColour(cursor, translator)}}{${readColour(cursor, translator)}}{${translator.text(cursor.argument())}}`,
  '\\definecolor'(cursor, translator) {
    translator.colours.set(cursor.word(), inModel(cursor.word(), cursor.word(), translator));
    return '';
  },
  '\\bbox': bbox,
};
