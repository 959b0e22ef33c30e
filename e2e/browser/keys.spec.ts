import { AxeBuilder } from '@axe-core/playwright';
import type { Locator, Page } from '@playwright/test';
import { idOfPost, MadeUpFolder, ordinaryPost } from '../support/made-up-threads';
import { button, expect, field, post, test } from '../support/ui';

const nth = (number: number, fields = {}) => ({ ...ordinaryPost(number, 1), text: `Cup ${number}`, ...fields });
const RULES = { requiresLink: false, linkMustBeMedia: false, allowsSpoiler: true, refusedMedia: [] };
const OPEN_BOARD = { title: 'Tea', rules: [], posting: { thread: RULES, reply: RULES } };

const editorOf = (page: Page) => page.getByRole('dialog', { name: 'Change keys' });
const rowOf = (page: Page, name: string) => editorOf(page).getByRole('listitem', { name, exact: true });
const keysIn = (row: Locator) => row.locator('kbd');

async function change(row: Locator, old: string, key: string): Promise<void> {
  await button(row, `Change ${old}`).click();
  await row.page().keyboard.press(key);
}

test('keys are changed, with conflicts shown, and every window obeys', async ({ newNode, open }) => {
  const node = newNode();
  const folder = new MadeUpFolder(node.home);
  const ref = folder.addThread(
    [await folder.withPicture(nth(1), 300, 200), await folder.withPicture(nth(2), 200, 100), nth(3)],
    true,
  );
  folder.store.boards.setDetails(ref, OPEN_BOARD);
  folder.close();
  const reader = await open(await node.serve(), `${ref.board}/thread/${ref.thread}`);
  await expect(post(reader, 3)).toBeVisible();
  const page = await open(node, 'settings');
  await button(page, 'Change keys').click();
  const [next, watch] = [rowOf(page, 'Next post'), rowOf(page, 'Watch or stop watching')];

  await test.step('a key that is needed is refused, and one that a browser keeps is explained', async () => {
    await change(next, 'j', 'Control+c');
    await expect(next.getByRole('alert')).toContainText('Ctrl+C is needed to select, copy, paste or undo.');
    await page.keyboard.press('Escape');
    await expect(keysIn(next)).toHaveText(['j']);
    await button(watch, 'Add a key for “Watch or stop watching”').click();
    await page.keyboard.press('Control+n');
    await expect(watch.getByRole('alert')).toContainText('A browser keeps Ctrl+N for itself');
    await button(watch, 'Reset').click();
    await expect(keysIn(watch)).toHaveText(['w']);
  });

  await test.step('a conflict names the other command, whose key can be taken', async () => {
    await change(next, 'j', 'w');
    await expect(next.getByRole('alert')).toHaveText('w is the key for “Watch or stop watching”, which has no other.');
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().include('dialog').analyze();
    expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
    await button(next, 'Take it over').click();
    await expect(keysIn(next)).toHaveText(['w']);
    await expect(keysIn(watch)).toHaveCount(0);
  });

  await test.step('the keys of the form, the gallery and moderation change too', async () => {
    await change(rowOf(page, 'Code'), 'Ctrl+E', 'z');
    await expect(rowOf(page, 'Code').getByRole('alert')).toContainText('z is needed for typing.');
    await page.keyboard.press('F2');
    await expect(keysIn(rowOf(page, 'Code'))).toHaveText(['F2']);
    await button(rowOf(page, 'Send'), 'Change Ctrl+Enter').click();
    await button(page, 'Remove').click();
    await expect(keysIn(rowOf(page, 'Send'))).toHaveCount(0);
    await button(editorOf(page), 'Moderation').click();
    await change(rowOf(page, 'Ban'), 'b', 'h');
    await expect(page.getByRole('alert')).toHaveText('In moderation h means “Ban”, and elsewhere “History”.');
    await button(editorOf(page), 'Gallery').click();
    await change(rowOf(page, 'Next file'), '→', 'w');
    await expect(keysIn(rowOf(page, 'Next file'))).toHaveText(['w', 'j']);
  });

  await test.step('another window obeys and shows the new keys', async () => {
    await reader.bringToFront();
    await reader.keyboard.press('?');
    await expect(reader.getByRole('dialog')).toContainText('Next post w');
    await reader.keyboard.press('Escape');
    for (const key of ['j', 'j', 'w']) await reader.keyboard.press(key);
    await expect(post(reader, 1)).toHaveAttribute('aria-current', 'true');
    await reader.keyboard.press('g');
    await expect(button(reader, 'Next')).toHaveAttribute('title', 'Next (w)');
    for (const key of ['ArrowRight', 'w']) await reader.keyboard.press(key);
    await expect(reader.getByRole('dialog')).toContainText('2 of 2');
    await reader.keyboard.press('Escape');
    // The key that is W on a US keyboard, under a Russian layout.
    await reader.locator('.page').dispatchEvent('keydown', { key: 'ц', code: 'KeyW' });
    await expect(post(reader, 2)).toHaveAttribute('aria-current', 'true');
    await reader.keyboard.press('r');
    await expect(button(reader, 'Code')).toHaveAttribute('title', 'Code (F2)');
    await expect(button(reader, 'Post reply')).not.toHaveAttribute('aria-keyshortcuts');
    for (const key of ['w', 'Control+e', 'F2']) await reader.keyboard.press(key);
    await expect(field(reader, 'Text')).toHaveValue(/^w\[code]\s*\[\/code]$/);
    await reader.keyboard.press('Control+k');
    await expect(reader.getByRole('option', { name: /^Next post/ }).locator('kbd')).toHaveText(['w']);
    await reader.keyboard.press('Escape');
  });

  await test.step('all keys are reset, which can be undone, and the command line has them too', async () => {
    await button(page, 'Reset all keys').click();
    await expect(button(reader, 'Code')).toHaveAttribute('title', 'Code (Ctrl+E)');
    await button(page, 'Undo the reset').click();
    await expect(button(reader, 'Code')).toHaveAttribute('title', 'Code (F2)');
    expect(await node.json('settings', 'keys', 'markCode=alt+c')).toEqual({ keys: { markCode: ['Alt+C'] } });
    await expect(button(reader, 'Code')).toHaveAttribute('title', 'Code (Alt+C)');
    await expect(node.json('settings', 'keys', 'watch=j')).rejects.toThrow('both watch and nextPost');
  });
});

test('keys expand a picture, go round the replies to me, attach and hide', async ({ newNode, open }) => {
  const node = newNode();
  const folder = new MadeUpFolder(node.home);
  const posts = Array.from({ length: 120 }, (_, index) => nth(index + 1));
  posts[0] = await folder.withPicture(nth(1), 600, 100, true);
  for (const number of [2, 3]) posts[number - 1] = await folder.withPicture(nth(number), 400 + number, 100);
  for (const number of [40, 110]) posts[number - 1] = nth(number, { text: '>>4\nQuite so' });
  const ref = folder.addThread(posts, true);
  folder.addThread([await folder.withPicture(nth(200, { subject: 'Kettles' }), 300, 200)], true);
  folder.store.identities.addOwnPost(ref, idOfPost(4), folder.store.identities.current.id);
  folder.store.boards.setDetails(ref, OPEN_BOARD);
  folder.close();
  const page = await open(await node.serve(), `${ref.board}/thread/${ref.thread}`);
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const expanded = page.locator('.file-expanded');
  const messages = page.getByRole('log', { name: 'Messages' });
  await expect(button(page, 'Picture cup-3.png')).toBeVisible();

  await test.step('expand takes the first picture in sight that is no spoiler, or the selected post’s', async () => {
    await press('o');
    await expect(expanded).toHaveAccessibleName('Picture cup-2.png');
    await press('o');
    await expect(expanded).toHaveCount(0);
    await press('d');
    await expect(messages).toContainText('Select a post first, with j.');
    await press('j', 'j', 'j', 'o');
    await expect(expanded).toHaveAccessibleName('Picture cup-3.png');
  });

  await test.step('the replies to me come round', async () => {
    for (const number of [40, 110, 40]) {
      await press('y');
      await expect(post(page, number)).toBeFocused();
      await expect(post(page, number)).toBeInViewport();
    }
  });

  await test.step('a post is hidden, with Undo, and Back returns to the reply before', async () => {
    await press('d');
    await expect(post(page, 40)).toContainText('No.40 is hidden');
    await button(messages, 'Undo').click();
    await expect(post(page, 40)).toContainText('Quite so');
    await press('b');
    await expect(post(page, 110)).toBeInViewport();
  });

  await test.step('a key that scrolls can be given to a command', async () => {
    await (await node.api()).call('settings.setPreferences', { keys: { find: ['End'], lastCard: [] } });
    await expect(button(page, 'Find in thread')).toHaveAttribute('title', 'Find in thread (End)');
    await page.locator('.page').press('End');
    await expect(page.getByRole('search')).toBeVisible();
    await press('Escape');
  });

  await test.step('attach opens the form and the picker', async () => {
    const choosing = page.waitForEvent('filechooser');
    await press('Control+o');
    await choosing;
    await expect(field(page, 'Text')).toBeFocused();
    await press('Escape');
  });

  await test.step('a thread is hidden in the index and in the catalog', async () => {
    const kettles = page.locator('.page').getByText('Kettles');
    await press('i');
    await expect(kettles).toBeVisible();
    await press('j', 'd');
    await expect(kettles).toHaveCount(0);
    await button(messages, 'Undo').click();
    await expect(kettles).toBeVisible();
    await press('c');
    await expect(page.locator('.catalog-card')).toHaveCount(2);
    await press('j', 'o');
    await expect(page.getByRole('dialog', { name: 'Gallery' })).toContainText('cup-200.png');
    await press('Escape');
    await expect(page.locator('.catalog-card').first()).toBeFocused();
    await press('d');
    await expect(kettles).toHaveCount(0);
    await expect(page.locator('.catalog-card')).toHaveCount(1);
  });
});
