import { AxeBuilder } from '@axe-core/playwright';
import { on } from '../support/api';
import { expect, link, test } from '../support/ui';

test('axe finds nothing serious on the main views, light and dark', { tag: '@long' }, async ({ newNode, open }) => {
  const node = await newNode().serve();
  const api = await node.api();
  const { board } = await api.call('board.createSample', {});
  const threads = async () => (await api.call('board.get', on(board))).threads;
  await expect
    .poll(async () => (await threads()).reduce((sum, { replyCount }) => sum + 1 + replyCount, 0), { timeout: 90_000 })
    .toBe(32);
  const ids = (await threads()).toSorted((a, b) => b.replyCount - a.replyCount).map(({ op }) => op.id);
  for (const thread of ids.slice(0, 2)) await api.call('watch.set', { ...on(board), thread, watched: true });
  await api.call('archive.save', { ...on(board), thread: ids[0]! });
  const rule = { kind: 'word', value: 'moon', action: 'highlight', withReplies: false, enabled: true } as const;
  await api.call('filters.save', { rule });
  await api.call('mod.apply', { ...on(board), moderation: 'spoiler', posts: [ids.at(-1)!], job: 'for the log' });
  const page = await open(node);
  await link(page, 'History').click({ modifiers: ['Control'] });

  const faults: string[] = [];
  async function check(view: string, ready: string) {
    await expect(page.locator(ready).first()).toBeVisible();
    // The two themes differ only in colours, so the dark one is checked only against the colour rules.
    for (const [colorScheme, theme] of [
      ['light', 'yotsuba-b'],
      ['dark', 'tomorrow'],
    ] as const) {
      await page.emulateMedia({ colorScheme });
      await expect(page.locator('html')).toHaveAttribute('data-theme', theme);
      const axe = new AxeBuilder({ page }).setLegacyMode();
      const { violations, passes } = await (
        colorScheme === 'dark' ? axe.withRules(['color-contrast', 'link-in-text-block']) : axe
      ).analyze();
      expect(passes.length).toBeGreaterThan(0);
      for (const { id, impact, nodes } of violations)
        if (impact === 'serious' || impact === 'critical')
          faults.push(`${view}, ${colorScheme}: ${id} at ${nodes[0]!.html.slice(0, 120)}`);
    }
  }

  for (const [route, ready] of [
    ['', '.sheet .card'],
    ['saved', '.saved-row'],
    ['filters', '.filter-row'],
    ['settings', '.peers li'],
    ['network', '.card input'],
    [`my-boards/${board}/lifecycle`, '[role=switch]'],
    [`my-boards/${board}/spam`, '.brake'],
    [`moderate/${board}/log`, '.mod-entry'],
    [`moderate/${board}/recent`, '.mod-picture img'],
    [board, '.post-reply'],
    [`${board}/catalog`, '.catalog-card img'],
    [`${board}/thread/${ids[0]}`, '.katex'],
  ] as const) {
    await page.evaluate((hash) => (location.hash = hash), `#/${route}`);
    await check(route, ready);
  }
  await page.evaluate((hash) => (location.hash = hash), `#/moderate/${board}/recent`);
  await expect(page.locator('.mod-row').first()).toBeVisible();
  for (const key of ['J', 'J']) await page.keyboard.press(key);
  await check('a selection', '.mod-row.is-selected');
  await page.keyboard.press('p');
  await check('a purge', '.plan strong');
  await page.keyboard.press('Escape');
  await page.goBack();
  await expect(page.locator('.katex').first()).toBeVisible();
  for (const [key, ready] of [
    ['r', 'textarea'],
    ['g', '.gallery-stage img'],
    ['Control+k', '[role=option]'],
    ['?', 'kbd'],
    ['h', '.saved-row'],
  ] as const) {
    await page.keyboard.press(key);
    await check(`after ${key}`, ready);
    await page.keyboard.press('Escape');
  }
  expect(faults).toEqual([]);
});
