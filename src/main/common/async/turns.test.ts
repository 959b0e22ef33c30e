import { expect, test } from 'vitest';
import { Turns } from './turns';

test('a job waits for the earlier one of its key, even one that fails, and for no other', async () => {
  const turns = new Turns();
  const started: string[] = [];
  const first = Promise.withResolvers<void>();
  const failing = turns.take('a', () => first.promise);
  const second = turns.take('a', async () => started.push('a'));
  await turns.take('b', async () => started.push('b'));
  expect(started).toEqual(['b']);

  first.reject(new Error('no'));
  await expect(failing).rejects.toThrow('no');
  await second;
  expect(started).toEqual(['b', 'a']);
});
