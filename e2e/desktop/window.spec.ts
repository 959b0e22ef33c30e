import { once } from 'node:events';
import type { Page } from '@playwright/test';
import { homeAt } from '../../src/main/common/launch/home';
import { claimFolder } from '../../src/main/core/store/claim-folder';
import { MadeUpFolder, ordinaryPost } from '../support/made-up-threads';
import { isRunning } from '../support/node';
import { squatOn, type Squatter } from '../support/squatter';
import { button, expectPicture, field, goTo, link, pickFile, picture, post, write } from '../support/ui';
import { callOnce, closeWindow, descendantsOf, expect, expectGone, isVisible, launch, test } from './fixtures';

async function startThread(window: Page, text: string): Promise<void> {
  await field(window, 'Title').fill('Desk board');
  await button(window, 'Create board').click();
  await write(window, text);
  await pickFile(window, await picture('green.png', 200, 150));
  await expect(window.getByRole('img', { name: 'Attached picture' })).toBeVisible();
  await button(window, 'Post thread').click();
  await expect(post(window, 1)).toContainText(text);
}

test('with no board to host, closing the window quits', async ({ desktop: { app } }) => {
  const processes = descendantsOf(app.process().pid!);
  const exited = once(app.process(), 'exit');
  await closeWindow(app);
  expect(await exited).toEqual([0, null]);
  await expectGone(processes);
});

test('hosts a board from the tray, warns before quitting, and leaves no process behind', async ({
  desktop,
  node,
  start,
}) => {
  const { app, window } = desktop;
  await startThread(window, 'Posted from the window');
  await expectPicture(post(window, 1).locator('img'), 200);

  const backEnd = [node.contact.pid, node.peerPid()!];
  const processes = descendantsOf(app.process().pid!);
  expect(processes).toEqual(expect.arrayContaining(backEnd));
  await closeWindow(app);
  await expect.poll(() => isVisible(app)).toBe(false);
  await node.json('post', (await node.json('status')).hosted[0], 'Posted while the window is closed');
  expect([node.contact.pid, node.peerPid()]).toEqual(backEnd);
  expect(await start().exited).toBe(0);
  await expect.poll(() => isVisible(app)).toBe(true);

  // Playwright cannot drive the system's dialog, so a stand-in answers it.
  const quitAnswering = (button: string) =>
    app.evaluate(
      ({ dialog, Menu }, chosen) =>
        new Promise<string>((resolve) => {
          dialog.showMessageBox = async (...args: unknown[]) => {
            const { message, buttons } = args.at(-1) as { message: string; buttons: string[] };
            resolve(message);
            await new Promise(setImmediate);
            return { response: buttons.indexOf(chosen), checkboxChecked: false };
          };
          Menu.getApplicationMenu()!.getMenuItemById('quit')!.click();
        }),
      button,
    );
  expect(await quitAnswering('Keep running')).toBe('“Desk board” goes offline when you quit.');
  expect(await isVisible(app)).toBe(true);
  const exited = once(app.process(), 'exit');
  await quitAnswering('Quit');
  expect(await exited).toEqual([0, null]);
  await expectGone(processes);
});

test('recovers when the core is killed, without reloading the page', async ({ desktop: { window }, node }) => {
  await startThread(window, 'Before the crash');
  const [core, peer] = [node.contact.pid, node.peerPid()!];
  const loadedAt = await window.evaluate(() => performance.timeOrigin);

  process.kill(core, 'SIGKILL');
  await expect.poll(() => node.contact.pid).not.toBe(core);
  await expectGone([peer]);
  const [board] = (await node.json('status')).hosted;
  const [thread] = (await node.json('catalog', board)).threads;
  await node.json('post', `${board}/thread/${thread.id}`, 'After the crash');

  await expect(post(window, 2)).toContainText('After the crash');
  expect(await window.evaluate(() => performance.timeOrigin)).toBe(loadedAt);
});

test('follows a core that had to take another port, with its tabs, its place and what is typed', async ({ node }) => {
  const folder = new MadeUpFolder(node.home);
  const ref = folder.addThread(
    Array.from({ length: 60 }, (_, index) => ordinaryPost(index + 1, 1)),
    true,
  );
  folder.allowPosts();
  folder.close();
  const { app, window } = await launch(node);
  await link(window, 'History').click({ modifiers: ['Control'] });
  await goTo(window, `${ref.board}/thread/${ref.thread}`);
  await write(window, 'Before');
  const { pid, port, token } = node.contact;

  // The next core waits for the folder's lock, which the test takes while the shell is suspended.
  const shell = await app.evaluate(() => process.pid);
  process.kill(shell, 'SIGSTOP');
  let squatter: Squatter;
  let unlock: () => void;
  try {
    process.kill(pid, 'SIGKILL');
    squatter = await squatOn(port);
    unlock = claimFolder(homeAt(node.home), 10_000);
  } finally {
    process.kill(shell, 'SIGCONT');
  }
  await expect(window.getByText('Fiveleaf’s core is not answering.')).toBeVisible();
  await field(window, 'Text').fill('Typed while the core was away');
  await post(window, 3).evaluate((element) => element.scrollIntoView());
  await expect(post(window, 3)).toBeInViewport();
  await expect(post(window, 1)).not.toBeInViewport();
  const askOldPort = () =>
    app.evaluate(({ BrowserWindow }, url) => {
      const other = new BrowserWindow({ show: false });
      return other
        .loadURL(url)
        .catch((error) => error.code)
        .finally(() => other.destroy());
    }, `http://127.0.0.1:${port}/`);
  await expect.poll(askOldPort).toBe('ERR_BLOCKED_BY_CLIENT');
  unlock();

  await window.waitForURL((url) => url.port !== String(port));
  await expect(post(window, 3)).toBeInViewport();
  await expect(post(window, 1)).not.toBeInViewport();
  await expect(window.getByRole('navigation', { name: 'Tabs' })).toContainText('History');
  await expect(field(window, 'Text')).toHaveValue('Typed while the core was away');
  await expect.poll(() => callOnce(node, 'draft.get', ref)).toMatchObject({ text: 'Typed while the core was away' });
  expect(squatter.heard.join()).not.toContain(token);
  squatter.close();
  await app.close();
});

test('says why when the core cannot be started again, and quits if asked to', async ({ desktop: { app }, node }) => {
  await app.evaluate(({ dialog }) => {
    process.env.FIVELEAF_NODE = 'no-such-node';
    dialog.showMessageBox = async (...args: unknown[]) => {
      console.log(JSON.stringify(args.at(-1)));
      return { response: 1, checkboxChecked: false };
    };
  });
  const [shown, closed] = [app.waitForEvent('console', { timeout: 0 }), app.waitForEvent('close', { timeout: 0 })];
  process.kill(node.contact.pid, 'SIGKILL');
  expect(JSON.parse((await shown).text())).toMatchObject({
    detail: expect.stringMatching(/core could not start.*no-such-node/),
    buttons: ['Try again', 'Quit'],
  });
  await closed;
});

test('a second start on the same folder hands over to the open window', async ({ desktop: { app }, node, start }) => {
  const second = start();
  expect(await second.exited).toBe(0);
  expect(second.printed).toEqual([]);
  expect(app.windows()).toHaveLength(1);
  expect(isRunning(node.contact.pid)).toBe(true);
});
