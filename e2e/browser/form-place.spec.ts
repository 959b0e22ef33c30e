import type { Locator } from '@playwright/test';
import { button, composer, expect, field, link, post, seedPost, seedThread, test } from '../support/ui';

async function overlaps(first: Locator, second: Locator): Promise<boolean> {
  const [a, b] = [(await first.boundingBox())!, (await second.boundingBox())!];
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

test('the form keeps clear of the quoted post, can float, and leaves the reader in place', async ({
  newNode,
  open,
}) => {
  const node = await newNode().serve();
  const board = await node.createBoard();
  const thread = await seedThread(node, board, { text: 'Say something' });
  for (let reply = 2; reply <= 7; reply++)
    await seedPost(node, thread, { text: `${'A long line of a reply. '.repeat(8)}\n`.repeat(4) + reply });
  const page = await open(node, thread);
  const scroller = page.locator('.page');
  const form = composer(page);
  const toFoot = (number: number) => post(page, number).evaluate((element) => element.scrollIntoView({ block: 'end' }));
  await expect(post(page, 7)).toBeAttached();

  await test.step('the docked form pushes the quoted post up, also as it grows', async () => {
    await toFoot(7);
    await button(page, 'No.7').click();
    await expect(field(page, 'Text')).toBeFocused();
    await expect(post(page, 7)).toBeInViewport({ ratio: 0.99 });
    await field(page, 'Text').evaluate((element) => (element.style.height = '220px'));
    await expect(post(page, 7)).toBeInViewport({ ratio: 0.99 });
    await page.keyboard.type('Agreed');
  });

  await test.step('sending moves nothing, and offers the way to the post and back', async () => {
    await button(page, 'No.3').click();
    await post(page, 3).evaluate((element) => element.scrollIntoView({ block: 'end' }));
    const offset = await scroller.evaluate((element) => element.scrollTop);
    await button(page, 'Post reply').click();
    await button(page, 'Go to your post').hover();
    await expect(scroller).toHaveJSProperty('scrollTop', offset);
    await button(page, 'Go to your post').click();
    await expect(post(page, 8)).toBeInViewport();
    await button(page, 'Back').click();
    await expect(scroller).toHaveJSProperty('scrollTop', offset);
    await scroller.hover();
    await page.mouse.wheel(0, -5_000);
    await expect(scroller).toHaveJSProperty('scrollTop', 0);
  });

  await test.step('the form floats, is moved by pointer and by key, and stays in the window', async () => {
    await page.keyboard.press('r');
    await field(page, 'Text').fill('Afloat');
    await button(page, 'Float the form over the page').click();
    await expect.poll(() => overlaps(form, scroller)).toBe(true);
    const handle = button(page, 'Move the form');
    const before = (await form.boundingBox())!;
    await handle.dragTo(scroller, { targetPosition: { x: 500, y: 100 } });
    const dragged = (await form.boundingBox())!;
    expect(dragged.y).toBeLessThan(before.y - 100);
    await handle.press('ArrowDown');
    await expect.poll(async () => (await form.boundingBox())!.y).toBeGreaterThan(dragged.y);
    await page.setViewportSize({ width: 420, height: 500 });
    await expect(form).toBeInViewport({ ratio: 1 });
    await page.setViewportSize({ width: 1280, height: 720 });
    await page.reload();
    await expect(field(page, 'Text')).toHaveValue('Afloat');
    await expect(handle).toBeVisible();
  });

  await test.step('the floating form steps aside for a quoted post, and the page stays', async () => {
    await button(page, 'Move the form').dragTo(post(page, 3));
    expect(await overlaps(form, post(page, 3))).toBe(true);
    await button(page, 'No.3').dispatchEvent('click');
    await expect.poll(() => overlaps(form, post(page, 3))).toBe(false);
    await expect(scroller).toHaveJSProperty('scrollTop', 0);
  });

  await test.step('a post that is quoted from the index is in view in its thread', async () => {
    await link(page, 'Index').click();
    await button(page, 'No.7').click();
    await expect(field(page, 'Text')).toHaveValue(/>>7/);
    await expect(post(page, 7)).toBeInViewport({ ratio: 0.99 });
    await expect.poll(() => overlaps(form, post(page, 7))).toBe(false);
  });
});
