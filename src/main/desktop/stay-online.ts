import { setTimeout as delay } from 'node:timers/promises';
import { app, dialog } from 'electron';
import type { CoreConnection } from '#common/launch/core-connection';

/** Closing and quitting must not hang on a core that does not answer. */
const ASK_MS = 2_000;

/** The titles of the boards that would go offline with the app. Under `fiveleaf serve` none would. */
export async function boardsAtStake(core: CoreConnection | undefined): Promise<string[]> {
  if (!core || core.contact.serving) return [];
  const boards = await Promise.race([core.api.call('boards.list', {}).catch(() => []), delay(ASK_MS, [])]);
  return boards
    .filter(({ hosting, seeding }) => seeding || hosting?.state === 'running' || hosting?.state === 'starting')
    .map(({ board, details }) => details?.title ?? board);
}

/**
 * Handles the user's Quit, asking first if boards would go offline. A signal or a system shutdown does not call this,
 * since there is nobody to ask.
 */
export async function quitAfterAsking(boards: readonly string[]): Promise<void> {
  if (boards.length > 0) {
    const { response } = await dialog.showMessageBox({
      type: 'warning',
      message:
        boards.length === 1
          ? `“${boards[0]}” goes offline when you quit.`
          : `Your ${boards.length} boards go offline when you quit.`,
      detail:
        'Nobody can post there, and no threads are archived or purged, until you start Fiveleaf again. Closing the window keeps it running.',
      buttons: ['Quit', 'Keep running'],
      defaultId: 1,
      cancelId: 1,
    });
    if (response !== 0) return;
  }
  app.quit();
}
