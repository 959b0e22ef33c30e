import { FiveleafError } from '../model/errors';
import { FIVECHAN, type BoardRef } from '../model/refs';

const NOT_BASE58 = /[^1-9A-HJ-NP-Za-km-z]/u;

interface IdShape {
  noun: string;
  prefix: string;
  length: number;
}

function checkId(text: string, { noun, prefix, length }: IdShape): string {
  const stray = NOT_BASE58.exec(text)?.[0];
  let fault: string | undefined;
  if (!text.startsWith(prefix)) fault = `it should start with ${prefix}`;
  else if (stray) fault = `it cannot contain “${stray}”`;
  else if (text.length !== length) fault = `it has ${text.length} characters instead of ${length}`;
  if (fault) throw new FiveleafError('bad-input', `“${abridge(text)}” is not a ${noun}: ${fault}.`);
  return text;
}

function abridge(text: string): string {
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

/** Returns the key, or throws an error that says what is wrong with it. */
export function checkBoardKey(text: string): string {
  return checkId(text, { noun: 'board address', prefix: '12D3KooW', length: 52 });
}

export function isBoardKey(text: string): boolean {
  return /^12D3KooW[1-9A-HJ-NP-Za-km-z]{44}$/.test(text);
}

export function isBoardName(text: string): boolean {
  return text.length <= 200 && /^[\w-]+(\.[\w-]+)*\.(bso|eth)$/i.test(text);
}

export function isBoardCode(text: string): boolean {
  return /^[a-z\d]{1,10}$/i.test(text) && !text.startsWith('12D3KooW');
}

/** Whether the text is a board's name or directory code, which has to be resolved before the board can be read. */
export function isAlias(text: string): boolean {
  return isBoardName(text) || isBoardCode(text);
}

/** The canonical spelling of a name or a code. `x.bso` and `x.eth` are the same name. */
export function normalAlias(text: string): string {
  return text.toLowerCase().replace(/\.eth$/, '.bso');
}

export function checkPostId(text: string): string {
  return checkId(text, { noun: 'post id', prefix: 'Qm', length: 46 });
}

/** Enough of a key to recognise it by. Every key starts with the same eight characters. */
function shortKey(key: string): string {
  return key.slice(8, 20);
}

/** Whether the board is given by a name or a code, which has to be resolved first. */
export function hasAlias({ site, board }: BoardRef): boolean {
  return site === FIVECHAN && isAlias(board);
}

/** The name to show for a board whose title is not known. */
export function plainBoardName({ site, board }: BoardRef): string {
  return site === FIVECHAN ? `Board ${shortKey(board)}` : `/${board}/ on ${site}`;
}
