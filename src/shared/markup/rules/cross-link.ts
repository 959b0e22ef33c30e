import type { Rule } from '../rule';
import type { Token } from '../../model/tokens';

const KEY = /12D3KooW[a-zA-Z\d]{44}(?![a-zA-Z\d])/;
const NAME = /[a-zA-Z\d][\w-]{0,62}(?:\.[\w-]{1,63}){1,8}/;
/** Unlike a key or a name, a code needs its closing slash. */
const CODE = /[a-zA-Z\d]{1,10}(?=\/)/;
const CROSS_LINK = new RegExp(`>>>/(${KEY.source}|${NAME.source}|${CODE.source})(?:/([\\w-]*))?`, 'y');

function toToken(text: string, board: string, rest: string): Token {
  if (rest === '') return { type: 'board', text, board };
  if (/^\d{1,15}$/.test(rest)) return { type: 'quote', text, number: Number(rest), board };
  if (/^[a-zA-Z\d]{46}$/.test(rest)) return { type: 'board', text, board, thread: rest };
  return { type: 'board', text, board, search: rest };
}

/** `>>>/g/`, and after it a post's number, a thread's id, or a word to search the catalog for. */
export const crossLink: Rule = {
  starts: ['>'],
  read(source, at, builder) {
    const match = source.match(CROSS_LINK, at);
    if (!match) return undefined;
    const [text, board = '', rest = ''] = match;
    return builder.add(toToken(text, board, rest), at, at + text.length);
  },
};
