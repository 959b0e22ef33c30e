import type { Page } from '@playwright/test';
import { draftOf, hostAndReader, on, watchOutbox } from '../support/api';
import { button, expect, field, link, post, rows, seedPost, seedThread, test } from '../support/ui';

async function moderate(page: Page, number: number, action: string, reason = '') {
  await button(post(page, number), 'Post menu').click();
  await page.getByRole('menuitem', { name: action, exact: true }).click();
  await field(page, 'Reason').fill(reason);
  await button(page.getByRole('dialog'), action).click();
}

test(
  'an owner sets a board up, moderates it, and moves it to another node',
  { tag: '@long' },
  async ({ newNode, open }) => {
    test.slow();
    const { host, board, reader } = await hostAndReader(newNode);
    const thread = await seedThread(host, board, { text: 'Opening' });
    await seedPost(host, thread, { text: 'Spam' });
    const [page, guest] = [await open(host, `my-boards/${board}/settings`), await open(reader, thread)];
    const api = await reader.api();
    const until = watchOutbox(api);
    const target = { ...on(board), thread: thread.split('/')[2] };
    const reply = (text: string) => api.call('outbox.post', { target, draft: draftOf(text) });

    await test.step('settings and a posting limit', async () => {
      await field(page, 'Title').fill('Ferns');
      await field(page, 'Maximum length').fill('10');
      await page.getByLabel('Hold posts until').check();
      await page.reload();
      await button(page, 'Save').click();
      await expect(guest.getByRole('heading', { name: 'Ferns' })).toBeVisible();
      expect((await until(await reply('Far more than ten characters'), 'refused')).reason).toContain('10');
    });

    await test.step('the queue', async () => {
      for (const text of ['Welcome', 'Unwelcome']) await until(await reply(text), 'pending');
      await page.goto(`${host.url}#/${thread}`);
      await link(page, 'Moderate 2').click();
      await button(rows(page, 'Welcome'), 'Approve').click();
      await button(rows(page, 'Unwelcome'), 'Reject').click();
      await expect(rows(page)).toContainText(['Approved', 'Rejected']);
      await page.goBack();
      await expect(post(guest, 3)).toContainText('Welcome');
    });

    await test.step('the menu on a post', async () => {
      await button(post(page, 2), 'Post menu').press('Enter');
      await page.keyboard.press('ArrowUp');
      await expect(page.getByRole('menuitem', { name: 'Lift ban' })).toBeFocused();
      await page.keyboard.press('Escape');
      await expect(button(post(page, 2), 'Post menu')).toBeFocused();
      await moderate(page, 2, 'Remove', 'Off topic');
      await expect(post(guest, 2)).toContainText('Removed by a moderator. Reason: Off topic');
      await expect(post(page, 2)).toContainText('Removed');
      await moderate(page, 2, 'Restore');
      await expect(post(guest, 2)).toContainText('Spam');
      await moderate(page, 2, 'Purge');
      await expect(post(guest, 2)).toBeHidden();
    });

    await test.step('a thread is pinned, locked and archived, and each is undone', async () => {
      const seen = async () => (await api.call('board.get', on(board))).threads[0];
      for (const [action, undo, flag] of [
        ['Pin', 'Unpin', 'pinned'],
        ['Lock', 'Unlock', 'locked'],
        ['Archive', 'Unarchive', 'archived'],
      ] as const) {
        await moderate(page, 1, action);
        await expect.poll(seen).toMatchObject({ [flag]: true });
        await moderate(page, 1, undo);
        await expect.poll(seen).toMatchObject({ [flag]: false });
      }
    });

    await test.step('a moderator is added', async () => {
      await link(page, 'Manage').click();
      await link(page, 'Staff').click();
      await field(page, 'Their address').fill((await api.call('node.status', {})).identity);
      await button(page, 'Add').click();
      await expect(link(guest, 'Moderate')).toBeVisible();
    });

    await test.step('back up, delete and restore', async () => {
      await link(page, 'Back up or delete').click();
      const downloading = page.waitForEvent('download');
      await button(page, 'Back up to a file').click();
      const file = await (await downloading).path();
      await button(page, 'Stop').click();
      await button(page, 'Start').click();
      await expect(button(page, 'Stop')).toBeVisible();
      await button(page, 'Delete this board…').click();
      await expect(button(page, 'Delete board')).toBeDisabled();
      await page.getByLabel('to confirm').fill('delete');
      await button(page, 'Delete board').click();
      await expect(page.getByText('None yet.')).toBeVisible();

      await link(guest, 'My boards').click();
      const choosing = guest.waitForEvent('filechooser');
      await button(guest, 'Choose a backup…').click();
      await (await choosing).setFiles(file);
      await expect(guest.getByRole('region', { name: 'Boards that you run' })).toContainText(/Ferns.*Running/);
      await page.goto(`${host.url}#/${thread}`);
      await expect(post(page, 3)).toContainText('Welcome');
    });
  },
);
