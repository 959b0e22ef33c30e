import { button, expect, link, post, seedThread, test } from '../support/ui';

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

test('a host copies an invite, stops keeping files and deletes a thread', async ({ newNode, open }) => {
  const node = await newNode().serve();
  const thread = await seedThread(node, await node.createBoard(), { text: 'Second thoughts' });
  const page = await open(node, thread);

  await button(page, 'Share').click();
  await button(page, 'Copy').first().click();
  await expect(button(page, 'Copied')).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    `fiveleaf://${thread}?peer=${await node.address()}`,
  );
  await page.keyboard.press('Escape');
  await expect(button(page, 'Share')).toBeFocused();

  const keepFiles = page.getByRole('checkbox', { name: 'Keep a copy of posted files' });
  await link(page, 'Manage').click();
  await link(page, 'Board settings').click();
  await expect(keepFiles).toBeChecked();
  await keepFiles.click();
  await expect(keepFiles).not.toBeChecked();
  await page.goBack();
  await page.goBack();

  await button(page, 'Post menu').click();
  await page.getByRole('menuitem', { name: 'Delete' }).click();
  await button(page, 'Delete thread').click();
  // The page may or may not see the deletion before the manager purges the thread. Either way it must
  // blame no moderator.
  await expect(post(page, 1)).toContainText(/Deleted by its author\.|Taken off the board\./);
  await expect(page.getByText('This thread is no longer on the board.')).toBeVisible();
  await link(page, 'Index').click();
  await expect(page.getByRole('heading', { name: 'No threads yet' })).toBeVisible();
});
