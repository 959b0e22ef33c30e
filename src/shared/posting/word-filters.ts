import type { WordFilter } from '../model/board';
import { FiveleafError } from '../model/errors';
import { LIMITS } from '../model/limits';

const MOST_PASSES = 8;

/**
 * Applies the board's word filters, as literal text and ignoring case. Repeats until nothing changes, because the board
 * refuses a post that its filters would still change.
 */
export function filterWords(
  filters: readonly WordFilter[],
  field: WordFilter['fields'][number],
  typed: string,
): string {
  const rules = filters
    .filter(({ fields }) => fields.includes(field))
    .map(({ from, to }) => ({ pattern: new RegExp(from.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'), 'gi'), to }));
  let text = typed;
  for (let [pass, before] = [0, '']; pass < MOST_PASSES && text !== before; pass++) {
    before = text;
    for (const { pattern, to } of rules) {
      let { length } = text;
      text = text.replace(pattern, (found) => {
        length += to.length - found.length;
        if (length <= LIMITS.publicationBytes) return to;
        throw new FiveleafError('too-large', 'The board’s word filters make this post too long.');
      });
    }
  }
  return text;
}
