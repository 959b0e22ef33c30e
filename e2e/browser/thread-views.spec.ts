import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { TestImageboard, type ServedPost } from '../support/imageboard';
import { layoutFaults } from '../support/layout';
import { idOfPost, MadeUpFolder, ordinaryPost } from '../support/made-up-threads';
import { button, expect, expectPicture, goTo, link, post, test } from '../support/ui';

const boxOf = async (page: Page, number: number) => (await post(page, number).boundingBox())!;
const topOf = async (page: Page, number: number) => Math.round((await boxOf(page, number)).y);
const tile = (page: Page, number: number) => link(page.getByRole('group', { name: 'Pictures' }), `No.${number}`);
const numbers = (page: Page) =>
  page.locator('.post-reply[id]').evaluateAll((posts) => posts.map(({ ariaLabel }) => Number(ariaLabel!.slice(5))));

async function find(page: Page, text: string): Promise<void> {
  await page.keyboard.press('Control+f');
  await page.keyboard.type(text);
  await expect(page.getByRole('search')).toContainText('1 of 1 post');
  await button(page, 'Close and stay here').click();
}

async function expectAccessible(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .include('.page')
    .include('.page-tools')
    .analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id, nodes }) => `${id} at ${nodes[0]!.html}`)).toEqual([]);
}

test('the reply tree nests, collapses and keeps the reader’s post, however deep it goes', async ({ newNode, open }) => {
  const node = newNode();
  const folder = new MadeUpFolder(node.home);
  // Nos. 2 to 7 are a small talk, and the 3,000 after them one chain. No.3008 answers No.2, and No.3009 No.3008.
  const quotes: Record<number, string> = { 4: '>>2', 5: '>>2 >>4', 6: '>>3 >>4', 3_008: '>>2', 3_009: '>>3008' };
  const posts = Array.from({ length: 3_009 }, (_, index) => {
    const number = index + 1;
    const quote = quotes[number] ?? (number > 7 ? `>>${index}` : '');
    return { ...ordinaryPost(number, 1), text: `${quote}\nCup ${number}.` };
  });
  const ref = folder.addThread(posts);
  folder.store.identities.addOwnPost(ref, idOfPost(3_009), folder.store.identities.current.id);
  folder.close();
  const page = await open(await node.serve(), `${ref.board}/thread/${ref.thread}`);
  const api = await node.api();
  const unread = () => api.call('place.unread', ref);
  const answers = (number: number) => button(page, `Answers to No.${number}`);

  await test.step('answers stand under their posts, and reading, marks and keys follow that order', async () => {
    await button(page, 'View: Posts in order').click();
    await page.getByRole('menuitemcheckbox', { name: 'Reply tree' }).click();
    await expect.poll(async () => (await numbers(page)).slice(0, 9)).toEqual([2, 4, 5, 3_008, 3_009, 3, 6, 7, 8]);
    const [two, four, five, late, six] = await Promise.all([2, 4, 5, 3_008, 6].map((each) => boxOf(page, each)));
    expect([four!.x > two!.x, five!.x > four!.x, late!.x, six!.x]).toEqual([true, true, four!.x, two!.x]);
    await expect.poll(unread).not.toContain(idOfPost(3_008));
    expect(await unread()).toContain(idOfPost(3_007));
    await expect.poll(async () => (await button(page, 'Your post, No.3009').boundingBox())?.y).toBeLessThan(150);
    for (let step = 0; step < 3; step++) await page.keyboard.press('j');
    await expect(post(page, 4)).toHaveAttribute('aria-current', 'true');
    await expectAccessible(page);
  });

  await test.step('a collapsed branch stays unread and collapsed, until a jump leads into it', async () => {
    const top = await topOf(page, 4);
    await answers(4).click();
    await expect(post(page, 5)).toHaveCount(0);
    expect(await topOf(page, 4)).toBe(top);
    await answers(7).click();
    await expect(page.getByRole('button', { name: /^Show 3,000 replies, [23],\d+ unread$/ })).toBeVisible();
    await expect(page.getByRole('separator', { name: 'Unread posts' })).toHaveCount(0);
    await page.reload();
    await expect(answers(7)).toHaveAttribute('aria-expanded', 'false');
    await find(page, 'Cup 2000.');
    await expect(post(page, 2_000)).toBeInViewport();
    expect(await unread()).toContain(idOfPost(1_000));
  });

  await test.step('switching, a reload and Back keep the post', async () => {
    const top = await topOf(page, 2_000);
    for (const view of ['Posts in order', 'Reply tree']) {
      await page.keyboard.press('v');
      await expect(button(page, `View: ${view}`)).toBeVisible();
      await expect.poll(() => topOf(page, 2_000)).toBeCloseTo(top, -0.5);
    }
    await link(page, 'History').click();
    await button(page, 'Back').click();
    await expect(page.getByText('3,008 replies')).toBeAttached();
    await expect.poll(() => topOf(page, 2_000)).toBeCloseTo(top, -0.5);
    expect(await unread()).toContain(idOfPost(1_000));
  });

  await test.step('2,000 levels deep, a narrow window still has room for the text', async () => {
    await page.setViewportSize({ width: 420, height: 700 });
    const { left, width, overflow } = await page.locator('.page').evaluate((box) => ({
      left: [...box.querySelectorAll('.post-reply')].at(-1)!.getBoundingClientRect().x - box.getBoundingClientRect().x,
      width: box.clientWidth,
      overflow: box.scrollWidth - box.clientWidth,
    }));
    expect([left < 100, left < width / 2, overflow]).toEqual([true, true, 0]);
  });
});

test('a reply that arrives waits at the end of the tree, until the reader sorts it in', async ({ newNode, open }) => {
  const server = await new TestImageboard('4chan').listen();
  const answer = (no: number, to: number): ServedPost => ({ no, com: `${server.manner.quote(1, to)}<br>Cup ${no}` });
  const posts: ServedPost[] = Array.from({ length: 29 }, (_, index) => ({ no: index + 1, com: `Cup ${index + 1}` }));
  server.set(1, [...posts, answer(30, 2)]);
  const node = await newNode().serve();
  const api = await node.api();
  const { id: site } = await api.call('sites.add', { url: server.url, kind: '4chan' });
  const ref = { site, board: 'g', thread: '1' };
  const page = await open(node);
  await page.evaluate(() => localStorage.setItem('thread-view', 'tree'));
  await goTo(page, `${server.url}/g/thread/1`);
  await expect.poll(async () => (await numbers(page)).slice(0, 3)).toEqual([2, 30, 3]);
  await api.call('watch.markRead', ref);

  const top = await topOf(page, 4);
  server.set(1, [...posts, answer(30, 2), answer(31, 2), answer(32, 28)]);
  await api.call('thread.refresh', ref);
  await expect(button(page, 'Sort 2 later replies into the tree')).toBeAttached();
  expect(await topOf(page, 4)).toBe(top);
  await button(page, '2 new replies').click();
  await expect(post(page, 31)).toBeInViewport();

  await button(page, 'Sort 2 later replies into the tree').click();
  await expect.poll(async () => (await numbers(page)).slice(0, 4)).toEqual([2, 30, 31, 3]);
  await expect(post(page, 31)).toBeInViewport();
  await expect(page.locator('.tree-post:has(> .tree-new) > article').first()).toContainText('Cup 31');
  server.close();
});

test('pictures only is a lazy grid that leads to the gallery and the posts, and reads no text', async ({
  newNode,
  open,
}) => {
  const node = newNode();
  const folder = new MadeUpFolder(node.home);
  const nth = (number: number) => ({ ...ordinaryPost(number, 1), text: `Cup ${number}.` });
  const { files } = await folder.withPicture(nth(1), 300, 200);
  // Each odd post has a picture.
  const posts = Array.from({ length: 4_000 }, (_, index) => ({ ...nth(index + 1), files: index % 2 ? [] : files }));
  posts[2] = await folder.withPicture(nth(3), 310, 200, true);
  posts[4]!.text = 'Buy my kettles';
  const ref = folder.addThread(posts);
  folder.close();
  const api = await (await node.serve()).api();
  await api.call('filters.save', {
    rule: { kind: 'word', value: 'kettles', action: 'hide', withReplies: false, enabled: true },
  });
  const page = await open(node, `${ref.board}/thread/${ref.thread}`);
  const tiles = page.locator('.picture-tile');
  const unread = () => api.call('place.unread', ref);

  await test.step('spoilers stay covered and filtered posts out, and only what is near is drawn', async () => {
    await expect.poll(unread).not.toContain(idOfPost(1));
    await page.keyboard.press('p');
    await expectPicture(tiles.first().locator('img'), 300);
    await expect(tiles.nth(1)).toHaveText('SpoilerNo.3');
    await expect(tiles.nth(1).locator('img')).toHaveCount(0);
    await expect(tiles.nth(2)).toHaveText('No.7');
    await expect(page.getByRole('article')).toHaveCount(0);
    expect(await tiles.count()).toBeLessThan(150);
    await expectAccessible(page);
    for (const key of ['j', 'j', 'j', 'Enter']) await page.keyboard.press(key);
    await expect(page.getByRole('dialog', { name: 'Gallery' })).toContainText('3 of 1999');
    await page.keyboard.press('Escape');
  });

  await test.step('a jump to a post shows its text, and Back the same pictures', async () => {
    await page.keyboard.press('End');
    await expect(tile(page, 3_999)).toBeInViewport();
    await tile(page, 3_901).focus();
    const { y } = (await tile(page, 3_901).boundingBox())!;
    await page.keyboard.press('Enter');
    await expect(post(page, 3_901)).toBeInViewport();
    await expect.poll(unread).not.toContain(idOfPost(3_901));
    await button(page, 'Back').click();
    await expect.poll(async () => (await tile(page, 3_901).boundingBox())?.y).toBeCloseTo(y, -0.5);
    await page.reload();
    await expect.poll(async () => (await tile(page, 3_901).boundingBox())?.y).toBeCloseTo(y, -0.5);
    expect(await unread()).toEqual(expect.arrayContaining([101, 2_000, 3_870, 3_999].map(idOfPost)));
  });

  await test.step('switching there and back keeps a post that has no picture', async () => {
    await find(page, 'Cup 2000.');
    await expect(post(page, 2_000)).toBeInViewport();
    const top = await topOf(page, 2_000);
    await page.keyboard.press('p');
    await expect(tile(page, 2_001)).toBeInViewport();
    await page.keyboard.press('p');
    await expect.poll(() => topOf(page, 2_000)).toBeCloseTo(top, -0.5);
  });

  await test.step('the keys go on from the reader’s tile, past a hidden one and back to the text', async () => {
    const selected = page.locator('.picture-tile:focus-within');
    await page.keyboard.press('p');
    await expect(tile(page, 2_001)).toBeInViewport();
    for (const key of ['j', 'j']) await page.keyboard.press(key);
    await expect(selected).toHaveText('No.2003');
    await page.keyboard.press('d');
    await expect(selected).toHaveText('No.2005');
    for (const key of ['j', 'o']) await page.keyboard.press(key);
    await expect(page.getByRole('dialog', { name: 'Gallery' })).toBeVisible();
    await page.keyboard.press('p');
    await expect(post(page, 2_007)).toBeInViewport();
    await page.keyboard.press('b');
    await tile(page, 2_021).focus();
    await page.keyboard.press('p');
    await expect(post(page, 2_021)).toBeInViewport();
  });

  await test.step('work mode shows no picture', async () => {
    await page.keyboard.press('p');
    await expect(tiles.locator('img').first()).toBeAttached();
    await page.keyboard.press('m');
    await expect(tiles.locator('img')).toHaveCount(0);
    await expect(tile(page, 2_021)).toBeInViewport();
  });

  await test.step('both views fit every width', async () => {
    expect(await layoutFaults(page)).toEqual([]);
    await page.keyboard.press('v');
    await expect(button(page, 'View: Reply tree')).toBeVisible();
    expect(await layoutFaults(page)).toEqual([]);
  });
});
