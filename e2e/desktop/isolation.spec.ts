import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { APP_FOLDER, expect, test as base } from './fixtures';

const UNSAFE_SWITCHES = [
  'disable-web-security',
  'disable-site-isolation-trials',
  'ignore-certificate-errors',
  'allow-running-insecure-content',
  'enable-blink-features',
  'enable-experimental-web-platform-features',
];

/** Another web server on this machine. The test fails if it gets a request. */
const test = base.extend<{ elsewhere: string }>({
  elsewhere: async ({}, provide) => {
    const requests: unknown[] = [];
    const server = createServer((request, response) => response.end(String(requests.push(request.url))));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await provide(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    server.close();
    expect(requests).toEqual([]);
  },
});

test('the page has no Node access, and no permissions but its two', async ({ desktop: { app, window } }) => {
  const names = ['require', 'process', 'Buffer', 'module', 'global'];
  expect(await window.evaluate((all) => all.filter((name) => name in globalThis), names)).toEqual([]);
  expect(await window.evaluate('Object.keys(fiveleafDesktop)')).toEqual(['chooseFile', 'chooseFolder', 'onCoreMoved']);
  expect(await window.evaluate(() => 'loadURL' in document.createElement('webview'))).toBe(false);

  const states = await window.evaluate(async () => {
    const state = async (name: string) => (await navigator.permissions.query({ name: name as PermissionName })).state;
    return {
      notifications: await Notification.requestPermission(),
      camera: await state('camera'),
      read: await state('clipboard-read'),
      write: await state('clipboard-write'),
    };
  });
  expect(states).toEqual({ notifications: 'denied', camera: 'denied', read: 'denied', write: 'granted' });

  await test.step('the window runs with every protection on, and listens only for its two pickers', async () => {
    const found = await app.evaluate(({ app: { commandLine }, BrowserWindow, ipcMain }, switches) => {
      const contents = BrowserWindow.getAllWindows()[0]!.webContents;
      const channels = [ipcMain, contents.ipc, contents.mainFrame.ipc].flatMap((ipc) => [
        ...ipc.eventNames().filter((name) => name !== 'error'),
        ...Reflect.get(ipc, '_invokeHandlers').keys(),
      ]);
      return {
        preferences: Reflect.get(contents, 'getLastWebPreferences').call(contents),
        preloads: [
          ...contents.session.getPreloads(),
          ...(Reflect.get(contents, '_getPreloadPaths')?.call(contents) ?? []),
        ],
        channels,
        switches: switches.filter((name) => commandLine.hasSwitch(name)),
        webRtc: contents.getWebRTCIPHandlingPolicy(),
      };
    }, UNSAFE_SWITCHES);
    expect(found.preloads).toEqual([path.join(APP_FOLDER, 'out/preload/index.cjs')]);
    expect(found).toMatchObject({
      channels: ['choose-file', 'choose-folder'],
      switches: [],
      webRtc: 'disable_non_proxied_udp',
    });
    expect(found.preferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      webSecurity: true,
      nodeIntegration: false,
      nodeIntegrationInSubFrames: false,
      allowRunningInsecureContent: false,
      experimentalFeatures: false,
      enableBlinkFeatures: '',
      webviewTag: false,
    });
  });

  await test.step('a webview is refused, and no site is shown a client certificate', async () => {
    const outcome = await app.evaluate(({ app: shell, BrowserWindow }) => {
      const contents = BrowserWindow.getAllWindows()[0]!.webContents;
      const calls: unknown[] = [];
      const event = (name: string) => ({ preventDefault: () => calls.push(name) });
      contents.emit('will-attach-webview', event('webview'), {}, {});
      const choose = (...chosen: unknown[]) => calls.push(chosen);
      shell.emit('select-client-certificate', event('certificate'), contents, 'https://example.test/', [{}], choose);
      return calls;
    });
    expect(outcome).toEqual(['webview', 'certificate', []]);
  });

  await test.step('script that gets into the page does not run', async () => {
    const violated = await window.evaluate(
      () =>
        new Promise((resolve) => {
          Object.assign(globalThis, { ran: () => resolve('none') });
          addEventListener('securitypolicyviolation', ({ effectiveDirective }) => resolve(effectiveDirective));
          document.body.append(Object.assign(document.createElement('script'), { textContent: 'ran()' }));
        }),
    );
    expect(violated).toBe('script-src-elem');
  });
});

test('the page cannot navigate away', async ({ desktop: { app, window }, elsewhere }) => {
  const home = window.url();
  for (const url of [elsewhere, new URL('/media/a/file', home).href]) {
    const refused = await app.evaluate(({ BrowserWindow }, target) => {
      const contents = BrowserWindow.getAllWindows()[0]!.webContents;
      void contents.executeJavaScript(`location.href = ${JSON.stringify(target)}`);
      return new Promise((resolve) => contents.once('will-navigate', (event) => resolve(event.defaultPrevented)));
    }, url);
    expect(refused).toBe(true);
  }
  expect(await window.evaluate(() => location.href)).toBe(home);

  const back = window.waitForEvent('load', () => window.url().startsWith('http'));
  await window.evaluate(() => void (location.href = 'about:blank'));
  await back;
  await expect(window.getByRole('heading', { name: 'Welcome to Fiveleaf' })).toBeVisible();
});

test('no new window opens, and only web links go to the system’s browser', async ({ desktop, elsewhere }) => {
  const { app, window } = desktop;
  const opened = await app.evaluateHandle(({ shell }) => {
    const urls: string[] = [];
    shell.openExternal = async (url) => void urls.push(url);
    return urls;
  });
  for (const url of ['about:blank', 'no-such-scheme:a', window.url(), elsewhere]) {
    expect(await window.evaluate((target) => open(target) === null, url)).toBe(true);
  }
  await expect.poll(() => opened.jsonValue()).toEqual([elsewhere]);
  expect(await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows().length)).toBe(1);
});

test('a request for a file or to another origin is cancelled, even where no page policy applies', async ({
  desktop,
  elsewhere,
}) => {
  for (const target of [elsewhere, import.meta.url]) {
    const outcome = await desktop.app.evaluate(
      ({ BrowserWindow }, url) => new BrowserWindow({ show: false }).loadURL(url).catch((error) => error.code),
      target,
    );
    expect(outcome, target).toBe('ERR_BLOCKED_BY_CLIENT');
  }

  // With no public site to frame, a `data:` page stands for one that is not on this computer.
  const fromFrame = await desktop.app.evaluate(async ({ BrowserWindow }, url) => {
    const { webContents } = new BrowserWindow({ show: false });
    await webContents.loadURL('data:text/html,<iframe src="data:text/html,framed"></iframe>');
    const failure = new Promise((resolve) => {
      webContents.session.webRequest.onErrorOccurred(({ error }) => resolve(error));
      webContents.session.webRequest.onCompleted(() => resolve('answered'));
    });
    await webContents.mainFrame.frames[0]!.executeJavaScript(`location.href = ${JSON.stringify(url)}`);
    return failure;
  }, elsewhere);
  expect(fromFrame).toBe('net::ERR_BLOCKED_BY_CLIENT');
});
