import { hash } from 'node:crypto';
import type { ServerResponse } from 'node:http';

interface Manner {
  /** Hangs up after so many bytes of the body. */
  cutAfter?: number;
  /** `null` leaves the ETag out. */
  etag?: null;
  /** Takes the place of the true header. */
  contentRange?: string;
}

/** Answers a GET with a file, and its `Range` and `If-Range` as RFC 9110 has it. */
export function serveRange(response: ServerResponse, file: Buffer, manner: Manner = {}): void {
  const { range = '', 'if-range': condition } = response.req.headers;
  const etag = manner.etag === null ? undefined : `"${hash('md5', file)}"`;
  const asked = condition === undefined || condition === etag ? /^bytes=(\d+)-$/.exec(range)?.[1] : undefined;
  const start = Number(asked ?? 0);
  if (start >= file.length) return void response.writeHead(416, { 'content-range': `bytes */${file.length}` }).end();
  const contentRange = manner.contentRange ?? `bytes ${start}-${file.length - 1}/${file.length}`;
  response.writeHead(asked ? 206 : 200, {
    'content-length': file.length - start,
    ...(etag && { etag }),
    ...(asked && { 'content-range': contentRange }),
  });
  const body = file.subarray(start, start + (manner.cutAfter ?? file.length));
  if (start + body.length === file.length) response.end(body);
  else response.write(body, () => response.socket?.end());
}
