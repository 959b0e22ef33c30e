import { app, dialog } from 'electron';
import { reportStarted } from './parent';

/** Resolves if the user chooses to try again. Otherwise the app quits, and the promise never settles. */
export async function offerRetry(message: string, detail: string): Promise<void> {
  await reportStarted();
  const buttons = ['Try again', 'Quit'];
  const { response } = await dialog.showMessageBox({ type: 'error', message, detail, buttons, cancelId: 1 });
  if (response === 0) return;
  app.quit();
  await new Promise(() => undefined);
}
