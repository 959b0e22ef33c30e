import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { downloadElectron } from './download-electron';

export function hasDisplay(env: NodeJS.ProcessEnv = process.env): boolean {
  return process.platform === 'darwin' || process.platform === 'win32' || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}

function packageFolder(appFolder: string): string | undefined {
  try {
    return path.dirname(createRequire(path.join(appFolder, 'package.json')).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/**
 * The path of Electron's executable, if it is installed. Importing the `electron` package would give the path too, but
 * first downloads the executable, with no time limit.
 */
function programIn(folder: string): string | undefined {
  const note = path.join(folder, 'path.txt');
  if (!existsSync(note)) return undefined;
  const program = path.join(folder, 'dist', readFileSync(note, 'utf8'));
  return existsSync(program) ? program : undefined;
}

/** The executable that `FIVELEAF_ELECTRON` names, or else the npm package's, which is downloaded on first use. */
export async function findElectron(
  appFolder: string,
  env: NodeJS.ProcessEnv = process.env,
): Promise<{ executable: string } | { reason: string }> {
  if (env.FIVELEAF_ELECTRON) return { executable: env.FIVELEAF_ELECTRON };
  const folder = packageFolder(appFolder);
  if (!folder) return { reason: 'Electron, which shows the window, is not installed.' };
  const installed = programIn(folder);
  if (installed) return { executable: installed };
  if (env.FIVELEAF_NETWORK === 'local') {
    return { reason: 'Electron, which shows the window, has not been downloaded, and FIVELEAF_NETWORK is local.' };
  }
  console.error('Downloading Electron, which shows the window. This happens once.');
  const executable = (await downloadElectron(folder)) && programIn(folder);
  return executable ? { executable } : { reason: 'Electron, which shows the window, could not be downloaded.' };
}
