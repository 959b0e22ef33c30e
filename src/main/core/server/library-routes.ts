import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { FiveleafError } from '#shared/model/errors';
import { formatBytes, LIMITS } from '#shared/model/limits';
import { explainingDisk } from '../library/disk';
import type { Library } from '../library/library';
import type { MediaFiles } from '../media/media-files';
import type { ExportTickets } from './export-tickets';
import { announcedBytes, sendJson } from './routes';

export interface ImportRouteParts {
  library: Library;
  files: MediaFiles;
}

export async function serveExport(
  response: ServerResponse,
  exportTickets: ExportTickets,
  route: string,
): Promise<void> {
  const { name, send } = exportTickets.take(route);
  const encoded = encodeURIComponent(name).replace(/['()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  response.writeHead(200, {
    'content-type': 'application/octet-stream',
    'content-disposition': `attachment; filename*=UTF-8''${encoded}`,
    'cache-control': 'no-store',
  });
  await send(response);
}

/** Receives an upload to import. It goes to the disk first, because a zip is read from its end. */
export async function receiveImport(
  request: IncomingMessage,
  response: ServerResponse,
  { library, files }: ImportRouteParts,
): Promise<void> {
  if (announcedBytes(request) > LIMITS.importBytes) {
    throw new FiveleafError('too-large', `An import has at most ${formatBytes(LIMITS.importBytes)}.`);
  }
  const file = await files.scratchPath();
  try {
    // The request is left open when the disk fails, so that the answer can say so.
    const receive = (): Promise<void> =>
      pipeline(request.iterator({ destroyOnReturn: false }), createWriteStream(file));
    await explainingDisk((cause) => `Nothing was imported: ${cause}.`, receive).finally(() => request.resume());
    const { importThreads } = await import('../library/import');
    const query = new URLSearchParams(request.url?.replace(/^[^?]*/, ''));
    const options = {
      board: query.get('board') ?? undefined,
      uploadedAs: query.get('name')?.slice(0, 255) || 'The file',
    };
    sendJson(response, await importThreads(library.parts, file, options));
  } finally {
    await rm(file, { force: true });
  }
}
