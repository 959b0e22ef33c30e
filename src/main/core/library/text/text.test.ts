import { expect, it, onTestFinished } from 'vitest';
import type { TextChoice } from '#shared/model/plain-text';
import { BOARD, madeUpPost, refOf } from '#support/unit/library';
import { TestApi } from '#support/unit/chan-api';
import { savedText } from './saved-text';

const TEXT = '>>7\n>be me >>8\n\nsee >>9 and [spoiler]<this>[/spoiler]\n[code]>not green\n  >>10[/code]\n>the end';

function newLibrary() {
  const library = new TestApi();
  onTestFinished(() => library.end());
  const texts = (greentext: TextChoice['greentext'], quotes: boolean) =>
    savedText(library.store, library.filters, refOf('p1'), { greentext, quotes }).map(({ text }) => text);
  return { library, texts };
}

it.each([
  ['with', true, ['Tea\n>>7\n>be me >>8\n\nsee >>9 and <this>\n>not green\n  >>10\n>the end', '>>1']],
  ['with', false, ['Tea\n>be me\n\nsee and <this>\n>not green\n  >>10\n>the end']],
  ['without', true, ['Tea\n>>7\n\nsee >>9 and <this>\n>not green\n  >>10', '>>1']],
  ['only', true, ['>be me >>8\n>the end']],
  ['only', false, ['>be me\n>the end']],
] as const)('gives the text %s greentext, quotes: %s', (greentext, quotes, expected) => {
  const { library, texts } = newLibrary();
  library.save(madeUpPost(1, TEXT, { subject: 'Tea' }), [madeUpPost(2, '>>1')]);
  expect(texts(greentext, quotes)).toEqual(expected);
});

it('gives nothing that is hidden, or not saved', () => {
  const { library, texts } = newLibrary();
  const replies = ['hidden', 'filtered', '>>3 answer', 'shown'].map((text, index) => madeUpPost(index + 2, text));
  const id = library.save(madeUpPost(1, 'opening'), replies);
  library.store.hidden.set(BOARD, 'p2', 'text', true);
  library.filter('word', 'filtered', { withReplies: true });
  expect(texts('with', true)).toEqual(['opening', 'shown']);
  library.store.saved.remove(id);
  expect(() => texts('with', true)).toThrow('not saved');
});
