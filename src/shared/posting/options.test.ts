import { expect, it } from 'vitest';
import { parseOptions, withMarkers } from './options';
import { filterWords } from './word-filters';

it.each([
  ['', 'Hi', 'Hi'],
  [' SAGE ', 'Hi', 'Hi\nsage'],
  ['dice+99d6+2 fortune', 'Hi', '[dice=25d6+2]Hi[fortune]'],
  ['nonoko', '[dice=1d6][dice=1d6]Hi[fortune]', 'Hi'],
])('the options “%s” mark %s', (options, text, marked) => {
  expect(withMarkers(text, parseOptions(options))).toBe(marked);
});

it.each([
  ['noko', {}, 'not an option'],
  ['sage', {}, 'no sage'],
  ['dice+1d6 dice+1d6', {}, 'one roll'],
  ['fortune', { code: 'g' }, 'Only /b/ and /s5s/'],
])('refuses the options “%s”', (options, board, cause) => {
  expect(() => parseOptions(options, board)).toThrow(cause);
});

it('filters words literally, in any case and until nothing changes', () => {
  const rule = (from: string, to: string) => ({ from, to, fields: ['text' as const] });
  const filters = [rule('tea', 'leaf'), rule('c++', 'tea'), rule('cost', '$1')];
  expect(filterWords(filters, 'text', 'C++ cost')).toBe('leaf $1');
  expect(filterWords(filters, 'name', 'tea')).toBe('tea');
  expect(() => filterWords([rule('a', 'a'.repeat(50))], 'text', 'a')).toThrow('too long');
});
