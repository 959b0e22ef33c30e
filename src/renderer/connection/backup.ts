import { BACKUP_PATH } from '#shared/api/routes';
import type { RestoredBoard } from '#shared/model/board';
import { FiveleafError, type Problem } from '#shared/model/errors';
import { storedToken } from './token';

async function request(query: string, init: RequestInit): Promise<Response> {
  const headers = { authorization: `Bearer ${storedToken() ?? ''}` };
  const response = await fetch(BACKUP_PATH + query, { ...init, headers }).catch((cause: unknown) => {
    throw new FiveleafError('unreachable', 'The file did not get through to or from Fiveleaf’s core.', { cause });
  });
  if (response.ok) return response;
  const { code, message } = (await response.json()) as Problem;
  throw new FiveleafError(code, message);
}

/** The token cannot go in a link, so the page fetches the file and then offers it. */
export async function downloadBackup(board: string, fileName: string): Promise<void> {
  const response = await request(`?board=${encodeURIComponent(board)}`, { method: 'GET' });
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  URL.revokeObjectURL(href);
}

export async function restoreBackup(file: File): Promise<RestoredBoard> {
  return (await (await request('', { method: 'POST', body: file })).json()) as RestoredBoard;
}
