// Electron's main process. It owns the window and the core's life, and holds no product logic.
import { mkdirSync } from 'node:fs';
import { app, dialog } from 'electron';
import { messageOf } from '#shared/model/errors';
import { findHome } from '../launch/home';
import { quitWithParent, reportUp } from './parent';
import { runShell } from './shell';

async function main(): Promise<void> {
  const home = findHome();
  // The profile holds the page's token.
  mkdirSync(home.window, { recursive: true, mode: 0o700 });
  // The lock belongs to the profile, so each data folder has one window.
  app.setPath('userData', home.window);
  if (app.requestSingleInstanceLock()) {
    quitWithParent();
    await runShell(home);
  } else {
    await reportUp();
    app.exit();
  }
}

main().catch((error: unknown) => {
  dialog.showErrorBox('Fiveleaf cannot run.', messageOf(error));
  app.exit(1);
});
