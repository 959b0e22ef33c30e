import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { TestImageboard } from '../support/imageboard';
import { layoutFaults, resize } from '../support/layout';
import { button, expect, field, link, post, test } from '../support/ui';

const PROSE = 'Tried it again this morning with colder water, and the second steeping came out far better. '.repeat(4);

/** The words that are drawn over the address field. */
const nameShown = (page: Page) =>
  page
    .locator('.address-name > :visible')
    .evaluateAll((parts) => parts.map((part) => JSON.parse(getComputedStyle(part, '::before').content)));

async function seriousViolations(page: Page): Promise<string[]> {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().exclude('.page').analyze();
  return violations.flatMap(({ id, impact }) => (impact === 'serious' || impact === 'critical' ? id : []));
}

test('the frame names the place, and gives way to the thread in a narrow window', async ({ newNode, open }) => {
  const node = await newNode().serve();
  const server = await new TestImageboard('4chan').listen();
  const replies = Array.from({ length: 60 }, (_, index) => ({ no: 11 + index, com: PROSE }));
  server.set(10, [{ no: 10, sub: 'Kettle thread', com: PROSE, files: 1 }, ...replies]);
  const { site } = await node.json('site', 'add', server.url, '--kind', '4chan', '--pace', '0.1');
  const address = `${site}/g/thread/10`;
  const page = await open(node, address);
  const sidebar = page.getByRole('navigation', { name: 'Sidebar' });
  const toolbar = page.locator('.toolbar');

  await test.step('the address field has names, and the address once it is focused', async () => {
    await expect.poll(() => nameShown(page)).toEqual([expect.stringContaining('/g/'), 'No.10', 'Kettle thread']);
    await field(page, 'Address').click();
    expect(await nameShown(page)).toEqual([]);
    expect(await page.evaluate(() => String(getSelection()))).toBe(address);
    await page.keyboard.press('Escape');
    await link(sidebar, 'Filters').click();
    await expect.poll(() => nameShown(page)).toEqual(['Filters']);
    await button(page, 'Back').click();
  });

  await test.step('the sidebar has a site board’s title and host in full', async () => {
    const parts = sidebar.locator('.sidebar-board > *');
    await expect(parts).toHaveText([/^\/g\//, site]);
    const isCut = (part: Element) => part.scrollWidth > part.clientWidth || part.scrollHeight > part.clientHeight + 1;
    for (const part of await parts.all()) expect(await part.evaluate(isCut)).toBe(false);
  });

  await test.step('a key collapses the sidebar, which keeps the place and the news, and is remembered', async () => {
    await button(page, 'Watch').click();
    await expect(sidebar.getByRole('img', { name: /unread posts/ })).toBeVisible();
    for (let step = 0; step < 12; step++) await page.keyboard.press('j');
    const top = await page.locator('.post[aria-current]').evaluate((selected) => {
      selected.scrollIntoView();
      return selected.getBoundingClientRect().top;
    });
    await page.keyboard.press('\\');
    await expect(sidebar).toBeHidden();
    expect(Math.abs((await page.locator('.post[aria-current]').boundingBox())!.y - top)).toBeLessThan(40);
    await expect(toolbar.getByRole('img', { name: /unread posts/ })).toBeVisible();
    await page.reload();
    await button(page, 'Show the sidebar').click();
    await expect(sidebar).toBeVisible();
    await expect(toolbar.getByRole('img', { name: /unread posts/ })).toBeHidden();
  });

  await test.step('with no room it is a drawer, which Escape, a click beside it and a link close', async () => {
    await resize(page, 420);
    await expect(sidebar).toBeHidden();
    await page.keyboard.press('\\');
    await expect(link(sidebar, 'Fiveleaf')).toBeFocused();
    expect(await seriousViolations(page)).toEqual([]);
    await page.keyboard.press('Escape');
    await expect(sidebar).toBeHidden();
    await expect(page.locator('.page')).toBeFocused();
    await button(page, 'Show the sidebar').click();
    await page.mouse.click(400, 300);
    await expect(sidebar).toBeHidden();
    await button(page, 'Show the sidebar').click();
    await link(sidebar, 'Saved').click();
    await expect(sidebar).toBeHidden();
    await button(page, 'Back').click();
  });

  await test.step('tools that do not fit are in a menu', async () => {
    const workMode = page.getByRole('menuitemcheckbox', { name: 'Work mode' });
    await expect(button(page, 'Watch')).toBeVisible();
    await expect(button(page, 'Work mode')).toBeHidden();
    await button(page, 'More tools').click();
    await expect(workMode).not.toBeChecked();
    await workMode.click();
    await expect(page.locator('.page')).toBeFocused();
    await expect(page.locator('.toolbar [aria-label="Work mode"]')).toHaveAttribute('aria-pressed', 'true');
    await button(page, 'More tools').click();
    await expect(workMode).toBeChecked();
    expect(await seriousViolations(page)).toEqual([]);
    await page.getByRole('menuitem', { name: 'Find in thread' }).click();
    await expect(page.getByRole('search').locator('input')).toBeFocused();
    await page.keyboard.press('Escape');
  });

  await test.step('the thread fits each width, and a wide window has its sidebar and tools again', async () => {
    await page.keyboard.press('Home');
    await expect(post(page, 10)).toBeInViewport();
    expect(await layoutFaults(page)).toEqual([]);
    await expect(sidebar).toBeVisible();
    await expect(button(page, 'New tab')).toBeVisible();
    await expect(button(page, 'More tools')).toBeHidden();
  });
  server.close();
});
