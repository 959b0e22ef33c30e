import type { Page } from '@playwright/test';
import { TestImageboard } from '../support/imageboard';
import { idOfPost, MadeUpFolder, ordinaryPost } from '../support/made-up-threads';
import { button, expect, field, goTo, link, post, test } from '../support/ui';

const scroller = (page: Page) => page.locator('.page');
const topOf = async (page: Page, number: number) => Math.round((await post(page, number).boundingBox())!.y);
const expectTop = (page: Page, number: number, top: number) =>
  expect.poll(() => topOf(page, number)).toBeCloseTo(top, -0.5);

test('a history entry keeps its whole view, and Back undoes every jump', async ({ newNode, open }) => {
  const node = newNode();
  const folder = new MadeUpFolder(node.home);
  const posts = Array.from({ length: 300 }, (_, index) => ordinaryPost(index + 1, 1));
  posts[0]!.subject = 'Steeping log';
  for (const number of [20, 160, 250]) posts[number - 1]!.text = 'Use a gaiwan.';
  posts[149] = await folder.withPicture(
    { ...posts[149]!, text: '>>148\n>>148\n>>1100\n[spoiler]one[/spoiler] [spoiler]two[/spoiler]' },
    400,
    200,
  );
  const ref = folder.addThread(posts);
  const others = Array.from({ length: 200 }, (_, index) => ordinaryPost(index + 1_000, 1_000));
  others[0]!.subject = 'Kettles';
  folder.addThread(others);
  folder.close();
  const page = await open(await node.serve(), `${ref.board}/thread/${ref.thread}#p${idOfPost(150)}`);
  const here = post(page, 150);
  await expect(here).toBeInViewport();
  await expect(page.getByText('299 replies').first()).toBeAttached();

  await here.getByRole('button', { name: /^Picture/ }).click();
  await link(here, '>>148').last().click();
  await button(here, 'Reveal hidden text').last().click();
  await here.evaluate((element) => element.scrollIntoView());
  await scroller(page).evaluate((element) => element.scrollBy(0, 240));
  const expectOpened = async (): Promise<void> => {
    await expect(here.locator('.file-expanded')).toHaveCount(1);
    await expect(here.getByRole('article', { name: 'Quoted post 148' })).toHaveCount(1);
    await expect(link(here, '>>148').last()).toHaveAttribute('aria-expanded', 'true');
    await expect(here.locator('.spoiler-covered')).toHaveText(['one']);
  };
  await expectOpened();
  const top = await topOf(page, 150);

  await test.step('Back from a quote of another thread, and a reload, keep what was opened', async () => {
    await link(here, '>>1100 (other thread)').click();
    await expect(post(page, 1_100)).toBeInViewport();
    await page.goBack();
    await expectOpened();
    await expectTop(page, 150, top);
    await page.reload();
    await expectOpened();
    await expectTop(page, 150, top);
  });

  await test.step('a jump to a post that is in view is undone too, without drawing the thread anew', async () => {
    await expect(page.getByText('299 replies').first()).toBeAttached();
    const drawn = await here.elementHandle();
    await link(post(page, 151), '>>153').click({ modifiers: ['Shift'] });
    await expect(post(page, 153)).toHaveAttribute('aria-current', 'true');
    await page.keyboard.press('b');
    await expect(here).toHaveAttribute('aria-current', 'true');
    await expectTop(page, 150, top);
    expect(await drawn!.evaluate((element) => element.isConnected)).toBe(true);
  });

  await test.step('find starts where the reader is, and Escape returns there', async () => {
    await page.keyboard.press('/');
    await page.keyboard.type('gaiwan');
    await expect(page.getByRole('search')).toContainText('2 of 3 posts');
    await page.keyboard.press('Enter');
    await expect(post(page, 250)).toBeInViewport();
    await page.keyboard.press('Escape');
    await expect(page.getByRole('search')).toBeHidden();
    await expectTop(page, 150, top);
    await expectOpened();
    await page.keyboard.press('f');
    await expect(post(page, 250)).toBeInViewport();
    await expect(field(page, 'Find in thread')).toHaveValue('gaiwan');
  });

  await test.step('the find survives another page, and closing it stays at the match', async () => {
    await page.keyboard.press('h');
    await page.getByRole('searchbox').fill('steep');
    await page.keyboard.press('Escape');
    await expect(scroller(page)).toBeFocused();
    await page.keyboard.press('b');
    await expect(page.getByRole('search')).toContainText('3 of 3 posts');
    await page.keyboard.press('f');
    await expect(page.getByRole('searchbox')).toHaveValue('steep');
    await page.keyboard.press('b');
    await expect(page.getByRole('search')).toContainText('3 of 3 posts');
    await page.keyboard.press('Escape');
    await expect(page.getByRole('search')).toBeHidden();
    await expect(post(page, 250)).toBeInViewport();
    await page.keyboard.press('b');
    await expectTop(page, 150, top);
  });

  await test.step('Ctrl+click opens another thread at the quoted post, and each tab keeps its view', async () => {
    await link(here, '>>1100 (other thread)').click({ modifiers: ['Control'] });
    await page.keyboard.press(']');
    await expect(post(page, 1_100)).toHaveAttribute('aria-current', 'true');
    await expect(post(page, 1_100)).toBeInViewport();
    await page.keyboard.press('[');
    await expectOpened();
    await expectTop(page, 150, top);
  });

  await test.step('Escape leaves the fields of every page, and empties none', async () => {
    for (const name of ['Saved', 'Settings']) {
      await link(page, name).first().click();
      await expect(page.getByRole('heading', { name, level: 1 })).toBeVisible();
      const fields = page.locator('main :is(input, textarea, select):visible:enabled');
      await expect(fields.first()).toBeVisible();
      for (const each of await fields.all()) {
        await each.focus();
        await page.keyboard.press('Escape');
        await expect(scroller(page)).toBeFocused();
      }
    }
  });
});

test('the index keeps its order under the reader, and offers the new one', async ({ newNode, open }) => {
  const server = await new TestImageboard('4chan').listen();
  const start = (no: number): void => server.set(no, [{ no, sub: `Pot ${no}` }]);
  for (let no = 1; no <= 20; no++) start(no);
  const node = await newNode().serve();
  await node.json('site', 'add', server.url, '--kind', '4chan');
  const site = new URL(server.url).host;
  const page = await open(node, `${site}/g`);
  const subjects = page.locator('.post-subject');
  const pots = (from: number, count: number) => Array.from({ length: count }, (_, index) => `Pot ${from - index}`);
  await expect(subjects).toHaveText(pots(20, 15));
  await scroller(page).evaluate((element) => element.scrollTo(0, 100));
  const top = await topOf(page, 15);

  server.set(2, [{ no: 2, sub: 'Pot 2' }, { no: 21 }]);
  start(22);
  await (await node.api()).call('board.refresh', { site, board: 'g' });
  await expect(button(page, 'Show 1 new thread')).toBeVisible();
  await expect(subjects).toHaveText(pots(20, 15));
  expect(await topOf(page, 15)).toBe(top);

  await link(page, 'Next').click();
  await expect(subjects).toHaveText(pots(5, 5));
  await page.goBack();
  await button(page, 'Show 1 new thread').click();
  await expect(subjects).toHaveText(['Pot 22', 'Pot 2', ...pots(20, 13)]);
  await expect(scroller(page)).toHaveJSProperty('scrollTop', 0);
  await page.goBack();
  await expect(subjects).toHaveText(pots(20, 15));

  await test.step('so does Subscriptions', async () => {
    await button(page, 'Subscribe').click();
    await link(page, 'Subscriptions').click();
    const first = page.getByRole('list', { name: 'Threads' }).getByRole('link').first();
    await expect(first).toContainText('Pot 22');
    await page.keyboard.press('j');
    start(23);
    await (await node.api()).call('board.refresh', { site, board: 'g' });
    await expect(button(page, 'Show 1 new thread')).toBeVisible();
    await expect(first).toContainText('Pot 22');
    await page.keyboard.press('n');
    await expect(first).toContainText('Pot 23');
  });
  server.close();
});

test('Ctrl+click on a quote of a post that is not stored yet opens a tab at that post', async ({ newNode, open }) => {
  const server = await new TestImageboard('4chan').listen();
  server.set(
    1,
    Array.from({ length: 90 }, (_, index) => ({ no: index + 1, com: `Cup ${index + 1}` })),
  );
  server.set(100, [{ no: 100, com: '<a href="/g/thread/1#p50" class="quotelink">&gt;&gt;50</a>' }]);
  const node = await newNode().serve();
  await (await node.api()).call('sites.add', { url: server.url, kind: '4chan' });
  const page = await open(node);
  await goTo(page, `${server.url}/g/thread/100`);

  await button(post(page, 100), '>>50').click({ modifiers: ['Control'] });
  const tab = page.getByRole('navigation', { name: 'Tabs' }).getByRole('button').filter({ hasText: 'Cup 1' });
  await expect(tab).toBeVisible();
  await expect(post(page, 100)).toBeVisible();
  await tab.click();
  await expect(post(page, 50)).toBeInViewport();
  server.close();
});
