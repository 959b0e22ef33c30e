import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { MadeUpFolder, ordinaryPost } from '../support/made-up-threads';
import { squatOn } from '../support/squatter';
import { button, expect, field, link, pickFile, picture, post, test, write } from '../support/ui';

async function seriousFaults(page: Page): Promise<string[]> {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().include('dialog, .notice').analyze();
  return violations.filter(({ impact }) => impact === 'serious' || impact === 'critical').map(({ id }) => id);
}

test('a tab gives a stranger on its port nothing, and takes what is typed to the new one', async ({
  newNode,
  open,
  context,
}) => {
  const node = newNode();
  const folder = new MadeUpFolder(node.home);
  const ref = folder.addThread([ordinaryPost(1, 1), ordinaryPost(2, 1)], true);
  folder.allowPosts();
  folder.close();
  const page = await open(await node.serve(), `${ref.board}/thread/${ref.thread}`);
  const old = node.contact;
  await link(page, 'History').click({ modifiers: ['Control'] });
  await write(page, 'Before');
  await expect(post(page, 2)).toBeVisible();

  await node.stop('SIGKILL');
  await expect(page.getByText(`reconnects if it gets port ${old.port}`)).toBeVisible();
  const squatter = await squatOn(old.port);

  await test.step('the stranger gets no token and no file, and cannot find the token by a reload', async () => {
    await expect(page.getByText('Another program now answers at this address.')).toBeVisible();
    await pickFile(page, await picture('private.png', 20, 20));
    await expect(page.getByText('Fiveleaf’s core is not running')).toBeVisible();
    expect(squatter.heard.filter((line) => line.includes(old.token) || !line.startsWith('GET /proof?'))).toEqual([]);
    expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain(old.token);
  });

  await field(page, 'Text').fill('Before, and after: žluťoučký 🍵 #%');
  await field(page, 'Address').fill('half an addre');
  await node.serve();
  expect(node.contact.token).not.toBe(old.token);
  await button(page, 'New address…').click();
  const address = field(page, 'The address that Fiveleaf printed');

  await test.step('only a whole address on this computer is taken', async () => {
    for (const wrong of [new URL(node.url).origin, 'http://example.test:80/?token=a']) {
      await address.fill(wrong);
      await button(page, 'Continue there').click();
      await expect(page.getByRole('dialog').getByRole('alert')).toContainText('Paste the whole address');
    }
    expect(await seriousFaults(page)).toEqual([]);
  });

  await address.fill(` Fiveleaf is running at ${node.url} `);
  const [moved] = await Promise.all([context.waitForEvent('page'), button(page, 'Continue there').click()]);

  await test.step('the new page has the tabs, the draft and the loose text', async () => {
    await expect(post(moved, 2)).toBeVisible();
    await expect(moved).toHaveURL(`${new URL(node.url).origin}/${new URL(page.url()).hash}`);
    await expect(moved.getByRole('navigation', { name: 'Tabs' })).toContainText('History');
    await expect(field(moved, 'Text')).toHaveValue('Before, and after: žluťoučký 🍵 #%');
    await expect(moved.locator('.loose-text textarea')).toHaveText(['half an addre']);
    const api = await node.api();
    await expect.poll(async () => (await api.call('draft.get', ref)).text).toContain('and after');
    expect(await seriousFaults(moved)).toEqual([]);
  });

  await test.step('the old port’s storage is left empty', async () => {
    await page.reload();
    expect(await page.evaluate(() => localStorage.length + sessionStorage.length)).toBe(0);
  });

  await test.step('an address with a wrong token opens nothing, even for a browser that is signed in', async () => {
    expect((await moved.goto(node.url.replace(node.contact.token, old.token)))?.status()).toBe(401);
  });
  squatter.close();
});
