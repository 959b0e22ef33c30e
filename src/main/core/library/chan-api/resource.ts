import type { IncomingMessage, ServerResponse } from 'node:http';
import { FiveleafError } from '#shared/model/errors';
import { nowInSeconds } from '#common/async/deadlines';
import { downloadHeaders, sendFile } from '../../media/send-file';

export const JSON_TYPE = 'application/json; charset=utf-8';

/**
 * What a path leads to. Its body is made only if the client lacks it. `modified` is in Unix seconds.
 * A file with `saveAs` is sent only as a download of that name.
 */
export type Resource = { type: string; modified: number } & (
  { file: string; saveAs?: string } | { body(): Promise<string | Buffer> }
);

/** JSON in ASCII, because BASC-Archiver reads its copy back in the system's encoding. */
function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function json(modified: number, value: () => unknown): Resource {
  return { type: JSON_TYPE, modified, body: async () => asciiJson(await value()) };
}

/** Throws `not-found` for a missing value. Hidden content gets the same answer as content never saved. */
export function found<T>(value: T | undefined, what: string): T {
  if (value !== undefined) return value;
  throw new FiveleafError('not-found', `There is no such ${what}.`);
}

/** Checks If-Modified-Since. A future date must match exactly, or a client's fast clock would hide changes. */
function isFresh(header: string | undefined, modified: number): boolean {
  const since = Date.parse(header ?? '') / 1000;
  return since === modified || (since > modified && since <= nowInSeconds());
}

export async function sendResource(
  request: IncomingMessage,
  response: ServerResponse,
  resource: Resource,
): Promise<void> {
  response.setHeader('last-modified', new Date(resource.modified * 1000).toUTCString());
  if (isFresh(request.headers['if-modified-since'], resource.modified)) return void response.writeHead(304).end();
  if ('file' in resource) {
    const { file, type, saveAs } = resource;
    return sendFile(request, response, file, saveAs ? downloadHeaders(saveAs) : { 'content-type': type });
  }
  const body = await resource.body();
  response.writeHead(200, { 'content-type': resource.type, 'content-length': Buffer.byteLength(body) }).end(body);
}
