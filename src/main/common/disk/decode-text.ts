import { FiveleafError } from '#shared/model/errors';

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // With no byte order mark, a zero byte means UTF-16: each ASCII letter has one in UTF-16, and UTF-8 text has none.
  const zero = bytes.indexOf(0);
  if (zero < 0) return 'utf-8';
  return zero % 2 === 0 ? 'utf-16be' : 'utf-16le';
}

/** Decodes text as editors and shells save it: UTF-8 or UTF-16, with or without a byte order mark, any line ends. */
export function decodeText(bytes: Uint8Array): string {
  try {
    const text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
    if (!text.includes('\0')) return text.replace(/\r\n?/g, '\n');
  } catch {
    // The error is thrown below. Legacy code pages cannot be told apart, and a wrong guess would garble a post.
  }
  throw new FiveleafError('bad-input', 'The text is neither UTF-8 nor UTF-16. Save it as UTF-8.');
}
