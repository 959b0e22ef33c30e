import { button, composer, expect, field, link, test, write } from '../support/ui';

test('a captcha is shown only in the tab that posted, and there is a way back to the text', async ({
  newNode,
  open,
}) => {
  const host = await newNode().serve();
  const board = await host.createBoard('Guarded', 'captcha');
  const guest = await newNode().serve('--peer', await host.address());
  const otherTab = await open(guest, board);
  const page = await open(guest, board);
  const captcha = page.getByRole('dialog').getByRole('img', { name: 'Captcha' });

  await write(page, 'Not a robot, honestly.');
  await button(page, 'Post thread').click();
  await expect(captcha).toBeVisible();
  await expect(captcha).not.toHaveJSProperty('naturalWidth', 0);
  await expect(page.getByRole('dialog').getByRole('textbox')).toBeFocused();
  await expect(composer(otherTab)).toContainText('waiting for the answer to a challenge');
  await expect(otherTab.getByRole('dialog')).toBeHidden();

  await test.step('it follows the user to another page and through a reload', async () => {
    await page.evaluate(() => (location.hash = '#/settings'));
    await page.reload();
    await expect(captcha).toBeVisible();
    await button(page, 'Back to my text').click();
    await expect(field(page, 'Text')).toBeFocused();
    await expect(field(page, 'Text')).toHaveValue('Not a robot, honestly.');
    await expect(field(page, 'Text')).toBeEditable();
  });

  await test.step('Escape leads back too', async () => {
    await button(page, 'Post thread').click();
    await expect(captcha).toBeVisible();
    await page.keyboard.press('Escape');
    await expect(field(page, 'Text')).toBeFocused();
    await expect(composer(otherTab)).not.toContainText('challenge');
  });

  await test.step('a wrong answer is refused with the board’s reason', async () => {
    await button(page, 'Post thread').click();
    await page.getByRole('dialog').getByRole('textbox').fill('?');
    await button(page, 'Send answer').click();
    await expect(composer(page).getByRole('alert')).toContainText('Wrong answer.');
    await expect(page.getByRole('heading', { name: 'No threads yet' })).toBeVisible();
  });

  await test.step('the peer shows on the Network page and can be removed, and the board forgotten', async () => {
    await button(page, 'Options').click();
    await button(page, 'Forget this board').click();
    await expect(page.getByRole('heading', { name: 'Welcome to Fiveleaf' })).toBeVisible();
    await expect(link(page, 'Guarded')).toBeHidden();
    await link(page, 'Network').click();
    await expect(page.getByRole('list', { name: 'Peers' })).toContainText('Connected');
    await button(page, 'Remove').click();
    await expect(page.getByText('No peers yet.')).toBeVisible();
  });
});
