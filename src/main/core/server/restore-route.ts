import type { IncomingMessage, ServerResponse } from 'node:http';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { restoreBackup, type RestoreParts } from '../account/backup/backup';
import { backupTooLarge } from '../account/backup/envelope';
import { announcedBytes, sendJson } from './routes';

const PREAMBLE_BYTES = 4 * LIMITS.longestPassphrase + 1;

export async function receiveRestore(
  request: IncomingMessage,
  response: ServerResponse,
  parts: RestoreParts,
): Promise<void> {
  if (announcedBytes(request) > PREAMBLE_BYTES + LIMITS.userBackupBytes) throw backupTooLarge();
  const body = Buffer.concat((await request.toArray()) as Buffer[]);
  const end = body.subarray(0, PREAMBLE_BYTES).indexOf('\n');
  if (end < 0) throw new FiveleafError('bad-input', 'A restore starts with the passphrase, on a line of its own.');
  sendJson(response, await restoreBackup(parts, body.subarray(end + 1), body.toString('utf8', 0, end)));
}
