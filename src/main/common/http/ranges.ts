import type { IncomingHttpHeaders } from 'node:http';
import type { Part, Version } from './part';

/** So many bytes are asked for again and compared, since a host may give no validator or take no notice of it. */
const OVERLAP_BYTES = 1024;

/** A request for the rest of a file. The answer has to begin with `overlap`, which is what the part has from `start`. */
export interface RangeRequest {
  start: number;
  overlap: Uint8Array;
  headers: Record<string, string>;
}

export async function rangeAfter(part: Part): Promise<RangeRequest | undefined> {
  const start = part.size - OVERLAP_BYTES;
  if (start <= 0) return undefined;
  const { validator } = part.version;
  return {
    start,
    overlap: Uint8Array.from((await part.read()).subarray(start)),
    headers: { range: `bytes=${start}-`, ...(validator && { 'if-range': validator }) },
  };
}

/** A weak ETag allows other bytes, so `If-Range` must not carry one. */
function validatorOf({ etag, 'last-modified': date }: IncomingHttpHeaders): string | undefined {
  return etag?.startsWith('"') ? etag : date;
}

export function versionOf(headers: IncomingHttpHeaders): Version {
  const length = headers['content-length'];
  return { validator: validatorOf(headers), total: length === undefined ? undefined : Number(length) };
}

/** The file's size by a 206 answer, or `undefined` unless the answer is the asked range of the same version. */
export function totalOfRange(headers: IncomingHttpHeaders, start: number, known: Version): number | undefined {
  const [, first, last, size] = /^bytes (\d+)-(\d+)\/(\d+|\*)$/i.exec(headers['content-range'] ?? '') ?? [];
  const total = size === '*' ? known.total : Number(size);
  const validator = validatorOf(headers);
  const isSame = (!validator || !known.validator || validator === known.validator) && (known.total ?? total) === total;
  return isSame && Number(first) === start && Number(last) < (total ?? 0) ? total : undefined;
}

/** Whether the end of a body can be told from a broken connection. */
export function isFramed(headers: IncomingHttpHeaders): boolean {
  return headers['content-length'] !== undefined || /chunked/i.test(headers['transfer-encoding'] ?? '');
}
