import { expect, it } from 'vitest';
import { parseJsonFile } from './parse-json';

const read = (bytes: Buffer): unknown => parseJsonFile(bytes, (fault) => new Error(fault));

it('reads a file as Notepad saves it', () => {
  expect(read(Buffer.from('\uFEFF{\r\n"name": "Zoé"\r\n}\r\n', 'utf16le'))).toEqual({ name: 'Zoé' });
});

it.each([
  ['nothing', ' \n', 'it is empty'],
  ['a comment', '{\n  // mine\n  "pages": 3\n}', 'it is not valid JSON at line 2 column 3'],
  ['a Markdown fence', '```json\n{}\n```', 'it is not valid JSON at line 1 column 1'],
  ['NaN', '{\n  "key": "secret",\n  "pages": NaN\n}', 'it is not valid JSON at line 3 column 12'],
  ['a trailing comma', '{\n  "pages": 3,\n}', 'it is not valid JSON at line 3 column 1'],
  ['half a value', '{\n  "pages": 3\n', 'it is not valid JSON: it ends too soon'],
  ['endless nesting', '['.repeat(100_000), 'it is not valid JSON'],
  ['an old code page', '{"name": "Zoé"}', 'it is neither UTF-8 nor UTF-16. Save it as UTF-8'],
])('names the fault in a file with %s', (_, text, fault) => {
  expect(() => read(Buffer.from(text, 'latin1'))).toThrow(new Error(fault));
});
