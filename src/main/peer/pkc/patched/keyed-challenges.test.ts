import { expect, it } from 'vitest';
import { expectsKeyed } from './keyed-challenges';

it.each([
  ['/pkc-js:0.0.151/', false],
  ['/pkc-js:0.0.152/', true],
  ['/pkc-js:0.1.0/', true],
  ['/5chan:0.10.9/', false],
  ['/5chan:0.11.0/', true],
  [undefined, true],
])('%s expects keyed challenges: %s', (userAgent, keyed) => {
  expect(expectsKeyed(userAgent)).toBe(keyed);
});
