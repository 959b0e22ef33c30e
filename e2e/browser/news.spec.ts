import { AxeBuilder } from '@axe-core/playwright';
import type { Locator, Page } from '@playwright/test';
import { TestImageboard, type ServedPost } from '../support/imageboard';
import { idOfPost, MadeUpFolder, ordinaryPost } from '../support/made-up-threads';
import { button, expect, link, post, test } from '../support/ui';

const strip = (page: Page) => page.getByRole('navigation', { name: 'Tabs' });
const tab = (page: Page, name: string) => strip(page).getByRole('button').filter({ hasText: name });
const counts = (page: Page) => page.getByRole('group', { name: 'This thread' });
const choose = (page: Page, name: string) => page.getByRole('menuitem', { name }).click();
const expectBadges = (within: Locator, labels: string[]) =>
  expect
    .poll(() => within.locator('.badge').evaluateAll((all) => all.map((badge) => badge.ariaLabel)), { timeout: 60_000 })
    .toEqual(labels);

async function expectAccessible(page: Page, parts: string): Promise<void> {
  const { violations, passes } = await new AxeBuilder({ page }).setLegacyMode().include(parts).analyze();
  expect(passes.length).toBeGreaterThan(0);
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
}

test('what is new shows on tabs, in the title, on cards and in lists', { tag: '@long' }, async ({ newNode, open }) => {
  const server = await new TestImageboard('4chan').listen();
  const serve = (no: number, sub: string, replies = 0, last: Partial<ServedPost> = {}) =>
    server.set(no, [
      { no, sub, com: 'Opening' },
      ...Array.from({ length: replies }, (_, at) => ({
        no: no + at + 1,
        com: 'More',
        ...(at === replies - 1 && last),
      })),
    ]);
  serve(100, 'Kettles', 2, { files: 1 });
  serve(200, 'Cups', 1);
  for (let no = 300; no < 316; no++) serve(no, `Filler ${no}`);
  const board = { site: new URL(server.url).host, board: 'g' };
  const node = newNode();
  const folder = new MadeUpFolder(node.home);
  folder.store.identities.addOwnPost({ ...board, thread: '100' }, '101', folder.store.identities.current.id);
  folder.close();
  await node.serve();
  const api = await node.api();
  await node.json('site', 'add', server.url, '--kind', '4chan', '--pace', '0.1');
  const rule = { kind: 'word', value: 'spam', action: 'hide', withReplies: false, enabled: true } as const;
  await api.call('filters.save', { rule });
  const page = await open(node, `${board.site}/g/catalog`);
  const card = (subject: string) => page.getByRole('list', { name: 'Threads' }).getByRole('link', { name: subject });

  await test.step('a first look marks nothing, and a thread shows its counts', async () => {
    await card('Cups').click();
    await expect(post(page, 201)).toBeVisible();
    await expect.poll(() => api.call('place.unread', { ...board, thread: '200' })).toEqual([]);
    await button(page, 'Back').click();
    await expect(card('Kettles')).toBeVisible();
    await expectBadges(page.getByRole('main'), []);
    await card('Kettles').click({ modifiers: ['Control'] });
    await expectBadges(tab(page, 'Kettles'), ['2 unread posts']);
    await tab(page, 'Kettles').click();
    await expect(counts(page)).toHaveText('Replies 2Files 1Page 2/2');
    await expect(page).toHaveTitle('Kettles – Fiveleaf');
  });

  await test.step('a thread that is not watched stays fresh in a tab behind another', async () => {
    await link(page, 'History').click({ modifiers: ['Control', 'Shift'] });
    serve(100, 'Kettles', 4, { com: server.manner.quote(100, 101) });
    await expectBadges(tab(page, 'Kettles'), ['1 reply to you', '2 unread posts']);
    await expect(page).toHaveTitle('(2) (You) History – Fiveleaf');
    await expect(page.getByRole('list', { name: 'Visited threads' }).getByText('+2')).toBeVisible();
    expect(await api.call('watch.list', {})).toEqual([]);
  });

  await test.step('a board’s tab counts new threads, and its cards are marked', async () => {
    serve(200, 'Cups', 12);
    serve(400, 'Saucers');
    serve(410, 'Tins of spam');
    await expect(async () => {
      await api.call('board.refresh', board);
      expect((await api.call('board.get', board)).threads).toHaveLength(20);
    }).toPass();
    await expectBadges(tab(page, 'catalog'), ['1 new thread']);
    await tab(page, 'catalog').click();
    await expect(card('Cups').getByRole('img', { name: '11 unread posts' })).toHaveText('+11');
    await button(page, 'Show 1 new thread').click();
    await expectBadges(card('Saucers'), ['New thread']);
    await expect(page.getByRole('img', { name: 'New thread' })).toHaveCount(1);
    await expectAccessible(page, '.tab-strip, .thread-news');
  });

  await test.step('the marks outlast Back, a reload and the way to the index, until they are marked as read', async () => {
    await expect.poll(async () => (await api.call('news.board', board))?.fresh).toEqual([]);
    await link(page, 'Saved').click();
    await button(page, 'Back').click();
    await page.reload();
    await expectBadges(card('Saucers'), ['New thread']);
    await link(page, 'Index').click();
    await expectBadges(post(page, 400), ['New thread']);
    await expectBadges(post(page, 200), ['11 unread posts']);
    await page.keyboard.press('R');
    await expectBadges(post(page, 400), []);
    await link(page, 'Catalog').click();
    await expectBadges(card('Cups'), ['11 unread posts']);
    await expectBadges(card('Saucers'), []);
  });
  server.close();
});

test('a thread can be marked as unread, and a closed tab reopened', async ({ newNode, open }) => {
  const node = newNode();
  const folder = new MadeUpFolder(node.home);
  const posts = Array.from({ length: 60 }, (_, index) => ordinaryPost(index + 1, 1));
  posts[0]!.subject = 'Steeping log';
  const ref = folder.addThread(posts);
  const full = folder.addThread(
    [101, 102, 103].map((number) => ordinaryPost(number, 101)),
    true,
  );
  folder.store.boards.setDetails(ref, { title: 'Tea', rules: [], bumpLimit: 2 });
  folder.store.places.markRead(
    ref,
    posts.map(({ id }) => id),
  );
  folder.close();
  await node.serve();
  const api = await node.api();
  const page = await open(node, `${ref.board}/thread/${ref.thread}`);
  const watched = page.getByRole('region', { name: 'Watched' }).getByRole('listitem');
  const anchor = async () => (await api.call('place.open', ref)).anchor;

  await test.step('the counts are in view anywhere in the thread', async () => {
    await expect(page.locator('.thread-end')).toBeAttached();
    await expect(counts(page)).toHaveText('Replies 59Files 0Gone');
    await page.keyboard.press('End');
    await expect(post(page, 60)).toBeInViewport();
    await expect(counts(page)).toBeInViewport({ ratio: 1 });
  });

  await test.step('posts stay unread on the screen, until they are marked as read', async () => {
    await button(post(page, 58), 'Post menu').click();
    await choose(page, 'Mark as unread from here');
    await expect(page.locator('.unread-line + article')).toHaveAccessibleName('Post 58');
    await expect(page).toHaveTitle('(3) Steeping log – Fiveleaf');
    const before = await anchor();
    await page.locator('.page').evaluate((element) => element.scrollBy(0, -30));
    await expect.poll(anchor).not.toEqual(before);
    expect((await api.call('place.unread', ref)).toSorted()).toEqual([58, 59, 60].map(idOfPost).toSorted());
    await page.keyboard.press('R');
    await expect(page).toHaveTitle('Steeping log – Fiveleaf');
    await expect(page.locator('.unread-line')).toHaveCount(0);
  });

  await test.step('the key, the watch list and a tab’s menu do it too', async () => {
    await page.keyboard.press('w');
    await page.keyboard.press('U');
    await expect(page).toHaveTitle(/^\(\d+\) Steeping log/);
    await link(page, 'History').click({ modifiers: ['Control', 'Shift'] });
    await watched.hover();
    await button(watched, 'Mark as read').click();
    await expectBadges(tab(page, 'Steeping log'), []);
    await button(watched, 'Mark as unread').click();
    await expect(watched.getByRole('img', { name: /unread posts/ })).toBeVisible();
    await expect(tab(page, 'Steeping log').getByRole('img', { name: /unread posts/ })).toBeVisible();
    await tab(page, 'Steeping log').click({ button: 'right' });
    await choose(page, 'Mark as read');
    await expectBadges(watched, []);
  });

  await test.step('closed tabs come back in their places, with their histories, even the last', async () => {
    await link(page, 'Drafts').click();
    await link(page, 'Saved').click({ modifiers: ['Control'] });
    for (const key of 'xxx') await page.keyboard.press(key);
    await expect(strip(page)).toHaveCount(0);
    await expect(button(page, 'Back')).toBeDisabled();
    await page.reload();
    await expect(button(page, 'Back')).toBeDisabled();
    await page.keyboard.press('T');
    await expect(post(page, 60)).toBeInViewport();
    for (const key of 'TT') await page.keyboard.press(key);
    await expect(strip(page).locator('.tab')).toHaveText(['Steeping log', 'Drafts', 'Saved']);
    await button(page, 'Back').click();
    await expect(tab(page, 'History')).toHaveAttribute('aria-current', 'true');
  });

  await test.step('at 420 px each of many tabs can be read and reached', async () => {
    for (let count = 0; count < 9; count++) await page.keyboard.press('t');
    await page.setViewportSize({ width: 420, height: 700 });
    await expect(strip(page).locator('[aria-current="true"]')).toBeInViewport({ ratio: 0.99 });
    await button(page, 'All tabs').click();
    await expect(page.getByRole('menuitem')).toHaveCount(12);
    await expectAccessible(page, '.tab-strip, .menu');
    await choose(page, 'Steeping log');
    await expect(tab(page, 'Steeping log')).toBeInViewport({ ratio: 0.99 });
    await expect(counts(page)).toBeInViewport({ ratio: 1 });
  });

  await test.step('a live thread’s counts fit there too, with its page and the bump limit', async () => {
    await page.goto(`${node.url}#/${full.board}/thread/${full.thread}`);
    await expect(counts(page)).toHaveText('Replies 2Files 0Page 1/1Bump limit');
    await expect(counts(page)).toBeInViewport({ ratio: 1 });
    await expectAccessible(page, '.status-line');
  });
});
