import { setTimeout as delay } from 'node:timers/promises';
import { app, dialog } from 'electron';
import type { CoreConnection } from '#common/launch/core-connection';

/** Closing and quitting must not hang on a core that does not answer. */
const ASK_MS = 2_000;

interface BoardAtStake {
  title: string;
  isSeeded: boolean;
}

/** The boards that this node would stop hosting or seeding with the app. Under `fiveleaf serve` there are none. */
export async function boardsAtStake(core: CoreConnection | undefined): Promise<BoardAtStake[]> {
  if (!core || core.contact.serving) return [];
  const boards = await Promise.race([core.api.call('boards.list', {}).catch(() => []), delay(ASK_MS, [])]);
  return boards
    .filter(({ hosting, seeding }) => seeding || hosting?.state === 'running' || hosting?.state === 'starting')
    .map(({ board, details, seeding }) => ({ title: details?.title ?? board, isSeeded: seeding !== undefined }));
}

/** A hosted board matters more, so the seeded ones are named only when there is none. */
function describeLoss(boards: readonly BoardAtStake[]): { message: string; loss: string } {
  const hosted = boards.filter(({ isSeeded }) => !isSeeded);
  if (hosted.length === 0) {
    const seeded = boards.length === 1 ? `“${boards[0]?.title}”` : `${boards.length} boards`;
    return { message: `You stop seeding ${seeded} when you quit.`, loss: 'Some readers may be cut off' };
  }
  const subject = hosted.length === 1 ? `“${hosted[0]?.title}” goes` : `Your ${hosted.length} boards go`;
  return {
    message: `${subject} offline when you quit.`,
    loss: 'Nobody can post there, and no threads are archived or purged,',
  };
}

/**
 * Handles the user's Quit, asking first if boards would go offline. A signal or a system shutdown does not call this,
 * since there is nobody to ask.
 */
export async function quitAfterAsking(boards: readonly BoardAtStake[]): Promise<void> {
  if (boards.length > 0) {
    const { message, loss } = describeLoss(boards);
    const { response } = await dialog.showMessageBox({
      type: 'warning',
      message,
      detail: `${loss} until you start Fiveleaf again. Closing the window keeps it running.`,
      buttons: ['Quit', 'Keep running'],
      defaultId: 1,
      cancelId: 1,
    });
    if (response !== 0) return;
  }
  app.quit();
}
