import { hash } from 'node:crypto';
import { FIVECHAN, targetKey, type BoardRef } from '#shared/model/refs';

const STEM_CHARACTERS = 16;
const SUFFIX_CHARACTERS = [4, 6, 8, 12];

function stemOf(text: string): string {
  const plain = text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return plain
    .replace(/12d3koow\w*/g, '')
    .replace(/[^a-z\d_]+/g, '-')
    .replace(/^-/, '')
    .slice(0, STEM_CHARACTERS)
    .replace(/-$/, '');
}

/** A board's possible names in paths, best first. Anyone can choose a title, so a title always gets a suffix. */
export function boardNames(ref: BoardRef, code: string | undefined, title: string | undefined): string[] {
  const own = ref.site === FIVECHAN ? code : ref.board;
  const stem = stemOf(own ?? '') || stemOf(title ?? '') || 'board';
  const digest = hash('sha256', targetKey(ref));
  return [...(stem === own ? [stem] : []), ...SUFFIX_CHARACTERS.map((length) => `${stem}-${digest.slice(0, length)}`)];
}
