import { hash } from 'node:crypto';
import { MOST_DICE, takeMarkers } from '#shared/posting/options';

// Dice and fortunes are derived from a post's cid, so all readers get the same results and the poster cannot pick them.

/** 5chan's fortunes. A hash picks one by its index, so their order must not change. */
const FORTUNES = [
  'Bad Luck',
  'Average Luck',
  'Good Luck',
  'Excellent Luck',
  'Reply hazy, try again',
  'Godly Luck',
  'Very Bad Luck',
  'Outlook good',
  'Better not tell you now',
  'You will meet a dark handsome stranger',
  'ｷﾀ━━━━━━(ﾟ∀ﾟ)━━━━━━ !!!!',
  '（　´_ゝ`）ﾌｰﾝ',
  'Good news will come to you by mail',
];
/** Posts from before this Unix time hold their dice or fortune as text, in one of the forms below. */
const DERIVED_SINCE = 1_793_750_400;
const OLD_DICE = /^<b>(Rolled [\d, +=-]{1,400} \(\d+d\d+(?: ?[+-] ?\d+)?\))<br><br><\/b>/;
const OLD_FORTUNE =
  /\[fortune color=#[\da-f]{6}\]([^[]{1,200})\[\/fortune\]$|<span class="fortune"[^>]{0,100}>(?:<br>){0,2}(?:<b>)?([^<]{1,200})(?:<\/b>)?<\/span>$/i;

function draw(seed: string, below: number): number {
  return Number(BigInt(`0x${hash('sha256', seed)}`) % BigInt(below));
}

function roll(cid: string, dice: string): string {
  const [count = 0, sides = 1, modifier = 0] = dice.split(/d|(?=[+-])/).map(Number);
  const faces = Array.from(
    { length: Math.min(count, MOST_DICE) },
    (_, index) => draw(`dice:${cid}:${index}`, sides) + 1,
  );
  const added = modifier === 0 ? '' : ` ${modifier < 0 ? '-' : '+'} ${Math.abs(modifier)}`;
  const total = faces.length > 1 || added ? ` = ${faces.reduce((sum, face) => sum + face, modifier)}` : '';
  return `Rolled ${faces.join(', ')}${added}${total} (${faces.length}d${sides}${added})`;
}

const fortuneOf = (words: string): string => `Your fortune: ${words.replace(/^Your fortune: /, '')}`;

/**
 * Removes the dice and fortune markers from a post's text, and returns their results. An edited post gets no results,
 * or its author could roll again.
 */
export function takeRolls(
  content: string,
  cid: string,
  timestamp: number,
  isEdited: boolean,
): { text: string; rolls: string[] } {
  const { text, dice, fortune } = takeMarkers(content);
  if (isEdited) return { text, rolls: [] };
  const rolls = [
    ...(dice ? [roll(cid, dice)] : []),
    ...(fortune ? [fortuneOf(FORTUNES[draw(`fortune:${cid}`, FORTUNES.length)] ?? '')] : []),
  ];
  if (timestamp >= DERIVED_SINCE) return { text, rolls };
  const [, oldDice] = OLD_DICE.exec(text) ?? [];
  const [, bracketed, oldFortune = bracketed] = OLD_FORTUNE.exec(text) ?? [];
  return {
    text: text.replace(OLD_DICE, '').replace(OLD_FORTUNE, ''),
    rolls: [...rolls, ...(oldDice ? [oldDice] : []), ...(oldFortune ? [fortuneOf(oldFortune)] : [])],
  };
}
