import { app } from 'electron';
import type { CoreConnection } from '#common/launch/core-connection';
import { findAtStake, quitWarning } from './at-stake';
import { ask } from './ask';

export type Closing = 'stay' | 'quit' | 'cancel';

/** In the order of a question's buttons. */
const ANSWERS: Closing[] = ['stay', 'quit', 'cancel'];

async function askAboutWatching(core: CoreConnection | undefined, threads: number): Promise<Closing> {
  const { response, checkboxChecked } = await ask({
    type: 'question',
    message: `Keep watching ${threads === 1 ? 'your thread' : `your ${threads} threads`}?`,
    detail: 'Fiveleaf can go on in the background, and tell you of replies. Settings has this choice too.',
    buttons: ['Keep watching', 'Quit', 'Cancel'],
    checkboxLabel: 'Remember my choice',
    defaultId: 0,
    cancelId: 2,
  });
  const answer = ANSWERS[response] ?? 'cancel';
  if (checkboxChecked && answer !== 'cancel') {
    await core?.api
      .call('settings.setPreferences', { whenClosed: answer })
      .catch((error: unknown) => console.error('The choice was not remembered:', error));
  }
  return answer;
}

/** Decides what closing the window does, and asks the user where the settings leave that open or a post would be cut. */
export async function decideClosing(core: CoreConnection | undefined): Promise<Closing> {
  const stake = await findAtStake(core);
  if (stake.boards.length > 0 || stake.whenClosed === 'stay') return 'stay';
  const warning = quitWarning(stake);
  if (warning) {
    const buttons = ['Send in the background', 'Quit', 'Cancel'];
    return (
      ANSWERS[(await ask({ type: 'warning', ...warning, buttons, defaultId: 0, cancelId: 2 })).response] ?? 'cancel'
    );
  }
  return stake.whenClosed === 'ask' && stake.threads > 0 ? askAboutWatching(core, stake.threads) : 'quit';
}

/**
 * Handles the user's Quit, asking first if boards would go offline or posts be cut. A signal or a system shutdown does
 * not call this, since there is nobody to ask.
 */
export async function quitAfterAsking(core: CoreConnection | undefined): Promise<void> {
  const warning = quitWarning(await findAtStake(core));
  const buttons = ['Quit', 'Keep running'];
  if (warning && (await ask({ type: 'warning', ...warning, buttons, defaultId: 1, cancelId: 1 })).response !== 0)
    return;
  app.quit();
}
