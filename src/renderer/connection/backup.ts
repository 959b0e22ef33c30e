import { BACKUP_PATH } from '#shared/api/routes';
import type { RestoredBoard } from '#shared/model/board';
import type { BoardRef } from '#shared/model/refs';
import { call } from './core';
import { startDownload, transfer } from './transfer';

export async function downloadBackup(board: BoardRef, name: string): Promise<void> {
  startDownload((await call('hosting.offerBackup', { ...board, name })).href, name);
}

export async function restoreBackup(file: File): Promise<RestoredBoard> {
  return (await (await transfer(BACKUP_PATH, { method: 'POST', body: file })).json()) as RestoredBoard;
}
