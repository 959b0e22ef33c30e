import { expect, it } from 'vitest';
import { decodeText } from './decode-text';

const text = 'Café\n五葉 🍀';
const windows = text.replace('\n', '\r\n');
const utf16 = (value: string) => Buffer.from(value, 'utf16le');

it.each([
  ['UTF-8', Buffer.from(text)],
  ['UTF-8 with a mark and CRLF', Buffer.from(`\uFEFF${windows}`)],
  ['UTF-16 LE', utf16(`\uFEFF${windows}`)],
  ['UTF-16 BE', utf16(`\uFEFF${windows}`).swap16()],
  ['UTF-16 LE with no mark', utf16(text)],
  ['UTF-16 BE with no mark', utf16(text).swap16()],
])('reads %s', (_, bytes) => {
  expect(decodeText(bytes)).toBe(text);
});

it('refuses to guess at an old code page', () => {
  expect(() => decodeText(Buffer.from('Café', 'latin1'))).toThrow('Save it as UTF-8');
});
