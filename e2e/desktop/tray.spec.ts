import { once } from 'node:events';
import { EMPTY_DRAFT } from '../../src/shared/model/draft';
import { TestImageboard } from '../support/imageboard';
import { goTo, link, post } from '../support/ui';
import { answerBoxes, callOnce, closeWindow, expect, isVisible, spyOnTray, test } from './fixtures';

const SILENT_BOARD = { site: '5chan', board: '12D3KooWDpJ7As7BWAwRMfu1VU2WCqNjvq387JEYKDBj4kx6nXTN' };

test(
  'watching goes on in the tray, if the user wants it',
  { tag: '@long' },
  async ({ desktop: { app, window }, node }) => {
    const site = await new TestImageboard('4chan').listen();
    const op = { no: 10, sub: 'Tea &amp; cake', com: 'Hello' };
    site.set(10, [op]);
    const config = await callOnce(node, 'sites.add', { url: site.url, kind: '4chan', pace: 0.1 });
    const thread = { site: config.id, board: 'g', thread: '10' };
    await goTo(window, `${site.url}/g/thread/10`);
    await expect(post(window, 10)).toBeVisible();
    await callOnce(node, 'watch.set', { ...thread, watched: true });
    await link(window, 'Settings').click();
    const [tray, user] = [await spyOnTray(app), await answerBoxes(app)];

    await test.step('the first closing asks, and Cancel keeps the window', async () => {
      await user.willPress('Cancel');
      await closeWindow(app);
      await expect.poll(user.asked).toEqual(['Keep watching your thread?']);
      expect(await isVisible(app)).toBe(true);
    });

    await test.step('the tray counts what is new, and opens the thread beside the tabs that were open', async () => {
      await user.willPress('Keep watching', true);
      await closeWindow(app);
      await expect.poll(tray.toolTip).toBe('Fiveleaf: Nothing new in your threads');
      expect([await isVisible(app), await user.asked()]).toEqual([false, ['Keep watching your thread?']]);
      const quietIcon = await tray.icon();
      site.set(10, [op, { no: 11, com: 'One' }, { no: 12, com: 'Two' }]);
      await expect.poll(tray.toolTip, { timeout: 60_000 }).toBe('Fiveleaf: 2 unread');
      expect(await tray.icon()).not.toBe(quietIcon);
      await tray.choose('Tea && cake (2 unread)');
      await expect(post(window, 12)).toBeVisible();
      expect(await isVisible(app)).toBe(true);
      await window.getByRole('navigation', { name: 'Tabs' }).getByText('Settings').click();
      await expect(window.getByRole('radio', { name: 'Keep watching in the tray' })).toBeChecked();
    });

    await test.step('the choice is remembered, and with no tray the window is only minimised', async () => {
      if (process.platform !== 'linux') return;
      await app.evaluate(({ BrowserWindow }) => {
        process.env.DESKTOP_HAS_TRAY = 'false';
        // A virtual display has no window manager to do it.
        BrowserWindow.getAllWindows()[0]!.minimize = () => console.log('minimised');
      });
      await Promise.all([app.waitForEvent('console', (line) => line.text() === 'minimised'), closeWindow(app)]);
      expect([await isVisible(app), await user.asked()]).toEqual([true, []]);
      await app.evaluate(() => delete process.env.DESKTOP_HAS_TRAY);
    });

    await test.step('a post or a dump on its way is not cut without a word, and Quit quits', async () => {
      await window.getByRole('radio', { name: 'Quit' }).click();
      await expect.poll(() => callOnce(node, 'settings.get', {})).toMatchObject({ whenClosed: 'quit' });
      await callOnce(node, 'outbox.post', { target: SILENT_BOARD, draft: { ...EMPTY_DRAFT, text: 'Anyone?' } });
      const common = { subject: '' };
      for (const key of ['One', 'Two']) {
        const queued = { key, text: key, link: '', spoiler: false };
        await callOnce(node, 'dump.add', { target: SILENT_BOARD, post: queued, common });
      }
      const [dump] = await callOnce(node, 'dump.list', {});
      await callOnce(node, 'dump.start', { key: dump!.key, name: '' });
      await user.willPress('Send in the background');
      await closeWindow(app);
      await expect.poll(() => isVisible(app)).toBe(false);
      expect(await user.asked()).toEqual(['3 posts are still on their way.']);

      await user.willPress('Quit');
      const exited = once(app.process(), 'exit');
      await tray.choose('Quit');
      expect(await exited).toEqual([0, null]);
    });
    site.close();
  },
);
