import { on } from '../support/api';
import { button } from '../support/ui';
import { callOnce, expect, test } from './fixtures';

test('a report is announced to the owner, and a click opens it', async ({ desktop, node, newNode }) => {
  const { app, window } = desktop;
  // A virtual display has no notification server.
  const shown = await app.evaluateHandle(({ Notification }) => {
    const seen: Electron.Notification[] = [];
    Notification.prototype.show = function () {
      seen.push(this);
    };
    return seen;
  });
  const board = await node.createBoard();
  await node.json('post', board, 'Anyone?');
  const reader = await newNode().serve('--peer', await node.address());
  const postId = (await reader.json('catalog', board)).threads[0].id;
  await callOnce(reader, 'mod.report', { ...on(board), postId, reason: 'Too short' });

  await expect.poll(() => shown.evaluate(({ length }) => length)).toBe(1);
  await shown.evaluate(([notification]) => notification!.emit('click'));
  await expect(window.getByRole('list', { name: 'Reports' }).first()).toContainText('Too short');

  await test.step('the owner changes the board’s settings in the window', async () => {
    await window.evaluate(`location.hash = '#/my-boards/${board}/settings'`);
    await window.getByRole('checkbox', { name: 'Let authors edit the text of their posts' }).uncheck();
    await button(window, 'Save').click();
    await expect.poll(async () => (await callOnce(node, 'hosting.settings', on(board))).allowEdits).toBe(false);
  });
});
