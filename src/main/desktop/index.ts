// Electron's main process. It owns the window and the core's life, and holds no product logic.
import { app, dialog } from 'electron';
import { messageOf } from '#shared/model/errors';
import { findHome } from '#common/launch/home';
import { prepareFolder } from '#common/launch/prepare-folder';
import { quitWithParent, reportStarted } from './parent';
import { runShell } from './shell';

/** The `appId` of electron-builder.yml, which the installer gives the shortcuts. */
const APP_ID = 'org.fiveleaf.Fiveleaf';

async function main(): Promise<void> {
  // Windows shows notifications only for an app id that the installer has registered, or for an executable's path.
  if (process.platform === 'win32') app.setAppUserModelId(app.isPackaged ? APP_ID : process.execPath);
  const home = findHome();
  // Check the folder first: Electron would mistake an unwritable lock for one that another window holds.
  prepareFolder(home, home.window);
  // The lock belongs to the profile, so each data folder has one window.
  app.setPath('userData', home.window);
  if (app.requestSingleInstanceLock()) {
    quitWithParent();
    await runShell(home);
  } else {
    await reportStarted();
    app.exit();
  }
}

main().catch(async (error: unknown) => {
  // Linux shows no dialog before Electron is ready.
  await app.whenReady();
  dialog.showErrorBox('Fiveleaf cannot run.', messageOf(error));
  app.exit(1);
});
