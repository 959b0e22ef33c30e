import { createWriteStream } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { checkBoardKey } from '#shared/links/fivechan-ids';
import { FiveleafError } from '#shared/model/errors';
import { formatBytes, LIMITS } from '#shared/model/limits';
import { backUpBoard, restoreBoard, type BoardBackupParts } from '../hosting/board-backups';
import { announcedBytes, sendJson } from './routes';
import { sendFile } from '../media/send-file';

export async function serveBackup(
  request: IncomingMessage,
  response: ServerResponse,
  parts: BoardBackupParts,
  url: URL,
): Promise<void> {
  if (request.method === 'GET') {
    const headers = { 'content-type': 'application/octet-stream', 'cache-control': 'no-store' };
    return backUpBoard(parts, checkBoardKey(url.searchParams.get('board') ?? ''), (file) =>
      sendFile(request, response, file, headers),
    );
  }
  if (announcedBytes(request) > LIMITS.backupBytes)
    throw new FiveleafError('too-large', `A backup has at most ${formatBytes(LIMITS.backupBytes)}.`);
  const board = await restoreBoard(parts, (file) => pipeline(request, createWriteStream(file)));
  sendJson(response, board);
}
