import { expect, it } from 'vitest';
import { toChallenge } from './challenge-kinds';
import { expectsKeyed } from './patched/keyed-challenges';

it.each([
  ['public', 'https://check.example.org/{userAddress}', 'https://check.example.org/me'],
  ['local', 'http://127.0.0.1:9/', 'http://127.0.0.1:9/'],
] as const)('on %s shows the page %s', (network, challenge, url) => {
  expect(toChallenge({ type: 'url/iframe', challenge }, { network, address: 'me' })).toEqual({ kind: 'page', url });
});

it.each([
  ['local', 'https://check.example.org/', 'local mode'],
  ['public', 'javascript:alert(1)', 'not a plain web address'],
  ['public', 'https://a.example.org@b.example.org/', 'not a plain web address'],
  ...['http://example.org', 'https://2130706433', 'https://[::1]', 'https://router.lan', 'https://localhost.'].map(
    (url) => ['public', url, 'not a public https site'] as const,
  ),
] as const)('on %s refuses the page %s', (network, challenge, cause) => {
  expect(toChallenge({ type: 'url/iframe', challenge }, { network, address: 'me' })).toContain(cause);
});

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
