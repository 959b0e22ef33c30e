import { expect, test } from 'vitest';
import { standingOf } from './standing';

test('a hosted board that runs but cannot take posts does not show as well', () => {
  const board = { site: '5chan', board: 'tea', hosting: { state: 'running', keepFiles: true } } as const;
  const problem = { code: 'internal', message: 'The disk is full.' } as const;
  expect(standingOf(board)).toEqual({ tone: 'good', label: 'Hosted here' });
  expect(standingOf({ ...board, hosting: { ...board.hosting, problem } })).toEqual({
    tone: 'bad',
    label: 'Not taking posts',
  });
});
