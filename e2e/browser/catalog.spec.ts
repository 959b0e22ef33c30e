import { AxeBuilder } from '@axe-core/playwright';
import type { Locator, Page } from '@playwright/test';
import type { PostRecord } from '../../src/main/common/records';
import { TestImageboard } from '../support/imageboard';
import { idOfPost, MadeUpFolder, ordinaryPost } from '../support/made-up-threads';
import { button, expect, goTo, link, post, test } from '../support/ui';

const cards = (page: Page) => page.locator('.catalog-card');
const card = (page: Page, subject: string) => cards(page).filter({ has: page.getByText(subject, { exact: true }) });
const selected = (page: Page) => page.locator('.catalog-card:focus strong');
const scrollTop = (page: Page) => page.locator('.page').evaluate((element) => element.scrollTop);
const boxOf = async (element: Locator) => (await element.boundingBox())!;
const made = (number: number, fields: Partial<PostRecord>) => ({ ...ordinaryPost(number, number), ...fields });

async function expectNothingSerious(page: Page): Promise<void> {
  const { violations, passes } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect(passes.length).toBeGreaterThan(0);
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id, nodes }) => `${id} at ${nodes[0]!.html}`)).toEqual([]);
}

test('the catalog shows threads whole, in four layouts, and keeps its view', async ({ newNode, open }) => {
  const node = newNode();
  const folder = new MadeUpFolder(node.home);
  for (let number = 1; number <= 100; number++)
    folder.addThread([made(number, { subject: `${number % 2 ? 'Pot' : 'Cup'} ${number}` })], true);
  const story = '>be me\nthe thief was [spoiler]the cook[/spoiler]\nsp[spoiler][/spoiler]am';
  folder.addThread([await folder.withPicture(made(201, { subject: 'Long', text: 'A log' }), 200, 4_000)], true);
  folder.addThread([await folder.withPicture(made(202, { text: story }), 300, 600)], true);
  const ref = folder.addThread(
    [
      made(300, { subject: 'Chat' }),
      await folder.withPicture(made(301, { text: 'First [spoiler]secret[/spoiler]' }), 80, 80, true),
      made(302, { text: 'Buy kettles' }),
      await folder.withPicture(made(303, { text: 'Latest' }), 90, 90),
    ],
    true,
  );
  folder.store.filters.save({ kind: 'word', value: 'kettles', action: 'hide', withReplies: false, enabled: true });
  folder.close();
  const page = await open(await node.serve(), `${ref.board}/catalog`);
  const storyCard = cards(page).filter({ hasText: 'be me' });
  const [filter, sort, size] = [
    page.getByLabel('Filter threads'),
    page.getByLabel('Sort by'),
    page.getByLabel('Show as'),
  ];
  const popup = page.getByRole('tooltip');

  await test.step('no picture is cropped, and a very long one is no sliver', async () => {
    await expect(storyCard.locator('img')).toHaveCSS('object-fit', 'contain');
    const pieces = card(page, 'Long').locator('img');
    await expect(pieces).toHaveCount(5);
    const { width, height } = await boxOf(pieces.first());
    expect((5 * height) / width).toBeCloseTo(4_000 / 200, 0);
    expect(5 * width).toBeGreaterThan(0.8 * (await boxOf(card(page, 'Long'))).width);
  });

  await test.step('an excerpt keeps its lines and greentext, and covers its spoiler', async () => {
    expect(await storyCard.locator('.catalog-text').innerText()).toMatch(/^>be me\nthe thief was ?\nspam$/);
    await expect(storyCard.locator('.greentext')).toHaveText('>be me');
    await expect(storyCard.getByRole('img', { name: 'Spoiler' })).toBeVisible();
    for (const [words, count] of [
      ['spoiler', 0],
      ['SPAM', 1],
      ['cook', 0],
    ] as const) {
      await filter.fill(words);
      await expect(cards(page)).toHaveCount(count);
    }
    await button(page, 'Clear the filter').click();
    await storyCard.click();
    await expect(page).toHaveTitle('>be me the thief was ▇▇▇▇ spam – Fiveleaf');
    await button(page, 'Back').click();
  });

  await test.step('the last replies show on hover, less what is spoilered or filtered', async () => {
    await card(page, 'Chat').hover();
    await expect(popup.getByRole('listitem')).toHaveText([/Spoiler.*No\.301First $/, /Latest$/]);
    await expect(popup.locator('img')).toHaveCount(1);
    await expectNothingSerious(page);
    await page.keyboard.press('m');
    await expect(popup).toHaveCount(0);
  });

  await test.step('arrows follow the grid, and scroll while no card is selected', async () => {
    await page.keyboard.press('ArrowRight');
    await expect(selected(page)).toHaveText('Chat');
    await expect(popup.getByRole('img', { name: 'Not loaded' })).toBeVisible();
    await expect(popup.locator('img')).toHaveCount(0);
    const first = await boxOf(card(page, 'Chat'));
    await page.keyboard.press('o');
    await expect(page.getByRole('dialog', { name: 'Gallery' })).toBeVisible();
    await page.keyboard.press('Escape');
    await expect(card(page, 'Chat')).toBeFocused();
    await page.keyboard.press('ArrowDown');
    await expect(card(page, 'Chat')).not.toBeFocused();
    expect((await boxOf(page.locator('.catalog-card:focus'))).x).toBe(first.x);
    for (const key of ['ArrowUp', 'ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
    await expect(selected(page)).toHaveText('Long');
    for (const key of ['End', 'ArrowLeft']) await page.keyboard.press(key);
    await expect(selected(page)).toHaveText('Cup 2');
    await page.keyboard.press('Enter');
    await expect(post(page, 2)).toBeVisible();
    await page.keyboard.press('b');
    await expect(selected(page)).toHaveText('Cup 2');
    await expect(selected(page)).toBeInViewport();
    await page.keyboard.press('Home');
    await expect(selected(page)).toHaveText('Chat');
    await page.keyboard.press('Escape');
    const before = await scrollTop(page);
    await page.keyboard.press('ArrowDown');
    await expect.poll(() => scrollTop(page)).toBeGreaterThan(before);
    await expect(selected(page)).toHaveCount(0);
  });

  await test.step('each layout is wider than the last, and the popup stays in a narrow window', async () => {
    let last = 0;
    for (const label of ['Small cards', 'Medium cards', 'Large cards', 'List']) {
      await size.selectOption(label);
      const { width } = await boxOf(card(page, 'Chat'));
      expect(width).toBeGreaterThan(last);
      last = width;
    }
    await page.setViewportSize({ width: 420, height: 600 });
    await card(page, 'Chat').hover();
    await expect(popup).toBeInViewport({ ratio: 1 });
    await page.setViewportSize({ width: 1280, height: 720 });
  });

  await test.step('Back returns to the same cards, and a new entry has the last sort and size', async () => {
    await sort.selectOption('Reply count');
    await filter.fill('pot');
    await page.locator('.page').evaluate((element) => element.scrollTo(0, 1_500));
    await card(page, 'Pot 61').hover();
    const { y } = await boxOf(card(page, 'Pot 61'));
    await card(page, 'Pot 61').click();
    await link(page, 'Catalog').click();
    await expect(filter).toHaveValue('');
    await expect(size).toHaveValue('list');
    await size.selectOption('Small cards');
    await sort.selectOption('Creation date');
    for (let step = 0; step < 2; step++) await button(page, 'Back').click();
    await expect(filter).toHaveValue('pot');
    await expect(sort).toHaveValue('replies');
    await expect.poll(async () => (await boxOf(card(page, 'Pot 61'))).y).toBe(y);
  });

  await test.step('Back undoes the jump to the filter field', async () => {
    await page.keyboard.press('/');
    await expect(filter).toBeInViewport();
    await button(page, 'Back').click();
    await expect(card(page, 'Pot 61')).toBeInViewport();
  });

  await test.step('Back returns to the same cards in a window of another width', async () => {
    await filter.fill('');
    await size.selectOption('Medium cards');
    const middle = page.locator('.catalog-grid > li').nth(60);
    await middle.evaluate((element) => element.scrollIntoView());
    await link(page, 'History').click();
    await page.setViewportSize({ width: 640, height: 720 });
    await page.keyboard.press('b');
    await expect(middle).toBeInViewport();
  });
});

test('filters match what is shown and spare each other, and a hidden thread is silent', async ({ newNode, open }) => {
  const node = newNode();
  const folder = new MadeUpFolder(node.home);
  const ref = folder.addThread(
    [
      made(1, { subject: 'Oolong', text: 'Hello' }),
      made(2, { text: '[spoiler]the cook[/spoiler]' }),
      made(3, { text: 'sp[spoiler][/spoiler]am' }),
      made(4, { text: 'Signed', name: 'Leaf' }),
      made(5, { text: '>>4' }),
    ],
    true,
  );
  folder.addThread([made(10, { subject: 'Sencha', text: 'Hello' })], true);
  const noisy = folder.addThread([made(20, { subject: 'Noisy', text: 'Hello' }), made(21, { text: '>>20' })], true);
  const { filters, identities, places } = folder.store;
  identities.addOwnPost(noisy, idOfPost(20), identities.current.id);
  places.setWatched(noisy, true);
  const hiding = { action: 'hide', withReplies: false, enabled: true } as const;
  for (const value of ['spoiler', 'spam']) filters.save({ ...hiding, kind: 'word', value });
  const named = filters.save({ ...hiding, kind: 'name', value: 'Leaf', withReplies: true, enabled: false });
  folder.close();
  const page = await open(await node.serve(), `${ref.board}/thread/${ref.thread}`);
  const api = await node.api();
  const stubs = page.locator('.post-stub');
  const nameFilter = async () => (await api.call('filters.list', {})).find(({ id }) => id === named.id);
  const choose = async (number: number, name: string) => {
    await button(post(page, number), 'Post menu').click();
    await page.getByRole('menuitem', { name, exact: true }).click();
  };

  await test.step('a tag is no word, and splits none', async () => {
    await expect(stubs).toHaveText([/No\.3/]);
  });

  await test.step('a quick filter keeps the one that was there, and Undo puts that back', async () => {
    await choose(4, 'Filter this name');
    await expect(stubs).toHaveText([/No\.3/, /No\.4/, /No\.5/]);
    await button(page, 'Undo').click();
    await expect(stubs).toHaveText([/No\.3/]);
    expect(await nameFilter()).toMatchObject({ enabled: false, withReplies: true });
  });

  await test.step('a filter that is off stays off when it is saved', async () => {
    await link(page, 'Filters').click();
    await button(page.getByRole('listitem').filter({ hasText: 'Leaf' }), 'Edit').click();
    const form = page.getByRole('form', { name: 'Edit filter' });
    await form.getByLabel('What to look for').fill('Leaves');
    await button(form, 'Save').click();
    await expect(page.getByRole('switch', { name: 'Use Leaves' })).not.toBeChecked();
    await button(page, 'Back').click();
  });

  await test.step('a thread is unhidden in itself', async () => {
    await choose(1, 'Hide thread');
    await button(post(page, 1), 'Unhide thread').click();
    await expect(stubs).toHaveText([/No\.3/]);
  });

  await test.step('a hidden thread has no count, and is unhidden in the catalog', async () => {
    const counts = page.getByRole('region', { name: 'Watched' }).getByRole('img', { name: /unread|to you/ });
    await link(page, 'Catalog').click();
    await expect(counts.first()).toBeVisible();
    await page.keyboard.press('ArrowRight');
    await button(page.getByRole('listitem').filter({ has: card(page, 'Noisy') }), 'Hide thread').press('Enter');
    await expect(selected(page)).toHaveText('Sencha');
    await expect(counts).toHaveCount(0);
    await expect(card(page, 'Noisy')).toHaveCount(0);
    await page.getByRole('switch', { name: 'Show 1 hidden' }).check();
    await expectNothingSerious(page);
    await button(page, 'Unhide thread').click();
    await expect(counts.first()).toBeVisible();
  });

  await test.step('one of the threads that a word hides is unhidden in the index', async () => {
    await api.call('filters.save', { rule: { ...hiding, kind: 'word', value: 'hello' } });
    await link(page, 'Index').click();
    await page.getByRole('switch', { name: 'Show 2 hidden' }).check();
    await button(post(page, 10), 'Unhide thread').click();
    await page.getByRole('switch', { name: 'Show 1 hidden' }).uncheck();
    await expect(post(page, 10)).toContainText('Sencha');
    await expect(post(page, 1)).toHaveCount(0);
  });
});

test('a live catalog keeps its order, and once saved has no badges and no bar', async ({ newNode, open }) => {
  const server = await new TestImageboard('4chan').listen();
  server.set(10, [{ no: 10, sub: 'Kettles', com: 'Boiling', files: 1 }]);
  const node = await newNode().serve();
  await node.json('site', 'add', server.url, '--kind', '4chan', '--pace', '0.1');
  const page = await open(node);
  await goTo(page, `${server.url}/g/catalog`);
  await card(page, 'Kettles').hover();
  server.set(20, [{ no: 20, sub: 'Teapots', com: 'Brewing' }]);
  await node.json('catalog', `${server.url}/g/`);
  await expect(button(page, 'Show 1 new thread')).toBeVisible();
  await expect(cards(page)).toHaveText([/Kettles/]);
  await button(page, 'Show 1 new thread').click();
  await expect(cards(page)).toHaveText([/Teapots/, /Kettles/]);

  const kettles = page.getByRole('listitem').filter({ has: card(page, 'Kettles') });
  await kettles.hover();
  await button(kettles, 'Save thread').click();
  const mark = card(page, 'Kettles').getByRole('img', { name: 'Saved' });
  await expect(mark).toBeVisible();

  await button(page, 'Save board').click();
  await page.getByRole('switch', { name: /Save every thread/ }).check();
  await button(page, 'Done').click();
  await expect(mark).toHaveCount(0);
  await page.getByLabel('Filter threads').hover();
  await expect(button(kettles, 'Saved')).toHaveCSS('opacity', '0');

  await card(page, 'Kettles').click();
  await expect(post(page, 10)).toBeVisible();
  await button(page, 'Saved').click();
  await expect(page.getByRole('dialog')).toContainText(/Saved on \d{4}-.*It is live/);
  await expect(page.locator('.notice').filter({ hasText: 'Saved on' })).toHaveCount(0);
  server.close();
});
