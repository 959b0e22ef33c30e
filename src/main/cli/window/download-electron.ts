import { spawn } from 'node:child_process';
import { mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** How long the download may go without progress. */
export interface StallLimits {
  beforeFirstByteMs: number;
  afterwardsMs: number;
}

const STALL_LIMITS: StallLimits = { beforeFirstByteMs: 6_000, afterwardsMs: 60_000 };
const POLL_MS = 250;

/** The total size of a folder's files. A file that the installer removes during the count is skipped. */
async function bytesIn(folder: string): Promise<number> {
  const names = await readdir(folder, { recursive: true }).catch(() => []);
  const entries = await Promise.all(names.map((name) => stat(path.join(folder, name)).catch(() => undefined)));
  return entries.reduce((sum, entry) => sum + (entry?.isFile() ? entry.size : 0), 0);
}

/**
 * Runs the npm package's own installer, and gives whether it succeeded. The installer has no time limit and reports
 * no progress, so it gets a temporary folder of its own, and is stopped when nothing grows there or where it unpacks.
 */
export async function downloadElectron(packageFolder: string, limits: StallLimits = STALL_LIMITS): Promise<boolean> {
  const scratch = await mkdtemp(path.join(tmpdir(), 'fiveleaf-electron-'));
  const measure = async (): Promise<number> =>
    (await bytesIn(scratch)) + (await bytesIn(path.join(packageFolder, 'dist')));
  let bytes = await measure();
  let deadline = Date.now() + limits.beforeFirstByteMs;

  const installer = spawn(process.execPath, [path.join(packageFolder, 'install.js')], {
    env: { ...process.env, TMPDIR: scratch, TEMP: scratch, TMP: scratch },
    stdio: 'ignore',
  });
  async function stopIfStalled(): Promise<void> {
    const before = bytes;
    bytes = await measure();
    if (bytes !== before) deadline = Date.now() + limits.afterwardsMs;
    else if (Date.now() > deadline) installer.kill('SIGKILL');
  }
  const watch = setInterval(() => void stopIfStalled(), POLL_MS);
  const succeeded = await new Promise<boolean>((resolve) => {
    installer.once('error', () => resolve(false)).once('exit', (code) => resolve(code === 0));
  });
  clearInterval(watch);
  await rm(scratch, { recursive: true, force: true });
  return succeeded;
}
