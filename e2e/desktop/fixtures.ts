import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { _electron, type ElectronApplication, type Page } from '@playwright/test';
import { shellArguments } from '../../src/main/cli/window/spawn-shell';
import { attachToCore } from '../../src/main/common/launch/core-connection';
import type { Method, Params, Result } from '../../src/shared/api/methods';
import { SHELL_EVENT } from '../../src/shared/model/commands';
import { childrenOf, expect, isRunning, LAUNCHER, test as base, type FiveleafNode } from '../support/node';

export const APP_FOLDER = fileURLToPath(new URL('../..', import.meta.url));
/** Playwright clicks only in a window that draws frames, and a virtual display has no GPU and no window manager. */
const KEEP_DRAWING = ['--disable-gpu', '--disable-backgrounding-occluded-windows', '--disable-renderer-backgrounding'];

const PATH = [fileURLToPath(new URL('session-bus', import.meta.url)), process.env.PATH].join(path.delimiter);

export function descendantsOf(pid: number): number[] {
  return childrenOf(pid).flatMap((child) => [child, ...descendantsOf(child)]);
}

export async function expectGone(pids: number[]): Promise<void> {
  await expect.poll(() => pids.filter(isRunning)).toEqual([]);
}

export interface Desktop {
  app: ElectronApplication;
  window: Page;
}

export const isVisible = (app: ElectronApplication) =>
  app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]!.isVisible());

export const closeWindow = (app: ElectronApplication) =>
  app.evaluate(({ BrowserWindow }) => void setImmediate(() => BrowserWindow.getAllWindows()[0]!.close()));

/** Answers the system's message boxes, which Playwright cannot drive. `asked` gives the messages since its last call. */
export async function answerBoxes(app: ElectronApplication) {
  const user = await app.evaluateHandle(({ dialog }) => {
    const state = { asked: [] as string[], button: '', ticks: false };
    dialog.showMessageBox = async (...args: unknown[]) => {
      const { message, buttons = [], checkboxLabel } = args.at(-1) as Electron.MessageBoxOptions;
      state.asked.push(message);
      if (!buttons.includes(state.button)) throw new Error(`“${message}” has no button “${state.button}”.`);
      return { response: buttons.indexOf(state.button), checkboxChecked: state.ticks && Boolean(checkboxLabel) };
    };
    return state;
  });
  return {
    willPress: (button: string, ticks = false) =>
      user.evaluate((state, next) => void Object.assign(state, next), { button, ticks }),
    asked: () => user.evaluate((state) => state.asked.splice(0)),
  };
}

/** Notes what the real tray icon is given, since a virtual display has no panel to show it. */
export async function spyOnTray(app: ElectronApplication) {
  const given = await app.evaluateHandle(({ Tray }) => {
    const last = {} as { setToolTip?: string; setImage?: Electron.NativeImage; setContextMenu?: Electron.Menu };
    for (const name of ['setToolTip', 'setImage', 'setContextMenu'] as const) {
      const real = Tray.prototype[name];
      Tray.prototype[name] = function (value: unknown) {
        Reflect.apply(real, this, [value]);
        Reflect.set(last, name, value);
      };
    }
    return last;
  });
  return {
    toolTip: () => given.evaluate((last) => last.setToolTip),
    icon: () => given.evaluate((last) => last.setImage!.toDataURL()),
    choose: (label: string) =>
      given.evaluate((last, wanted) => {
        const item = last.setContextMenu!.items.find((each) => each.label === wanted)!;
        setImmediate(item.click.bind(item));
      }, label),
  };
}

/** Starts the app on `node`'s folder, and waits for its window. The caller closes it. */
export async function launch(node: FiveleafNode, ...args: string[]): Promise<Desktop> {
  const app = await _electron.launch({
    executablePath: process.env.FIVELEAF_ELECTRON,
    args: [...shellArguments(APP_FOLDER), ...KEEP_DRAWING, ...args],
    env: { ...node.env, FIVELEAF_NODE: process.execPath, LANGUAGE: 'en_US', PATH },
  });
  const window = await app.firstWindow();
  await expect.poll(() => isVisible(app)).toBe(true);
  return { app, window };
}

/** Collects what the shell tells the page from now on, and keeps the page from acting on it. */
export async function overhear(window: Page): Promise<unknown[]> {
  const requests: unknown[] = [];
  await window.exposeFunction('overheard', (request: unknown) => void requests.push(request));
  // A window's listeners are called in the order of adding, so the page is reloaded to put this listener first.
  await window.addInitScript(`addEventListener('${SHELL_EVENT}', (event) => {
    event.stopImmediatePropagation();
    overheard(event.detail);
  })`);
  await window.reload();
  return requests;
}

/**
 * Makes one API call and releases the core. A client from `node.api()` would keep it running, and hang
 * `app.close()`.
 */
export async function callOnce<M extends Method>(node: FiveleafNode, method: M, params: Params<M>): Promise<Result<M>> {
  const core = await attachToCore(node.contact, false);
  return core!.api.call(method, params).finally(() => core!.release());
}

interface Fixtures {
  node: FiveleafNode;
  /** The real desktop app on `node`'s folder, under Playwright's control. */
  desktop: Desktop;
  /** Runs `fiveleaf` with no command on `node`'s folder, as a user would. */
  start: (env?: NodeJS.ProcessEnv) => { child: ChildProcess; printed: string[]; exited: Promise<number | null> };
}

export const testWithoutElectron = base.extend<Fixtures>({
  node: ({ newNode }, provide) => provide(newNode()),

  desktop: async ({ node }, provide) => {
    const { app, window } = await launch(node);
    await expect(window.getByRole('heading', { name: 'Welcome to Fiveleaf' })).toBeVisible();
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

/** These tests are skipped without Electron and a display, and `scripts/e2e.ts` prints a warning. */
export const test = testWithoutElectron.extend<{ needsElectron: void }>({
  needsElectron: [
    async ({}, provide, testInfo) => {
      testInfo.skip(!process.env.FIVELEAF_ELECTRON, 'Needs a display, and Electron named in FIVELEAF_ELECTRON.');
      await provide();
    },
    { auto: true },
  ],
});

export { expect };
