import { AxeBuilder } from '@axe-core/playwright';
import { mergeTests, type Page } from '@playwright/test';
import { inThread, on } from '../support/api';
import { shiftClock } from '../support/clock';
import type { FiveleafNode } from '../support/node';
import { throughGateway } from '../support/through-gateway';
import { PRESET, test as withToday } from '../support/today';
import { button, expect, field, post, seedPost, test as ui } from '../support/ui';

const test = mergeTests(ui, withToday);

/** Returns the function that reads the thread without waiting for the gateway's next poll. */
async function rereader(node: FiveleafNode, board: string, thread: string) {
  const api = await node.api();
  return async () => {
    await api.call('thread.refresh', inThread(board, thread));
    return api.call('thread.get', inThread(board, thread));
  };
}

async function menuOf(page: Page, number: number) {
  await button(post(page, number), 'Post menu').click();
  await expect(page.getByRole('menuitem', { name: 'Copy link' })).toBeVisible();
  return page.getByRole('menuitem', { name: 'Edit', exact: true });
}

async function expectNoEdit(page: Page, number: number): Promise<void> {
  await expect(await menuOf(page, number)).toHaveCount(0);
  await page.keyboard.press('Escape');
}

async function expectAccessible(page: Page, selector: string): Promise<void> {
  const { violations, passes } = await new AxeBuilder({ page }).setLegacyMode().include(selector).analyze();
  expect(passes.length).toBeGreaterThan(0);
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
}

test('an author edits a post where its board allows that, and never loses the text', async ({
  today,
  newNode,
  open,
}) => {
  const rules = { 'wordfilter/v1/rules': JSON.stringify([{ src: 'coffee', dst: 'tea' }]) };
  const noSpam = { matches: JSON.stringify([{ propertyName: 'content', regexp: '^(?!spam)' }]), error: 'No spam.' };
  const board = await today.board({
    plain: true,
    hasStats: true,
    features: { pseudonymityMode: 'per-reply' },
    challenges: [{ name: 'publication-match', options: { ...noSpam, ...rules }, publicOptions: Object.keys(rules) }],
  });
  const op = board.seed({ content: 'Opening' });
  await board.publish();
  const node = await throughGateway(newNode(), today);
  const thread = `${board.key}/thread/${op}`;
  await seedPost(node, thread, { text: 'Frist', name: 'Ann#secret' });
  const page = await open(node, thread);
  const [dialog, text] = [page.getByRole('dialog', { name: 'Edit No.2' }), field(page, 'New text')];
  const startEditing = async () => (await menuOf(page, 2)).click();
  const readAgain = await rereader(node, board.key, op);

  await test.step('only one’s own post has Edit, and what is typed outlasts Escape and a reload', async () => {
    await expectNoEdit(page, 1);
    await startEditing();
    await expect(text).toHaveValue('Frist');
    await expect(dialog).toContainText('An edited post loses its tripcode.');
    await text.fill('spam, [code]typed[/code]');
    await expectAccessible(page, 'dialog');
    await page.keyboard.press('Escape');
    await page.reload();
    await startEditing();
    await expect(text).toHaveValue('spam, [code]typed[/code]');
  });

  await test.step('a refusal shows beside the text', async () => {
    await button(dialog, 'Send edit').click();
    await expect(dialog).toContainText('The board refused your edit. No spam.');
    await expect(text).toHaveValue('spam, [code]typed[/code]');
    expect(await page.getByRole('log', { name: 'Messages' }).innerText()).not.toContain('refused');
    await text.fill('x'.repeat(40_000));
    await button(dialog, 'Send edit').click();
    await expect(dialog).toContainText('The post is too large');
  });

  await test.step('an accepted edit is filtered, marked, and has its original a click away', async () => {
    await text.fill('First, with coffee');
    await text.press('ControlOrMeta+Enter');
    await expect(dialog).toHaveCount(0);
    await expect.poll(async () => (await readAgain()).posts[1]?.text).toBe('First, with tea');
    await expect(post(page, 2)).toContainText(/First, with tea.*Edited \d{4}-\d\d-\d\d/);
    await expect(post(page, 2).locator('.post-trip')).toHaveCount(0);
    await button(post(page, 2), 'Show the original').click();
    await expect(post(page, 2).getByRole('group', { name: 'Earlier text' })).toContainText(/ !.{10}Frist$/);
    await expectAccessible(page, '.edit-history');
    await expect(page.getByText('The board refused your edit.')).toHaveCount(0);
    expect((await today.client().thread(board.key, op)).replies[0]!.update.edit.content).toBe('First, with tea');
    await startEditing();
    await expect(text).toHaveValue('First, with tea');
    await button(dialog, 'Close').click();
  });

  await test.step('neither a locked thread nor a board with the usual preset offers Edit', async () => {
    await board.moderate(op, { locked: true });
    await expect.poll(async () => (await readAgain()).thread?.locked).toBe(true);
    await expectNoEdit(page, 2);
    await board.edit({ settings: { ...board.config.settings, challenges: PRESET.challenges } });
    await board.moderate(op, { locked: false });
    await expect.poll(async () => (await readAgain()).thread?.locked).toBe(false);
    await expectNoEdit(page, 2);
  });
});

test('a post that is purged before its board lists it does not stay for its author', async ({
  today,
  newNode,
  open,
}) => {
  const board = await today.board({ plain: true, hasStats: true, autoPublish: false });
  const op = board.seed({ content: 'Opening' });
  await board.publish();
  const node = newNode();
  shiftClock(node, 0);
  await throughGateway(node, today);
  const thread = `${board.key}/thread/${op}`;
  const page = await open(node, thread);
  const readAgain = await rereader(node, board.key, op);
  const api = await node.api();
  const liveOwn = page.locator('.post-own:not(:has(.post-removal))');
  const texts = page.getByRole('article').locator('blockquote');

  await test.step('a later reply that is listed shows it at once', async () => {
    const id = await seedPost(node, thread, { text: 'Purged' });
    await expect(texts).toHaveText(['Opening', 'Purged']);
    await board.moderate(id, { purged: true });
    board.seed({ content: 'Later', timestamp: Math.ceil(Date.now() / 1000) + 1 }, { parent: op });
    await board.publish();
    await expect.poll(async () => (await readAgain()).posts.at(-1)?.text).toBe('Later');
    await expect(liveOwn).toHaveCount(0);
  });

  await test.step('on a quiet board, a reply and a thread go when their time is up', async () => {
    const reply = await seedPost(node, thread, { text: 'Purged too' });
    const ownThread = await seedPost(node, board.key, { text: 'A purged thread' });
    for (const id of [reply, ownThread]) await board.moderate(id, { purged: true });
    // The board's last record is read while both posts may still be to come.
    await readAgain();
    const listed = async () => (await api.call('board.get', on(board.key))).threads;
    expect(await listed()).toHaveLength(2);
    await expect(liveOwn).toContainText('Purged too');
    shiftClock(node, 130_000);
    await expect(liveOwn).toHaveCount(0);
    await expect.poll(listed).toMatchObject([{ replyCount: 1 }]);
  });
});
