import { BACKUP_PATH } from '#shared/api/routes';
import type { RestoredBoard } from '#shared/model/board';
import { startDownload, transfer } from './transfer';

/** The token cannot go in a link, so the page fetches the file and then offers it. */
export async function downloadBackup(board: string, fileName: string): Promise<void> {
  const response = await transfer(`${BACKUP_PATH}?board=${encodeURIComponent(board)}`, { method: 'GET' });
  const href = URL.createObjectURL(await response.blob());
  startDownload(href, fileName);
  URL.revokeObjectURL(href);
}

export async function restoreBackup(file: File): Promise<RestoredBoard> {
  return (await (await transfer(BACKUP_PATH, { method: 'POST', body: file })).json()) as RestoredBoard;
}
