import type { IncomingMessage } from 'node:http';
import { FiveleafError } from '#shared/model/errors';
import { formatBytes } from '#shared/model/limits';

/** Room for the boundaries and headers around the file. */
const ENVELOPE_BYTES = 8 * 1024;

/** Reads a multipart body that holds one file. */
export async function readUpload(
  request: IncomingMessage,
  maxBytes: number,
): Promise<{ name: string; bytes: Uint8Array }> {
  const boundary = /^multipart\/form-data;.*\bboundary="?([^";]+)/i.exec(request.headers['content-type'] ?? '')?.[1];
  if (boundary === undefined) throw new Error('a file is required, as multipart/form-data');
  const tooLarge = (): Error => new FiveleafError('too-large', `the file is larger than ${formatBytes(maxBytes)}`);

  const chunks: Buffer[] = [];
  let size = 0;
  // The excess is read and thrown away: a client that is cut off in mid-upload never sees the reason.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= maxBytes + ENVELOPE_BYTES) chunks.push(chunk);
  }
  if (size > maxBytes + ENVELOPE_BYTES) throw tooLarge();

  const body = Buffer.concat(chunks);
  const delimiter = `\r\n--${boundary}`;
  const headersEnd = body.indexOf('\r\n\r\n');
  const end = headersEnd < 0 ? -1 : body.indexOf(delimiter, headersEnd + 4);
  const afterEnd = end + delimiter.length;
  if (end < 0 || body.toString('latin1', afterEnd, afterEnd + 2) !== '--') {
    throw new Error('the body must hold exactly one file');
  }
  const bytes = new Uint8Array(body.buffer, body.byteOffset + headersEnd + 4, end - headersEnd - 4);
  if (bytes.length > maxBytes) throw tooLarge();
  const name = /filename="([^"]*)"/.exec(body.toString('utf8', 0, headersEnd))?.[1] ?? '';
  return { name: decodeURIComponent(name), bytes };
}
