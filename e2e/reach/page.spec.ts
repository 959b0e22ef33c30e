import { AxeBuilder } from '@axe-core/playwright';
import { button, link } from '../support/ui';
import { expect, hostBoard, listed, PATIENTLY, readAndReply, test } from './fixtures';
import { startAutoTls } from './ground/auto-tls';
import { openBrowser, WebNode } from './ground/browser';

test('the owner’s pane follows the evidence, from a closed router to a certificate', async ({ ground, install }) => {
  const { registered } = await startAutoTls(ground);
  const home = await ground.home();
  const { host, board } = await hostBoard(await install(home.laptop, { peerPort: 4001 }));
  const page = await openBrowser(ground, home.laptop);
  await page.goto(host.url);
  await link(page, 'My boards').first().click();
  await page.getByRole('region', { name: 'Boards that you run' }).getByRole('link', { name: 'Tea' }).click();
  const card = page.getByRole('region', { name: 'Can others reach it?' });
  await expect(card).toContainText('Desktop readers: not proved');
  await expect(card).toContainText(
    `Forward TCP port 4001 on your router to this computer and open the board from another network, or ask someone with a server to run: fiveleaf seed add ${board}`,
  );
  await expect(page.locator('.dot-good')).toHaveCount(0);
  expect((await new AxeBuilder({ page }).include('.pane').analyze()).violations).toEqual([]);

  home.forward(4001);
  await readAndReply(await (await install((await ground.home()).laptop)).serve(), board);
  await expect(card).toContainText(/Desktop readers: can reach it.*Browser readers: cannot reach it/s);
  await button(page, 'Get a certificate…').click();
  await expect(page.getByRole('dialog')).toContainText('subscriber agreement');
  expect(registered).toEqual([]);
  await button(page, 'Agree and get it').click();
  await expect(card).toContainText('Browser readers: not proved', PATIENTLY);

  await expect.poll(() => listed(ground, board)).toContainEqual(expect.stringContaining('/tcp/4001/tls/ws'));
  await (await WebNode.start(ground, (await ground.home()).laptop)).join(board);
  await expect(card).toContainText('Browser readers: can reach it');
  await expect(card).not.toContainText('Next step');
  await link(page, 'Network').click();
  await expect(page.getByRole('region', { name: 'Hosted and seeded boards' })).toContainText('can reach it');
});
