import { once } from 'node:events';
import { existsSync, mkdirSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { homedir } from 'node:os';
import path from 'node:path';
import { CHANNELS, DESKTOP_GLOBAL } from '../../src/shared/api/desktop';
import { button, field, link } from '../support/ui';
import { chanPost, writeTree } from '../support/unit/chan-json';
import { APP_FOLDER, callOnce, expect, test } from './fixtures';

test('folders and files are chosen with the system’s pickers, which only the app’s page can open', async ({
  desktop: { app, window },
  node,
}, testInfo) => {
  // Playwright cannot drive the system's dialog, so a stand-in answers it.
  const picker = await app.evaluateHandle(({ dialog }) => {
    const state = { asked: [] as Electron.OpenDialogOptions[], choice: '' };
    dialog.showOpenDialog = async (...args: unknown[]) => {
      state.asked.push(args[1] as Electron.OpenDialogOptions);
      return { canceled: !state.choice, filePaths: state.choice ? [state.choice] : [] };
    };
    return state;
  });
  const willChoose = (choice: string) => picker.evaluate((state, next) => void (state.choice = next), choice);
  const asked = () => picker.evaluate((state) => state.asked.splice(0));
  const go = (hash: string) => window.evaluate((to) => void (location.hash = to), hash);
  const folderPicker = { properties: expect.arrayContaining(['openDirectory']) };

  await test.step('a folder is imported, and Cancel does nothing', async () => {
    const archive = testInfo.outputPath('an archive');
    writeTree(archive, { '4chan/g/100/100.json': { posts: [chanPost(100, 0, 'An old thread')] } });
    await go('#/saved');
    await button(window, 'Import…').click();
    await button(window, 'Choose a folder…').click();
    await expect.poll(asked).toMatchObject([folderPicker]);
    await expect(button(window, 'Choose a folder…')).toHaveAttribute('aria-disabled', 'false');
    await expect(window.getByRole('dialog').getByRole('alert')).toHaveCount(0);
    await willChoose(archive);
    await button(window, 'Choose a folder…').click();
    await link(window, 'Open it').click();
    await asked();
  });

  await test.step('a thread is exported', async () => {
    const folder = testInfo.outputPath('čaj #1');
    mkdirSync(folder);
    await willChoose(folder);
    await button(window, 'Saved').click();
    await button(window, 'Export…').click();
    await window.getByRole('radio', { name: /^A folder/ }).check();
    await button(window, 'Choose…').click();
    await expect(field(window, 'Into the folder')).toHaveValue(folder);
    expect(await asked()).toMatchObject([{ ...folderPicker, defaultPath: path.join(homedir(), 'Downloads/') }]);
    await button(window, 'Export').click();
    await expect.poll(() => existsSync(path.join(folder, 'index.html'))).toBe(true);
  });

  await test.step('Kubo’s program, a certificate and its key are set', async () => {
    // With a program that does not exist, no Kubo starts.
    await callOnce(node, 'settings.setNetwork', { engine: 'kubo', kuboPath: testInfo.outputPath('missing') });
    await go('#/network');
    await window.getByText('Use a certificate of your own').click();
    const labels = { kuboPath: 'Kubo’s program', tlsCertificate: 'Certificate file', tlsKey: 'Key file' };
    for (const [name, title] of Object.entries(labels)) {
      await willChoose(testInfo.outputPath(name));
      await button(window, `Choose… (${title})`).click();
      await expect.poll(() => callOnce(node, 'settings.get', {})).toMatchObject({ [name]: testInfo.outputPath(name) });
      expect(await asked()).toMatchObject([{ title, properties: expect.arrayContaining(['openFile']) }]);
    }
  });

  const choosing = (request: unknown) => `${DESKTOP_GLOBAL}.chooseFolder(${JSON.stringify(request)}).catch(String)`;
  const REFUSED = 'Only Fiveleaf’s own page may open a picker.';

  await test.step('odd arguments are refused', async () => {
    for (const request of [null, { title: 7 }, { title: 'a'.repeat(101) }, { title: 'A', properties: ['openFile'] }])
      expect(await window.evaluate(choosing(request))).toContain('A picker takes a short title');
  });

  await test.step('another window is refused, though it has the same page and preload', async () => {
    const answer = await app.evaluate(
      async ({ BrowserWindow }, { url, preload, script }) => {
        const other = new BrowserWindow({ show: false, webPreferences: { preload } });
        await other.loadURL(url);
        return other.webContents.executeJavaScript(script).finally(() => other.destroy());
      },
      { url: window.url(), preload: path.join(APP_FOLDER, 'out/preload/index.cjs'), script: choosing({ title: 'A' }) },
    );
    expect(answer).toContain(REFUSED);
  });

  await test.step('a frame, such as a challenge’s, has no such functions, and a message from one is refused', async () => {
    const site = createServer((_request, response) => response.end('framed')).unref();
    await once(site.listen(0, '127.0.0.1'), 'listening');
    await window.evaluate(
      (src) =>
        new Promise((onload) => document.body.append(Object.assign(document.createElement('iframe'), { src, onload }))),
      `http://127.0.0.1:${(site.address() as AddressInfo).port}/`,
    );
    const outcome = await app.evaluate(
      async ({ BrowserWindow, ipcMain }, { name, channel }) => {
        const sender = BrowserWindow.getAllWindows()[0]!.webContents;
        const senderFrame = sender.mainFrame.frames[0]!;
        // A frame has no way to send, so the handler is given what Electron would give it.
        const event = { sender, senderFrame, _reply: String, _throw: (error: Error) => (answer = String(error)) };
        let answer: unknown;
        const handler = Reflect.get(ipcMain, '_invokeHandlers').get(channel);
        await handler(event, { title: 'A' }).catch(event._throw);
        return [await senderFrame.executeJavaScript(`document.body.innerText + ' ' + typeof ${name}`), answer];
      },
      { name: DESKTOP_GLOBAL, channel: CHANNELS.chooseFolder },
    );
    expect(outcome).toEqual(['framed undefined', `Error: ${REFUSED}`]);
    site.close();
  });
  expect(await asked()).toEqual([]);
});
