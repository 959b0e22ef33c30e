import * as fc from 'fast-check';
import { afterEach, beforeEach, expect, it } from 'vitest';
import type { Params } from '#shared/api/methods';
import { searchLibrary } from './search';
import { BOARD, madeUpPost, TestLibrary } from '#support/unit/library';

let library: TestLibrary;
beforeEach(() => void (library = new TestLibrary()));
afterEach(() => library.remove());

function save(...texts: string[]) {
  const [op, ...replies] = texts.map((text, index) => madeUpPost(index + 1, text));
  library.store.saved.add(library.read(op!, replies));
}
const search = (words: string, range: Partial<Params<'archive.search'>> = {}) =>
  searchLibrary(library.store, { words, limit: 50, ...range });
const found = (words: string, range = {}) => search(words, range).hits.map(({ post }) => post.number);

it.each([
  ['c++', [1]],
  ['C#', [2]],
  ['c', [3]],
  ['"quick brown"', [4]],
  ['“brown quick”', [5]],
  ['quick brown', [5, 4]],
  ['qui*', [5, 4]],
  ['cafe', [6]],
  ['CAFÉ'.normalize('NFD'), [6]],
  ['strasse', [6]],
  ['日本', [7]],
  ['猫', [7]],
  ['ﾗｰﾒﾝ', [7]],
  ['本日', []],
  ["don't", [8]],
  ['don’t "panic', [8]],
  ['NOT', [8]],
  ['quick OR panic', []],
  ['>>3', [3]],
  ['No. 4', [4]],
  ['"', []],
  ['', []],
])('a search for %s', (words, numbers) => {
  save(
    'I write c++ daily',
    'and C# too',
    'plain c',
    'the quick brown fox',
    'brown, quick!',
    'Café in der Straße',
    '日本語の猫とラーメン',
    "Don't panic, or not",
  );
  expect(found(words)).toEqual(numbers);
});

it('takes any text as a query', async () => {
  save('anything');
  const piece = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('"', '*', '(', ')', 'NEAR', 'AND', 'board:', '^', '-', '+', '\0', "'", ' ', '\uD800'),
  );
  await fc.assert(
    fc.property(fc.array(piece), (pieces) => found(`${pieces.join('')} nowhere`).length === 0),
    { seed: 1, numRuns: 500 },
  );
});

it('finds only what is saved, within a board and a span of time, page by page', () => {
  save('word', 'word', 'word', 'word');
  library.read(madeUpPost(9, 'word'));
  expect(found('word', { since: 1_700_000_002, until: 1_700_000_003 })).toEqual([3, 2]);
  expect(found('word', { board: BOARD })).toEqual([4, 3, 2, 1]);
  expect(found('word', { board: { ...BOARD, board: 'other' } })).toEqual([]);
  const rest = search('word', { before: search('word', { limit: 3 }).next });
  expect([rest.hits.map(({ post }) => post.number), rest.next]).toEqual([[1], undefined]);
});

it('marks the match in a snippet, and leaves spoilers covered', () => {
  save(`${'filler '.repeat(40)}the Needle is here`, 'the [spoiler]needle[/spoiler] twist');
  const [spoiled, long] = search('needle').hits.map(({ snippet }) =>
    snippet.map(({ text, matched }) => (matched ? `<${text}>` : text)).join(''),
  );
  expect(spoiled).toBe('the ▇▇▇▇ twist');
  expect(long).toMatch(/^…(filler )+the <Needle> is here$/);
});

it('forgets what is hidden or edited away', () => {
  save('first', 'secret');
  library.store.hidden.set(BOARD, 'p2', 'text', true);
  expect(found('secret')).toEqual([]);
  library.store.hidden.set(BOARD, 'p2', 'text', false);
  expect(found('secret')).toEqual([2]);
  save('first', 'edited');
  expect([found('secret'), found('edited')]).toEqual([[], [2]]);
});
