import { FiveleafError } from '../model/errors';

// The options field. It is published only as markers in the post's text, which readers turn into results.

export interface PostOptions {
  sage: boolean;
  /** Go back to the board after posting. */
  nonoko: boolean;
  fortune: boolean;
  /** The dice to roll, such as `2d6+1`. */
  dice?: string;
}

/** The fields of a board that decide which options it has. */
export interface OptionsBoard {
  code?: string;
  hasSage?: boolean;
}

export const MOST_DICE = 25;
const DICE = /^dice\+([1-9]\d{0,5})d([1-9]\d{0,8})([+-]\d{1,9})?$/;
/** Other clients show a result only on these boards. A board outside the directory can have either option. */
const HOMES = { fortune: ['b', 's5s'], dice: ['qst', 'tg'] };

function refuse(message: string): never {
  throw new FiveleafError('refused', message);
}

export function parseOptions(typed: string = '', { code, hasSage }: OptionsBoard = { hasSage: true }): PostOptions {
  const options: PostOptions = { sage: false, nonoko: false, fortune: false };
  for (const word of typed.toLowerCase().split(/\s+/).filter(Boolean)) {
    const [, count, sides, modifier = ''] = DICE.exec(word) ?? [];
    if (count && options.dice) refuse('A post has one roll of dice.');
    if (count) options.dice = `${Math.min(Number(count), MOST_DICE)}d${sides}${modifier}`;
    else if (word === 'sage' || word === 'nonoko' || word === 'fortune') options[word] = true;
    else if (word === 'nonokosage') options.sage = options.nonoko = true;
    else
      refuse(
        `“${Array.from(word).slice(0, 40).join('')}” is not an option. They are sage, nonoko, fortune and dice+2d6.`,
      );
  }
  if (options.sage && !hasSage) refuse('This board has no sage: every reply bumps its thread.');
  for (const name of ['fortune', 'dice'] as const) {
    if (options[name] && code !== undefined && !HOMES[name].includes(code))
      refuse(`Only /${HOMES[name].join('/ and /')}/ have ${name}.`);
  }
  return options;
}

/** A text without the markers at its two ends, and what those were. */
export function takeMarkers(content: string): { text: string; dice?: string; fortune: boolean } {
  const [marker = '', dice] = /^\[dice=([1-9]\d?d[1-9]\d{0,8}(?:[+-]\d{1,9})?)\]\n?/.exec(content) ?? [];
  const rest = content.slice(marker.length);
  const fortune = rest.endsWith('[fortune]');
  return { text: fortune ? rest.slice(0, -'[fortune]'.length).trimEnd() : rest, dice, fortune };
}

export function withoutSage(content: string): string {
  return content.replace(/(?:^|\n)sage$/, '');
}

/** Adds the options' markers to the text. Typed markers are removed first, so that only the options field sets any. */
export function withMarkers(typed: string, { dice, fortune, sage }: PostOptions): string {
  let text = typed;
  for (let before = ''; before !== text;) [before, text] = [text, takeMarkers(text).text];
  const rolled = `${dice ? `[dice=${dice}]` : ''}${text}${fortune ? '[fortune]' : ''}`;
  return sage ? `${rolled}${rolled && '\n'}sage` : rolled;
}
