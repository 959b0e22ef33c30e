import { inThread } from '../support/api';
import { seedPost } from '../support/ui';
import { callOnce, closeWindow, expect, isVisible, overhear, spyOnTray, test } from './fixtures';

test('a reply to you is announced from the tray, and a click opens it', async ({ desktop, node, newNode }) => {
  const { app, window } = desktop;
  const requests = await overhear(window);
  // A virtual display has no notification server and no dock.
  const system = await app.evaluateHandle(({ app: shell, Notification }) => {
    const seen = { shown: [] as Electron.Notification[], badge: 0 };
    Notification.prototype.show = function () {
      if (this.title.startsWith('Reply')) seen.shown.push(this);
    };
    shell.setBadgeCount = (count = 0) => Boolean((seen.badge = count));
    return seen;
  });
  const shown = () => system.evaluate((seen) => seen.shown.map(({ title, body }) => ({ title, body })));
  const badge = () => system.evaluate((seen) => seen.badge);

  const tray = await spyOnTray(app);

  const board = await node.createBoard();
  await node.json('post', board, 'Anyone?', '--subject', 'Mine');
  const thread = inThread(board, (await node.json('catalog', board)).threads[0].id);
  const stranger = await newNode().serve('--peer', await node.address());
  await closeWindow(app);
  await expect.poll(() => isVisible(app)).toBe(false);

  const postId = await seedPost(stranger, `${board}/thread/${thread.thread}`, { text: '>>1 1 < 2 & so on' });
  const escaped = process.platform === 'linux' ? '1 &lt; 2 &amp; so on' : '1 < 2 & so on';
  await expect.poll(shown).toEqual([{ title: 'Reply in “Mine”', body: expect.stringContaining(escaped) }]);
  await expect.poll(badge).toBe(1);
  await expect.poll(tray.toolTip).toBe('Fiveleaf: 1 unread, 1 reply to you');

  // Click the notification while the page is loading: the shell must hold its request until the page is there.
  await app.evaluate(({ BrowserWindow }, seen) => {
    const contents = BrowserWindow.getAllWindows()[0]!.webContents;
    contents.once('did-start-navigation', () => seen.shown[0]!.emit('click')).reload();
  }, system);
  await expect.poll(() => requests).toEqual([{ openPost: { thread, postId } }]);
  await expect.poll(() => isVisible(app)).toBe(true);

  await callOnce(node, 'watch.markRead', thread);
  await expect.poll(badge).toBe(0);
  expect(await shown()).toHaveLength(1);
});
