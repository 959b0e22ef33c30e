import { mergeTests } from '@playwright/test';
import { hostAndReader, on } from '../support/api';
import { button, composer, expect, field, test as withPage, write } from '../support/ui';
import { test as withVisitor } from '../support/visitor';
import { SpamBlocker } from '../today/web/spam-blocker';

const test = mergeTests(withPage, withVisitor);

test('an owner chooses the spam blocker, and a poster goes through its page', async ({
  newNode,
  open,
  visit,
  services,
}) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const { client } = await visit(host, board);
  const blocker = await new SpamBlocker().start(services);
  blocker.needsName = false;
  blocker.readBoard = (address) => client.open(address);

  const pane = await open(host, `my-boards/${board}/settings`);
  await pane.getByLabel('Challenge before posting').selectOption('The spam blocker');
  const server = field(pane, 'The spam blocker’s server');
  await expect(server).toHaveValue('https://spamblocker.bitsocial.net/api/v1');
  await expect(pane.getByText('sees each post and its poster’s key and IP address')).toBeVisible();
  await server.fill('nowhere');
  await button(pane, 'Save').click();
  await expect(pane.getByText('The spam blocker needs an https address')).toBeVisible();
  await server.fill(blocker.url);
  await button(pane, 'Save').click();
  const api = await host.api();
  await expect.poll(() => api.call('hosting.settings', on(board))).toMatchObject({ spamBlockerUrl: blocker.url });

  const page = await open(reader, board);
  blocker.risk = 'fail';
  await write(page, 'Not spam, honestly.');
  await button(page, 'Post thread').click();
  await expect(button(page, 'Open the page')).toBeVisible();
  expect(blocker.requests).toEqual(['/health']);
  await button(page, 'Open the page').click();
  await expect(composer(page).getByRole('alert')).toContainText('did not pass this post: Rejected');

  blocker.risk = 'button';
  await button(page, 'Send again').click();
  await button(page, 'Open the page').click();
  await page.frameLocator('.challenge-frame').getByRole('button', { name: 'Verify you are human' }).click();
  await expect(page.getByRole('article').getByText('Not spam, honestly.')).toBeVisible();
});
