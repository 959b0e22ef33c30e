import { hostAndReader } from '../support/api';
import { button, expect, link, seedThread, test } from '../support/ui';

test('a reader seeds a board from its header, and stops', async ({ newNode, open }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  await seedThread(host, board, { text: 'Worth keeping' });
  const page = await open(reader, board);
  await button(page, 'Seed').click();
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText('up to 500 MB of disk');
  await button(page, 'Start seeding').click();
  await expect(dialog).toContainText(/The whole board is kept.*In local mode/s);
  await button(page, 'Done').click();
  await expect.poll(async () => (await reader.json('seed', 'list')).seeds).toMatchObject([{ board, state: 'whole' }]);

  await link(page, 'Network').click();
  await expect(page.getByRole('region', { name: 'Hosted and seeded boards' })).toContainText(/Test board.*Seeded/);
  await page.goBack();
  await button(page, 'Seeding').click();
  await button(page, 'Stop seeding').click();
  await expect(button(page, 'Start seeding')).toBeVisible();
  expect(await reader.json('seed', 'list')).toEqual({ seeds: [] });
});
