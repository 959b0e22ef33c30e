import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, needsElectron, test as base } from './fixtures';

needsElectron();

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

test('the page has no Node access, and no permissions but its two', async ({ desktop: { window } }) => {
  const names = ['require', 'process', 'Buffer', 'module', 'global'];
  expect(await window.evaluate((all) => all.filter((name) => name in globalThis), names)).toEqual([]);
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

test('a request to another origin is cancelled, even where no page policy applies', async ({ desktop, elsewhere }) => {
  const outcome = await desktop.app.evaluate(
    ({ BrowserWindow }, url) => new BrowserWindow({ show: false }).loadURL(url).catch((error) => error.code),
    elsewhere,
  );
  expect(outcome).toBe('ERR_BLOCKED_BY_CLIENT');
});
