import type { Page } from '@playwright/test';
import { hostAndReader, on } from '../support/api';
import { button, expect, field, link, post, seedPost, seedThread, test } from '../support/ui';

declare const window: { seen?: WeakSet<object>; shown: Notification[]; Notification: unknown };

const watched = (page: Page, title: string) =>
  page.getByRole('region', { name: 'Watched' }).getByRole('listitem').filter({ hasText: title });
const badges = (page: Page, title: string) =>
  watched(page, title)
    .getByRole('img')
    .evaluateAll((all) => all.map((badge) => badge.ariaLabel));

/** The posts that have rendered since the last call: React gives an element a new props object at each render. */
const renderedSince = (page: Page) =>
  page.locator('article').evaluateAll((articles) => {
    const seen = (window.seen ??= new WeakSet());
    return articles.flatMap((article) => {
      const props = Object.entries(article).find(([key]) => key.startsWith('__reactProps'))![1];
      return seen.has(props) ? [] : (seen.add(props), [article.ariaLabel]);
    });
  });

test('the watcher counts, notifies, survives a crash, and tells ending, archived, gone and unreachable apart', async ({
  newNode,
  open,
  context,
}) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const thread = await seedThread(host, board, { subject: 'Oolong', text: 'One' });
  await seedPost(host, thread, { text: 'Two' });
  // A headless browser has no place to show notifications, so the test collects them.
  await context.addInitScript(() => {
    const shown: unknown[] = (window.shown = []);
    window.Notification = class extends EventTarget {
      static permission = 'granted';
      constructor(title: string, options: object) {
        super();
        shown.push(Object.assign(this, { title, ...options }));
      }
    };
  });
  let page = await open(reader, thread);
  const api = await reader.api();

  await test.step('posting by keyboard watches the thread', async () => {
    await expect(post(page, 2)).toBeVisible();
    await expect(button(page, 'Write a reply')).toBeVisible();
    await page.keyboard.press('r');
    await field(page, 'Text').fill('Three, and mine');
    await page.keyboard.press('Control+Enter');
    await expect(post(page, 3)).toContainText('(You)');
    await expect(button(page, 'Watch')).toHaveAttribute('aria-pressed', 'true');
    await seedPost(host, thread, { text: 'Four' });
    await expect(post(page, 4)).toBeVisible();
    await expect(page.getByRole('group', { name: 'This thread' })).toHaveText('Replies 3Files 0Page 1/1');
  });

  await test.step('a new reply renders only itself and what it quotes', async () => {
    await renderedSince(page);
    await seedPost(host, thread, { text: '>>2\nFive' });
    await expect(post(page, 5)).toBeVisible();
    const ref = { ...on(board), thread: thread.split('/')[2]! };
    await expect.poll(() => api.call('place.unread', ref)).toEqual([]);
    expect(await renderedSince(page)).toEqual(['Post 2', 'Post 5']);
  });

  await test.step('killed during an update, it has exactly one unread post, a reply to the user', async () => {
    const updating = api.call('board.refresh', on(board)).catch(() => null);
    await reader.stop('SIGKILL');
    await Promise.all([updating, page.close()]);
    await reader.serve();
    await seedPost(host, thread, { text: '>>3\nSix [spoiler]in secret[/spoiler]' });
    page = await open(reader, 'saved');
    await expect.poll(() => badges(page, 'Oolong')).toEqual(['1 reply to you', '1 unread post']);
  });

  await test.step('the notification opens the post, and comes only once', async () => {
    const shown = () => page.evaluate(() => window.shown.map(({ title, body }) => [title, body]));
    await expect.poll(shown).toEqual([['Reply in “Oolong”', '>>3 Six ▇▇▇▇']]);
    expect(await (await reader.api()).call('watch.takeNotices', {})).toEqual([]);
    await page.evaluate(() => window.shown[0].dispatchEvent(new Event('click')));
    await expect(post(page, 6)).toHaveAttribute('aria-current', 'true');
    await expect(page.locator('.unread-line + article')).toHaveAccessibleName('Post 6');
    await expect.poll(() => badges(page, 'Oolong')).toEqual([]);
  });

  await test.step('a filter watches new threads that match', async () => {
    await link(page, 'Filters').click();
    await field(page, 'What to look for').fill('general');
    await page.getByLabel('Action').selectOption('Watch threads');
    await page.getByLabel('Where').selectOption('Test board');
    await button(page, 'Add filter').click();
    await expect(page.getByRole('list', { name: 'Filters' })).toContainText('Watch threads by word');
    await seedThread(host, board, { subject: 'Generally not', text: 'No' });
  });
  const second = await seedThread(host, board, { subject: 'Sencha general', text: 'Yes' });
  const third = await seedThread(host, board, { subject: 'Puer general', text: 'Yes' });
  await expect(watched(page, 'Puer general')).toBeVisible();
  await expect(page.getByRole('region', { name: 'Watched' }).getByRole('listitem')).toHaveCount(3);

  await test.step('each way of ending has its own words', async () => {
    await (await host.api()).call('manager.save', { board, settings: { perPage: 3, pages: 1 } });
    await expect(watched(page, 'Oolong')).toContainText('Archived');
    await host.json('mod', board, third.split('/')[2]!, 'purge');
    await expect(watched(page, 'Puer general')).toContainText('Gone from the board');
    await seedThread(host, board, { subject: 'Newer', text: 'Pushes' });
    await seedThread(host, board, { subject: 'Newest', text: 'Pushes' });
    await expect(watched(page, 'Sencha general')).toContainText('About to fall off the board');
    await host.stop();
    await expect(watched(page, 'Sencha general')).toContainText('Board unreachable', { timeout: 60_000 });
    await expect(watched(page, 'Oolong')).toContainText('Archived');
    await expect(watched(page, 'Sencha general').getByRole('link')).toHaveAttribute('href', `#/${second}`);
  });
});
