import { expect, it, onTestFinished } from 'vitest';
import { whenNothingPrecedes, withPrecedence } from './precedence';

it('holds other reads back while one is wanted, but not for ever if such reads never end', async () => {
  const order: string[] = [];
  const wanted = Promise.withResolvers<void>();
  void withPrecedence(wanted.promise).then(() => order.push('wanted'));
  const other = whenNothingPrecedes().then(() => order.push('other'));
  setImmediate(() => wanted.resolve());
  await other;
  expect(order).toEqual(['wanted', 'other']);

  const stall = () => void withPrecedence(new Promise(() => undefined));
  const busyBoard = setInterval(stall, 500);
  onTestFinished(() => clearInterval(busyBoard));
  stall();
  await expect(whenNothingPrecedes()).resolves.toBeUndefined();
});
