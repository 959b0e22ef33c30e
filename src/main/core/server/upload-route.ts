import type { IncomingMessage, ServerResponse } from 'node:http';
import pLimit from 'p-limit';
import { FiveleafError } from '#shared/model/errors';
import { fileTooLarge, LIMITS } from '#shared/model/limits';
import type { MediaFiles } from '../media/media-files';
import { storeUpload } from '../media/uploads';
import { announcedBytes, sendJson } from './routes';

/** A picture stays in memory until it is converted, so large ones are read one at a time. */
const largeUploads = pLimit(1);

export async function receiveUpload(
  request: IncomingMessage,
  response: ServerResponse,
  files: MediaFiles,
  url: URL,
): Promise<void> {
  const announced = announcedBytes(request);
  if (announced > LIMITS.sourceBytes) throw fileTooLarge(announced, LIMITS.sourceBytes);
  const cancelled = new AbortController();
  response.once('close', () => cancelled.abort(new FiveleafError('refused', 'Attaching was cancelled.')));
  const receive = async (): Promise<void> => {
    cancelled.signal.throwIfAborted();
    const bytes = Buffer.alloc(announced);
    let received = 0;
    for await (const piece of request as AsyncIterable<Buffer>) received += piece.copy(bytes, received);
    sendJson(response, await storeUpload(files, url.searchParams.get('name') ?? '', bytes, cancelled.signal));
  };
  await (announced > LIMITS.fileBytes ? largeUploads(receive) : receive());
}
