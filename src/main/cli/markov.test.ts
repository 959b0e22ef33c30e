import { expect, it } from 'vitest';
import { LIMITS } from '#shared/model/limits';
import { MarkovChain, seededPicker } from './markov';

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
