import { expect, it } from 'vitest';
import { toChallenge } from './challenge-kinds';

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
