import { mergeTests } from '@playwright/test';
import { serveOn } from '../support/stand-in-user';
import { HOLD_REASON, test as withToday } from '../support/today';
import { button, composer, expect, field, link, post, test as withPage, write } from '../support/ui';

const test = mergeTests(withPage, withToday);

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

test('the spam blocker is passed by a sign-in in a new window, and its other outcomes are told', async ({
  today,
  newNode,
  open,
  context,
  services,
}) => {
  const board = await today.board();
  const thread = board.seed({ title: 'Kettles', link: await today.files.picture() });
  await board.publish();
  const node = await serveOn(today, newNode());
  const page = await open(node, `${board.key}/thread/${thread}`);
  const frame = page.frameLocator('.challenge-frame');

  await test.step('a failure comes with the board’s reason', async () => {
    today.blocker.risk = 'fail';
    await write(page, 'From a VPN');
    await button(page, 'Post reply').click();
    await page.getByLabel('Do not ask again').check();
    expect(today.blocker.requests).toEqual([]);
    await button(page, 'Open the page').click();
    await expect(composer(page).getByRole('alert')).toContainText('Rejected by the spam blocker.');
  });

  await test.step('the sign-in’s window loads, and has no hold on Fiveleaf’s tab', async () => {
    today.blocker.risk = 'sign-in';
    await button(page, 'Send again').click();
    const google = frame.getByRole('button', { name: 'Sign in with Google' });
    await expect(google).toBeVisible();
    await expect(button(page, 'I have finished')).toBeHidden();
    const blank = context.waitForEvent('page');
    await frame.locator('body').evaluate(() => void window.open());
    expect(await (await blank).evaluate(() => window.opener)).toBeNull();
    const opening = context.waitForEvent('page');
    await google.click();
    await link(await opening, 'Continue').click();
    await expect(post(page, 2)).toContainText('From a VPN');
    expect(today.blocker.sessions.at(-1)).toMatchObject({ signedInWith: 'google' });
  });

  await test.step('with a proxy even a trusted page waits, and can be opened in another browser', async () => {
    today.blocker.risk = 'hold';
    await node.set({ proxy: (await services.proxy('socks5')).url });
    await write(page, 'From behind a proxy');
    await button(page, 'Post reply').click();
    await expect(page.getByRole('dialog')).toContainText('Neither this page nor its sign-in goes through');
    await button(page, 'Use another browser instead').click();
    expect(today.blocker.sessions.at(-1)).toMatchObject({ state: 'unopened' });
    const elsewhere = await context.newPage();
    await elsewhere.goto(await field(page, 'The page’s address').inputValue());
    await expect(elsewhere.getByRole('status')).toHaveText('Verification complete');
    await button(page, 'I have finished').click();
  });

  await test.step('a held post shows why, also after a reload', async () => {
    await expect(composer(page)).toContainText(`approval. The board says: ${HOLD_REASON}`);
    await page.reload();
    await expect(composer(page)).toContainText(HOLD_REASON);
    await expect(button(page, 'Send again')).toBeHidden();
    await expect(link(page, 'Outbox: 1 item awaiting approval')).toBeVisible();
  });
});
