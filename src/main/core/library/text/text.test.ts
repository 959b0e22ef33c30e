import { expect, it, onTestFinished } from 'vitest';
import { LIMITS } from '#shared/model/limits';
import type { TextChoice } from '#shared/model/plain-text';
import { BOARD, madeUpPost, refOf } from '#support/unit/library';
import { TestApi } from '#support/unit/chan-api';
import { MarkovChain, seededPicker } from '../../../cli/markov';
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

function babble(text: string, order: number, seed: string) {
  const [chain, pick] = [new MarkovChain(order), seededPicker(seed)];
  chain.learn(text);
  return Array.from({ length: 40 }, () => chain.sentence(pick));
}

it('babbles the same for the same seed, joining sentences where they share words', () => {
  const text = 'Cats like warm milk. Dogs like long walks!';
  expect(babble(text, 1, 'a')).toEqual(babble(text, 1, 'a'));
  expect(babble(text, 1, 'a')).not.toEqual(babble(text, 1, 'b'));
  const learnt = ['Cats like warm milk.', 'Dogs like long walks!'];
  expect(new Set(babble(text, 1, 'a'))).toEqual(new Set([...learnt, 'Cats like long walks!', 'Dogs like warm milk.']));
  expect(new Set(babble(text, 2, 'a'))).toEqual(new Set(learnt));
});

it('ends a sentence that would go round and round', () => {
  const lengths = babble('la '.repeat(10_000), 2, 'a').map((sentence) => sentence.split(' ').length);
  expect(Math.max(...lengths)).toBe(LIMITS.babbleSentenceWords);
});
