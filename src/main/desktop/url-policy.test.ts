import { expect, test } from 'vitest';
import { externalUrl, isAppPage, mayFrameRequest, mayRequest } from './url-policy';

const ORIGIN = 'http://127.0.0.1:4100';
const FOREIGN = [
  'http://127.0.0.1:41000/',
  'http://localhost:4100/',
  'https://127.0.0.1:4100/',
  'http://127.0.0.1:4100@example.test/',
  'ws://127.0.0.1:4101/',
  'file:///tmp/page.html',
  'about:blank',
  'not an address',
];

test.each(FOREIGN)('%s is neither shown nor requested', (url) => {
  expect(isAppPage(url, ORIGIN)).toBe(false);
  expect(mayRequest(url, ORIGIN)).toBe(false);
});

test('the window shows only the page, but may request anything from its origin', () => {
  expect(isAppPage(`${ORIGIN}/?token=t#/board`, ORIGIN)).toBe(true);
  expect(isAppPage(`${ORIGIN}/media/a/file`, ORIGIN)).toBe(false);
  expect(isAppPage('data:text/html,hello', ORIGIN)).toBe(false);
  for (const url of [`${ORIGIN}/media/a/file`, 'ws://127.0.0.1:4100/api/socket', `blob:${ORIGIN}/1`]) {
    expect(mayRequest(url, ORIGIN)).toBe(true);
  }
});

test('nothing is allowed before the origin is known', () => {
  expect(mayRequest(`${ORIGIN}/`, undefined)).toBe(false);
  expect(mayRequest('not an address', undefined)).toBe(false);
});

test('web links go to the browser, in their parsed form', () => {
  expect(externalUrl('HTTPS://Example.test/a b', ORIGIN)).toBe('https://example.test/a%20b');
  expect(externalUrl('http://example.test', ORIGIN)).toBe('http://example.test/');
});

test.each([
  'file:///tmp/program',
  'javascript:void 0',
  'mailto:a@example.test',
  'https://bank.test@example.test/',
  `${ORIGIN}/?token=t`,
  '--flag',
])('%s does not go to the browser', (url) => {
  expect(externalUrl(url, ORIGIN)).toBeUndefined();
});

test('a challenge page reaches the web, but neither the app nor a file', () => {
  const urls = ['https://example.test/', `${ORIGIN}/media/a`, 'ws://127.0.0.1:4100/', 'file:///a', 'http://10.0.0.1/'];
  expect(urls.filter((url) => mayFrameRequest(url, ORIGIN, ''))).toEqual(['https://example.test/']);
});

test('a frame from the web reaches nothing inside the user’s network', () => {
  const loopback = ['http://127.0.0.1:4101/', 'https://localhost/'];
  const urls = [...loopback, 'https://192.168.1.1/', 'wss://[fd00::1]/', 'https://printer.local/', 'https://router/'];
  const allowedIn = (framed: string) => urls.filter((url) => mayFrameRequest(url, ORIGIN, framed));
  for (const framed of ['https://example.test/', 'about:blank', 'blob:https://example.test/1'])
    expect(allowedIn(framed)).toEqual([]);
  // In local mode a challenge page is itself on this computer.
  for (const framed of ['', 'http://127.0.0.1:4102/']) expect(allowedIn(framed)).toEqual(loopback);
});
