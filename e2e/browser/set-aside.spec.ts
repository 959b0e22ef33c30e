import { on } from '../support/api';
import { leaveOldBoard } from '../support/stuck-board';
import { button, expect, link, test } from '../support/ui';

test('an owner learns that a board is not publishing and what it has set aside, and mends both', async ({
  newNode,
  open,
}) => {
  const node = newNode();
  const board = await leaveOldBoard(node, async ({ community, take }) => {
    await community.edit({ description: 'long '.repeat(250_000) });
    const thread = await take('comment', { title: 'Tea', content: '<b>Cut</b> in the middle of 😀'.slice(0, -1) });
    await take('comment', { parentCid: thread, postCid: thread, content: 'A reply' });
    await take('comment', { content: 'With an odd key', _x: 1 });
  });
  await node.serve();
  await node.json('status');
  const page = await open(node, 'my-boards');
  const statusLine = page.getByRole('contentinfo');
  await expect(statusLine).toContainText('Your board is not publishing: its record would be larger');
  const list = page.getByRole('region', { name: 'Boards that you run' });
  await expect(list).toContainText('2 records that cannot be published are set aside.');
  await link(list, 'Old board').click();
  await expect(page.getByText('Not publishing', { exact: true })).toBeVisible();

  await link(page, 'Board settings').click();
  await page.getByLabel('Description').fill('Short');
  await page.getByLabel('Gallery in a reply').fill('4');
  await button(page, 'Save').click();
  await expect(statusLine).toContainText('2 records that cannot be published are set aside. See My boards.');
  const { galleries } = await (await node.api()).call('hosting.settings', on(board));
  expect(galleries).toEqual({ maxReplyGalleryItems: 4 });

  await link(page, 'At a glance').click();
  const card = page.getByRole('region', { name: 'Set aside' });
  await expect(card.getByRole('listitem').first()).toContainText(
    /half of a surrogate pair.*<b>Cut<\/b> in the middle/s,
  );
  await button(card, 'Purge: Thread No. 1, with 1 reply').click();
  await button(page, 'Purge').click();
  await expect(card.getByRole('listitem')).toHaveText([/With an odd key/]);
  await button(card, 'Purge: Thread No. 3').click();
  await button(page, 'Purge').click();
  await expect(card).toBeHidden();
  await expect(statusLine).toContainText('Hosting 1 board');
});
