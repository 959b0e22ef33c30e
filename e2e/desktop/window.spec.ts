import { once } from 'node:events';
import { createServer } from 'node:net';
import type { Page } from '@playwright/test';
import { isRunning } from '../support/node';
import { button, expectPicture, field, pickFile, picture, post, write } from '../support/ui';
import { closeWindow, descendantsOf, expect, expectGone, isVisible, test } from './fixtures';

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

test('follows a core that had to take another port', async ({ desktop: { app, window }, node }) => {
  const { pid, port } = node.contact;
  // Suspend the shell, so that the test takes the port before the shell starts the next core.
  const shell = await app.evaluate(() => process.pid);
  const squatter = createServer((socket) => socket.destroy()).unref();
  process.kill(shell, 'SIGSTOP');
  try {
    process.kill(pid, 'SIGKILL');
    await expect(() => once(squatter.listen(port, '127.0.0.1'), 'listening')).toPass();
  } finally {
    process.kill(shell, 'SIGCONT');
  }

  await window.waitForURL((url) => url.port !== String(port));
  await startThread(window, 'On the new port');
  squatter.close();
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
