import { hash } from 'node:crypto';
import { FIVECHAN, targetKey, type BoardRef } from '#shared/model/refs';
import type { ApiLedger } from '../../store/api-ledger';

const STEM_CHARACTERS = 16;
const SUFFIX_CHARACTERS = [4, 6, 8, 12];
/** What every client takes for a board's name. BASC-Archiver takes not even `-` or `_`. */
const PLAIN = /^[a-z\d]+$/;
/** What a path takes for a board's name. */
const ROUTABLE = /^[a-z\d_-]{1,16}$/;

export interface BoardNames {
  name: string;
  /** A second name that leads to the board. Of the two, one is always plain. */
  alias?: string;
}

/** The runs of a-z and digits in a text, with its accents removed. */
export function plainWords(text: string): string[] {
  const plain = text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return plain.match(/[a-z\d]+/g) ?? [];
}

function stemOf(text = ''): string {
  return plainWords(text.replace(/12D3KooW\w*/gi, ''))
    .join('')
    .slice(0, STEM_CHARACTERS);
}

function suffixed(stem: string, ref: BoardRef): string[] {
  const digest = hash('sha256', targetKey(ref));
  return SUFFIX_CHARACTERS.map((length) => stem + digest.slice(0, length));
}

/** A board's names in paths, given now if it has none. Anyone can choose a title, so a title always gets a suffix. */
export function boardNames(
  ledger: ApiLedger,
  ref: BoardRef,
  code: string | undefined,
  title: string | undefined,
): BoardNames {
  const own = ref.site === FIVECHAN ? code : ref.board;
  const name = ledger.nameOf(ref, () => {
    const stem = stemOf(own) || stemOf(title) || 'board';
    return [...(stem === own ? [stem] : []), ...suffixed(stem, ref)];
  });
  const alias = ledger.aliasOf(name, () => {
    // A name such as `tea_room` still leads to its board, so that the site's links work with only the host changed.
    if (PLAIN.test(name)) return own !== undefined && ROUTABLE.test(own) && !PLAIN.test(own) ? [own] : [];
    // 0.1.0 gave names such as `tea-3f2a`. They stay listed, since clients look their board up in the list by name.
    const stem = plainWords(name).join('') || 'board';
    return [stem, ...suffixed(stem, ref)];
  });
  return { name, alias };
}
