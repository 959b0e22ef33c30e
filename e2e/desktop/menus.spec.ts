import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { ElectronApplication, Locator } from '@playwright/test';
import sharp from 'sharp';
import { photo } from '../support/api';
import { field, goTo, link, post, write } from '../support/ui';
import { installDictionary } from './dictionary';
import { callOnce, expect, launch, overhear, test } from './fixtures';

test.skip(process.platform !== 'linux', 'Machine limit: only on Linux does Chromium check the spelling.');

const choose = (app: ElectronApplication, id: string) =>
  app.evaluate(({ Menu }, item) => void Menu.getApplicationMenu()!.getMenuItemById(item)!.click(), id);

const lookOf = (app: ElectronApplication) =>
  app.evaluate(({ BrowserWindow }) => {
    const window = BrowserWindow.getAllWindows()[0]!;
    return { ...window.getBounds(), zoom: Math.round(window.webContents.getZoomFactor() * 100) };
  });

/** Right-clicks `target` and chooses `label`. Playwright cannot drive a native menu, so a stand-in chooses. */
async function chooseOn(app: ElectronApplication, target: Locator, label: string): Promise<void> {
  const menu = await app.evaluateHandle(({ Menu }, wanted) => {
    const labels: string[] = [];
    Menu.prototype.popup = function () {
      labels.push(...this.items.map((item) => item.label));
      this.items.find((item) => item.label === wanted)?.click();
    };
    return labels;
  }, label);
  await target.click({ button: 'right', position: { x: 12, y: 10 } });
  await expect.poll(() => menu.jsonValue()).not.toEqual([]);
  expect(await menu.jsonValue()).toContain(label);
}

test('the menus work, and size, zoom and spell check come back after a restart', async ({ desktop, node }) => {
  const { app, window } = desktop;
  const requests = await overhear(window);
  const board = await node.createBoard('Desk board');
  const bounds = { x: 30, y: 60, width: 1100, height: 700 };

  await test.step('the menu bar and a link’s menu tell the page', async () => {
    await choose(app, 'back');
    await chooseOn(app, link(window, 'Desk board').first(), 'Open in a new tab');
    await expect
      .poll(() => requests)
      .toEqual([{ command: 'back' }, { openInTab: expect.stringMatching(`^#/${board}`) }]);
  });

  await test.step('the menu bar has the keys that the user chose', async () => {
    const chordOf = (id: string) =>
      app.evaluate(({ Menu }, item) => Menu.getApplicationMenu()!.getMenuItemById(item)!.accelerator, id);
    expect(await chordOf('palette')).toBe('CommandOrControl+K');
    await node.json('settings', 'keys', 'palette=ctrl+p');
    await expect.poll(() => chordOf('palette')).toBe('CommandOrControl+P');
    for (const key of ['Control+k', '?']) await window.keyboard.press(key);
    await expect(window.getByRole('dialog', { name: 'Keyboard shortcuts' })).toContainText('Command palette Ctrl+P');
    await window.keyboard.press('Escape');
  });

  await test.step('a thumbnail’s menu saves the whole file', async () => {
    await node.json('post', board, 'A picture', '--file', await photo(node, 'red.jpg', 'red'));
    const [thread] = (await node.json('catalog', board)).threads;
    await goTo(window, `fiveleaf://${board}/thread/${thread.id}`);
    const thumbnail = post(window, 1).locator('img');
    const file = path.join(node.home, 'saved');
    const download = await app.evaluateHandle(({ session }, savePath) => {
      const seen = { state: '', name: '' };
      session.defaultSession.once('will-download', (_event, item) => {
        item.setSavePath(savePath);
        item.once('done', (_done, state) =>
          Object.assign(seen, { state, name: item.getSaveDialogOptions().defaultPath }),
        );
      });
      return seen;
    }, file);
    await chooseOn(app, thumbnail, 'Save the picture…');
    await expect
      .poll(() => download.jsonValue())
      .toEqual({ state: 'completed', name: expect.stringMatching(/^[\w-]{12}\.jpe?g$/) });
    expect(await sharp(file).metadata()).toMatchObject({ format: 'jpeg', width: 640 });
  });

  await test.step('in local mode, spell check asks no server for its dictionary', async () => {
    const log = path.join(node.home, 'net-log.json');
    await app.evaluate(({ session }, file) => session.defaultSession.netLog.startLogging(file), log);
    const failures = await app.evaluateHandle(({ session }) => {
      const languages: string[] = [];
      session.defaultSession.on('spellcheck-dictionary-download-failure', (_event, code) => languages.push(code));
      return languages;
    });
    expect(await app.evaluate(({ session }) => session.defaultSession.isSpellCheckerEnabled())).toBe(false);
    await callOnce(node, 'settings.setPreferences', { spellCheck: true });
    await expect.poll(() => failures.jsonValue()).toEqual(['en-US']);
    await app.evaluate(({ session }) => session.defaultSession.netLog.stopLogging());
    expect(new Set(readFileSync(log, 'utf8').match(/[\w-]+(?=:\/\/[^"]*\.bdic)/g))).toEqual(new Set(['no-download']));
  });

  await test.step('the window is moved and zoomed, and the app quits', async () => {
    await choose(app, 'zoomIn');
    const [narrowest] = await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]!.getMinimumSize());
    expect(narrowest).toBe(420);
    await app.evaluate(({ BrowserWindow }, place) => {
      const first = BrowserWindow.getAllWindows()[0]!;
      first.setBounds(place);
      // Ctrl and one notch of a real wheel fire this event once. A simulated wheel fires it twice, or not at all.
      first.webContents.emit('zoom-changed', {}, 'in');
    }, bounds);
    await expect.poll(() => lookOf(app)).toEqual({ ...bounds, zoom: 125 });
    await app.close();
  });

  // Make the next core take another port and Chromium forget its own zoom, so that only our saved state can restore it.
  rmSync(path.join(node.home, 'core.json'));
  rmSync(path.join(node.home, 'window', 'Preferences'), { force: true });
  installDictionary(node.home, 'hello');
  const again = await launch(node);
  try {
    await expect.poll(() => lookOf(again.app)).toEqual({ ...bounds, zoom: 125 });
    await choose(again.app, 'resetZoom');

    await test.step('a dictionary that is already there corrects a word', async () => {
      await goTo(again.window, `fiveleaf://${board}`);
      await write(again.window, '');
      const text = field(again.window, 'Text');
      await text.pressSequentially('helllo ');
      // Words are marked when the page is idle, with no event to say so.
      await expect(() => chooseOn(again.app, text, 'hello')).toPass({ timeout: 30_000 });
      await expect(text).toHaveValue('hello ');
    });
  } finally {
    await again.app.close();
  }
});
