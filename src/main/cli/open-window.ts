import { fileURLToPath } from 'node:url';
import { findElectron, hasDisplay } from './window/find-electron';
import { spawnShell, type WindowOutcome } from './window/spawn-shell';

/** The build puts this code in `out/node`. */
const APP_FOLDER = fileURLToPath(new URL('../..', import.meta.url));

/** Runs the desktop app until it quits, or says in one sentence why there can be no window. */
export async function openWindow(appFolder: string = APP_FOLDER): Promise<WindowOutcome> {
  if (!hasDisplay()) return { opened: false, reason: 'There is no display to open a window on.' };
  const electron = await findElectron(appFolder);
  return 'reason' in electron ? { opened: false, reason: electron.reason } : spawnShell(electron.executable, appFolder);
}
