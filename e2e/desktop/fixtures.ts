import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { _electron, type ElectronApplication, type Page } from '@playwright/test';
import { shellArguments } from '../../src/main/cli/window/run-shell';
import { childrenOf, expect, isRunning, LAUNCHER, test as base, type FiveleafNode } from '../support/node';

const APP_FOLDER = fileURLToPath(new URL('../..', import.meta.url));
/** Playwright clicks only in a window that draws frames, and a virtual display has no GPU and no window manager. */
const KEEP_DRAWING = ['--disable-gpu', '--disable-backgrounding-occluded-windows', '--disable-renderer-backgrounding'];

export function descendantsOf(pid: number): number[] {
  return childrenOf(pid).flatMap((child) => [child, ...descendantsOf(child)]);
}

export async function expectGone(pids: number[]): Promise<void> {
  await expect.poll(() => pids.filter(isRunning)).toEqual([]);
}

export function needsElectron(): void {
  base.skip(!process.env.FIVELEAF_ELECTRON, 'Needs a display, and Electron named in FIVELEAF_ELECTRON.');
}

interface Fixtures {
  node: FiveleafNode;
  /** The real desktop app on `node`'s folder, under Playwright's control. */
  desktop: { app: ElectronApplication; window: Page };
  /** Runs `fiveleaf` with no command on `node`'s folder, as a user would. */
  start: (env?: NodeJS.ProcessEnv) => { child: ChildProcess; printed: string[]; exited: Promise<number | null> };
}

export const test = base.extend<Fixtures>({
  node: ({ newNode }, provide) => provide(newNode()),

  desktop: async ({ node }, provide) => {
    const app = await _electron.launch({
      executablePath: process.env.FIVELEAF_ELECTRON,
      args: [...shellArguments(APP_FOLDER), ...KEEP_DRAWING],
      env: { ...node.env, FIVELEAF_NODE: process.execPath },
    });
    const window = await app.firstWindow();
    await expect(window.getByRole('heading', { name: 'Welcome to Fiveleaf' })).toBeVisible();
    await expect
      .poll(() => app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]!.isVisible()))
      .toBe(true);
    await provide({ app, window });
    await app.close();
  },

  start: async ({ node }, provide) => {
    const children: ChildProcess[] = [];
    await provide((env) => {
      const child = spawn(process.execPath, [LAUNCHER], { env: { ...node.env, ...env } });
      children.push(child);
      const printed: string[] = [];
      for (const stream of [child.stdout, child.stderr])
        createInterface(stream).on('line', (line) => printed.push(line));
      return { child, printed, exited: once(child, 'close').then(([code]) => code) };
    });
    const left = children.filter((child) => child.kill()).map((child) => child.pid!);
    await expectGone(left);
  },
});

export { expect };
