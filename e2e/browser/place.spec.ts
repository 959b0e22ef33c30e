import type { Page } from '@playwright/test';
import { idOfPost, MadeUpFolder, ordinaryPost } from '../support/made-up-threads';
import { draftOf } from '../support/api';
import { button, expect, field, link, post, test } from '../support/ui';

const scroller = (page: Page) => page.locator('.page');
const topOf = async (page: Page, number: number) => Math.round((await post(page, number).boundingBox())!.y);

test('a long thread is virtualised and searchable, and one’s place survives going back and a crash', async ({
  newNode,
  open,
  context,
}) => {
  const node = newNode();
  const folder = new MadeUpFolder(node.home);
  const posts = Array.from({ length: 2_000 }, (_, index) => ordinaryPost(index + 1, 1));
  posts[0]!.subject = 'Steeping log';
  posts[1_499]!.text = 'A Gaiwan (the lidded kind) helps';
  posts[1_799]!.text = 'gaiwan (the lidded kind) again';
  posts[1_899]!.text = '[spoiler]gaiwan (the secret)[/spoiler]';
  const ref = folder.addThread(posts);
  const other = folder.addThread([{ ...ordinaryPost(3_000, 3_000), subject: 'Kettles' }]);
  folder.store.identities.addOwnPost(ref, idOfPost(1_000), folder.store.identities.current.id);
  folder.store.drafts.save({ site: ref.site, board: ref.board }, draftOf('Half a thought', { subject: 'Unfinished' }));
  folder.close();
  await node.serve();

  let page = await context.newPage();
  await page.goto(node.url);
  await field(page, 'Address').fill(`${ref.board}/thread/${ref.thread}`);
  await field(page, 'Address').press('Enter');
  await expect(page.getByText('1,999 replies')).toBeAttached();
  expect(await page.getByRole('article').count()).toBeLessThan(80);

  await test.step('find reaches posts that are not drawn, and no spoiler', async () => {
    await expect(post(page, 1_500)).toHaveCount(0);
    await page.keyboard.press('Control+f');
    await page.keyboard.type('gaiwan (the');
    await expect(page.getByRole('search')).toContainText('1 of 2 posts');
    await expect(post(page, 1_500)).toBeInViewport();
    await page.keyboard.press('Enter');
    await expect(post(page, 1_800)).toBeInViewport();
    await expect.poll(() => page.evaluate(() => CSS.highlights.get('found')!.size)).toBeGreaterThan(0);
    await page.keyboard.press('Shift+Enter');
    await expect(post(page, 1_500)).toBeInViewport();
    await button(page, 'Close and stay here').click();
    const api = await node.api();
    await expect.poll(() => api.call('place.unread', ref)).not.toContain(idOfPost(1_500));
    expect(await api.call('place.unread', ref)).toEqual(expect.arrayContaining([idOfPost(1_002), idOfPost(1_700)]));
  });

  await test.step('the scrollbar marks one’s post and the reply to it', async () => {
    await expect(page.locator('.scroll-mark')).toHaveCount(2);
    const mark = button(page, 'Reply to you, No.1002');
    const [view, box] = [(await scroller(page).boundingBox())!, (await mark.boundingBox())!];
    expect((box.y - view.y) / view.height).toBeCloseTo(0.5, 1);
    await mark.click();
    await expect(post(page, 1_002)).toBeInViewport();
    await expect(post(page, 1_002)).toContainText('>>1000 (You)');
    await button(page, 'Back').click();
    await expect(post(page, 1_500)).toBeInViewport();
    await button(page, 'Forward').click();
    await expect(post(page, 1_002)).toBeInViewport();
    await expect(page.getByText('1,999 replies')).toBeAttached();
  });

  const top = await topOf(page, 1_002);
  await test.step('back returns to the same pixel', async () => {
    await link(page, 'History').click();
    await expect(page.getByRole('list', { name: 'Visited threads' })).toContainText('Steeping log');
    await button(page, 'Back').click();
    await expect.poll(() => topOf(page, 1_002)).toBeCloseTo(top, -0.5);
  });

  await test.step('tabs have their own histories', async () => {
    await link(page, 'History').click({ modifiers: ['Control'] });
    const tabs = page.getByRole('navigation', { name: 'Tabs' });
    await expect(tabs.getByRole('button', { name: 'Steeping log' })).toHaveAttribute('aria-current', 'true');
    await button(tabs, 'History').click();
    await expect(button(page, 'Back')).toBeDisabled();
    await link(page, 'My posts').click();
    await expect(page.getByRole('list', { name: 'My posts' })).toContainText('No.1000: Entry 1000.');
    await link(page, 'Drafts').click();
    await expect(page.getByRole('list', { name: 'Drafts' })).toContainText(/New thread: Unfinished.*Half a thought/);
    await tabs.getByRole('button', { name: 'Steeping log' }).click();
    await expect(post(page, 1_002)).toBeInViewport();
  });

  await test.step('after a crash the tabs, the place and the unread line are back', async () => {
    const before = await topOf(page, 1_002);
    const api = await node.api();
    await expect.poll(async () => (await api.call('tabs.get', {}))?.active).toBe(1);
    await node.stop('SIGKILL');
    await page.close();
    await node.serve();
    page = await context.newPage();
    await page.goto(node.url);
    await expect.poll(() => topOf(page, 1_002)).toBeCloseTo(before, -0.5);
    await expect(button(page, 'Drafts')).toBeVisible();
    await page.getByRole('button', { name: /\d+ new replies/ }).click();
    await expect(page.getByRole('separator', { name: 'Unread posts' })).toBeAttached();
    await expect(page.locator('.unread-line + article')).toBeInViewport();
  });

  await test.step('after a click in the toolbar, End still goes to the very end and reads all the way', async () => {
    await button(page, 'Watch').click();
    await page.keyboard.press('End');
    await expect(page.getByText('1,999 replies')).toBeInViewport();
    const api = await node.api();
    await expect.poll(() => api.call('place.unread', ref)).toEqual([]);
  });

  await test.step('a post in the list of one’s own opens where it is', async () => {
    await page.keyboard.press('h');
    await link(page, 'My posts').click();
    await page.getByRole('link', { name: /No\.1000/ }).click();
    await expect(post(page, 1_000)).toBeInViewport();
  });

  await test.step('a page opened by a link leaves the saved tabs alone, and clearing the history empties it', async () => {
    const side = await open(node, `${other.board}/thread/${other.thread}`);
    await expect(post(side, 3_000)).toBeVisible();
    await link(side, 'History').click();
    await expect(side.getByRole('list', { name: 'Visited threads' }).getByRole('link')).toHaveText([
      /Kettles/,
      /Steeping log/,
    ]);
    await button(side, 'Clear history…').click();
    await button(side, 'Clear').click();
    await expect(side.getByRole('heading', { name: 'No threads visited' })).toBeVisible();
    expect((await (await node.api()).call('tabs.get', {}))?.tabs).toHaveLength(2);
  });
});

test('a long catalog is virtualised, is read by keyboard, and comes back where it was left', async ({
  newNode,
  open,
}) => {
  const node = newNode();
  const folder = new MadeUpFolder(node.home);
  const refs = Array.from({ length: 400 }, (_, index) =>
    folder.addThread(
      [{ ...ordinaryPost(index * 2 + 1, 1), subject: `Pot ${index}` }, ordinaryPost(index * 2 + 2, 1)],
      true,
    ),
  );
  folder.close();
  const page = await open(await node.serve(), `${refs[0]!.board}/catalog`);
  const cards = page.getByRole('list', { name: 'Threads' }).getByRole('link');
  await expect(page.getByText('400 threads')).toBeVisible();
  expect(await cards.count()).toBeLessThan(80);

  await scroller(page).evaluate((element) => element.scrollTo(0, 9_000));
  await expect(cards.filter({ hasText: 'Pot 399' })).toHaveCount(0);
  await page.keyboard.press('j');
  await page.keyboard.press('j');
  const subject = await page.locator('.catalog-card:focus strong').innerText();
  const left = await scroller(page).evaluate((element) => element.scrollTop);
  await page.keyboard.press('Enter');
  await expect(page).toHaveTitle(`${subject} – Fiveleaf`);

  await test.step('keys move, watch, save and go back', async () => {
    for (const key of 'jjk') await page.keyboard.press(key);
    await expect(page.getByRole('article').first()).toHaveAttribute('aria-current', 'true');
    await page.keyboard.press('j');
    await expect(page.getByRole('article').last()).toBeFocused();
    await page.keyboard.press('w');
    await expect(page.getByRole('region', { name: 'Watched' })).toContainText(subject);
    await page.keyboard.press('s');
    await expect(button(page, 'Saved')).toBeVisible();
    await page.keyboard.press('b');
    await expect.poll(() => scroller(page).evaluate((element) => element.scrollTop)).toBe(left);
  });

  await test.step('a key typed into a field is only text', async () => {
    await page.keyboard.press('/');
    await page.keyboard.type('pot 398 this');
    await expect(page.getByLabel('Filter threads')).toHaveValue('pot 398 this');
    await expect(cards).toHaveCount(1);
  });

  await test.step('the palette runs commands and finds threads, and ? lists the keys', async () => {
    await page.keyboard.press('Control+k');
    await page.keyboard.type(`watched ${subject}`);
    await page.keyboard.press('Enter');
    await expect(page).toHaveTitle(`${subject} – Fiveleaf`);
    await page.keyboard.press('?');
    await expect(page.getByRole('dialog', { name: 'Keyboard shortcuts' })).toContainText('Next post j');
    await page.keyboard.press('c');
    await page.keyboard.press('Escape');
    await expect(page).toHaveTitle(`${subject} – Fiveleaf`);
    await page.keyboard.press('c');
    await expect(field(page, 'Address')).toHaveValue(/\/catalog$/);
  });
});

test('an address that is typed before the last tabs are back is kept', async ({ newNode, page }) => {
  const typed = Promise.withResolvers<void>();
  await page.routeWebSocket(/socket/, async (socket) => {
    await typed.promise;
    socket.connectToServer();
  });
  await page.goto((await newNode().serve()).url);
  await field(page, 'Address').fill('/g/');
  typed.resolve();
  await expect(page.getByRole('heading', { name: 'Welcome to Fiveleaf' })).toBeVisible();
  await expect(field(page, 'Address')).toHaveValue('/g/');
});

test('an answer that a thread asked for does not empty the catalog that one has gone back to', async ({
  newNode,
  page,
}) => {
  const node = newNode();
  const folder = new MadeUpFolder(node.home);
  const refs = Array.from({ length: 60 }, (_, index) =>
    folder.addThread([{ ...ordinaryPost(index + 1, 1), subject: `Pot ${index}` }], true),
  );
  folder.close();
  const late = new Set<number>();
  const held: (() => void)[] = [];
  await page.routeWebSocket(/socket/, (socket) => {
    const core = socket.connectToServer();
    socket.onMessage((text) => {
      const { id, method } = JSON.parse(String(text)) as { id: number; method: string };
      if (method === 'board.describe') late.add(id);
      core.send(text);
    });
    core.onMessage((text) => {
      if (late.has((JSON.parse(String(text)) as { id: number }).id)) held.push(() => socket.send(text));
      else socket.send(text);
    });
  });
  await page.goto(`${(await node.serve()).url}#/${refs[0]!.board}/catalog`);
  await expect(page.getByText('60 threads')).toBeVisible();

  // Scroll and leave in one script, so that the page is left before the browser fires the scroll event.
  await scroller(page).evaluate((element) => {
    element.scrollTo(0, 700);
    element.querySelector<HTMLElement>('.catalog-card')!.click();
  });
  await expect(post(page, 60)).toBeVisible();
  await expect.poll(() => held.length).toBeGreaterThan(0);
  await button(page, 'Back').click();
  await expect(scroller(page)).toHaveJSProperty('scrollTop', 700);

  const grid = await page.getByRole('list', { name: 'Threads' }).elementHandle();
  for (const release of held) release();
  // The socket keeps its messages in order, so once the thread shows as watched, the late answer has arrived.
  await (await node.api()).call('watch.set', { ...refs[0]!, watched: true });
  await expect(page.getByRole('region', { name: 'Watched' })).toContainText('Pot 0');
  expect(await grid!.evaluate((element) => element.isConnected)).toBe(true);
  await expect(scroller(page)).toHaveJSProperty('scrollTop', 700);
});
