import { expect, it } from 'vitest';
import { wrap } from './markup-edits';

it('puts the caret between empty tags', () => {
  expect(wrap('eqn', '')).toEqual({ text: '[eqn][/eqn]', caret: 5 });
});

it('hides each line apart, so that other clients hide them too', () => {
  expect(wrap('spoiler', 'a $&\n\n>b').text).toBe('[spoiler]a $&[/spoiler]\n\n>[spoiler]b[/spoiler]');
});

it('never cuts code or a formula in two', () => {
  expect(wrap('spoiler', '[code]\na\n[/code]').text).toBe('[spoiler][code]\na\n[/code][/spoiler]');
  expect(wrap('code', 'a\nb').text).toBe('[code]a\nb[/code]');
});
