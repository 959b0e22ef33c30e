import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

const ASK_MS = 2_000;
const QUESTION = [
  '--session',
  '--print-reply',
  '--dest=org.freedesktop.DBus',
  '/org/freedesktop/DBus',
  'org.freedesktop.DBus.NameHasOwner',
  'string:org.kde.StatusNotifierWatcher',
];

/**
 * Whether a tray icon is known to be visible. Electron makes one without complaint on a Linux desktop that shows none,
 * such as plain GNOME, so there the session bus is asked for the service that draws them.
 */
export async function hasTray(): Promise<boolean> {
  if (process.platform === 'darwin' || process.platform === 'win32') return true;
  return promisify(execFile)('dbus-send', QUESTION, { timeout: ASK_MS }).then(
    ({ stdout }) => stdout.includes('boolean true'),
    () => false,
  );
}
