import { app, dialog } from 'electron';
import { reportUp } from './parent';

/** Resolves if the user chooses to try again. Otherwise the app quits, and it never does. */
export async function offerRetry(message: string, detail: string): Promise<void> {
  await reportUp();
  const buttons = ['Try again', 'Quit'];
  const { response } = await dialog.showMessageBox({ type: 'error', message, detail, buttons, cancelId: 1 });
  if (response === 0) return;
  app.quit();
  await new Promise(() => undefined);
}
