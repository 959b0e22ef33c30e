import { isUtf8 } from 'node:buffer';

/** A site's own header may come before its `<meta>`. */
const HEAD_BYTES = 4_096;
const CHARSET = /charset\s{0,9}=\s{0,9}["']?([\w:.-]{1,40})/i;

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  return first === 0xef && second === 0xbb && third === 0xbf ? 'utf-8' : undefined;
}

/** Decodes a page as a browser does: by its byte order mark, else by its `Content-Type`, else by its `<meta>`. */
export function decodePage(bytes: Uint8Array, contentType: string = ''): string {
  const metas = new TextDecoder('latin1').decode(bytes.subarray(0, HEAD_BYTES)).match(/<meta\s[^<>]*/gi) ?? [];
  const labels = [markedEncoding(bytes), ...[contentType, ...metas].map((text) => CHARSET.exec(text)?.[1])];
  for (const label of labels) {
    try {
      if (label) return new TextDecoder(label).decode(bytes);
    } catch {
      // The label names no encoding, so the next one counts.
    }
  }
  return new TextDecoder(isUtf8(bytes) ? 'utf-8' : 'windows-1252').decode(bytes);
}
