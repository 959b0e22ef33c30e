import { mergeTests, type Page } from '@playwright/test';
import { hostAndReader, on } from '../support/api';
import { button, expect, field, link, post, rows, seedPost, seedThread, test as withPage } from '../support/ui';
import { test as withVisitor } from '../support/visitor';
import { Key } from '../today/wire/key';

const test = mergeTests(withPage, withVisitor);

const dialog = (page: Page) => page.getByRole('dialog');
const selection = (page: Page) => page.getByRole('group', { name: 'Selection' });
const tab = (page: Page, name: string) =>
  page.getByRole('navigation', { name: 'Moderation' }).getByRole('link', { name });
const under = (thread: string) => ({ parentCid: thread, postCid: thread });
const places = (page: Page) =>
  rows(page).evaluateAll((all) => all.map((row) => Math.round(row.getBoundingClientRect().top)));

async function confirm(page: Page, action: string, plan: string, reason?: string) {
  await expect(dialog(page).getByRole('status')).toHaveText(plan);
  if (reason) await field(page, 'Reason').fill(reason);
  await button(dialog(page), action).click();
  await expect(dialog(page)).toBeHidden();
}

test('staff find, remove, restore, ban and purge, and the log undoes', async ({ hosted, open }) => {
  const { host, board, api, accept } = await hosted();
  const spammer = new Key();
  const thread = await seedPost(host, board, { subject: 'Ferns', text: 'Show yours' });
  await accept('comment', { content: 'Mine is green', ...under(thread) });
  await accept('comment', { content: 'Buy [spoiler]kettles[/spoiler]', ...under(thread) }, spammer);
  const junk = await accept('comment', { content: 'Cheap kettles' }, spammer);
  await seedPost(host, `${board}/thread/${junk}`, { text: 'Go away' });
  const page = await open(host, board);
  await link(page, 'Moderate').click();
  await expect(rows(page)).toContainText([/Go away/, /new.*Cheap/, /in\s*Ferns.*\[spoiler]/, /green/, /staff.*Show/]);

  await test.step('search, and filter by a poster', async () => {
    await page.keyboard.press('/');
    await page.keyboard.type('GREEN');
    await expect(rows(page)).toContainText([/No\.2/]);
    await expect(rows(page)).toHaveCount(1);
    await page.keyboard.type(' tea');
    await button(page, 'Show all').click();
    await rows(page, 'Cheap kettles').getByRole('button', { name: 'Posts by' }).click();
    await expect(rows(page)).toHaveCount(2);
    await page.getByRole('button', { name: 'Only poster' }).click();
    await expect(rows(page)).toHaveCount(5);
  });

  await test.step('nothing moves as posts arrive or are removed', async () => {
    const before = await places(page);
    await accept('comment', { content: 'Latecomer', ...under(thread) });
    await expect(button(page, '1 new post, show')).toBeVisible();
    await page.getByLabel('Select No.2').click();
    await page.getByLabel('Select No.4').click({ modifiers: ['Shift'] });
    await expect(selection(page)).toContainText('3 selected');
    await rows(page).getByText('Mine is green').click();
    await button(selection(page), 'Remove').click();
    await expect(dialog(page)).toContainText(/purged for good when the board’s retention ends.*come back/);
    await confirm(page, 'Remove', 'This removes 1 thread and 2 replies, 1 of them by a regular.', 'Advertising');
    await expect(rows(page, 'Removed')).toHaveCount(3);
    expect(await places(page)).toEqual(before);
    await button(page, '1 new post, show').click();
    await expect(rows(page)).toContainText(['Latecomer', 'green', 'Show yours']);
  });

  await test.step('a removed post is restored, and the log undoes the rest', async () => {
    await tab(page, 'Removed').click();
    await expect(rows(page, 'Cheap kettles')).toContainText('Removed: Advertising');
    await button(rows(page, 'Cheap kettles'), 'Restore').click();
    await button(dialog(page), 'Restore').click();
    await expect(rows(page, 'Cheap kettles')).toContainText('Restored');
    await tab(page, 'Log').click();
    await expect(rows(page)).toContainText([/Restored.*No\.4/, /Removed.*2 posts.*by owner.*Advertising/]);
    await button(rows(page, 'Advertising'), 'Undo').click();
    await confirm(page, 'Restore', 'This restores 1 reply.');
    await expect(rows(page, 'Advertising')).toContainText('Undone');
  });

  await test.step('by keys, a poster is banned and all their posts are purged', async () => {
    await page.keyboard.press('1');
    await expect(page.getByLabel('Select No.3')).toBeVisible();
    for (const key of 'jjjjkxb') await page.keyboard.press(key);
    await confirm(page, 'Ban author', 'This bans 1 poster.', 'No shops');
    await expect(rows(page, 'banned')).toHaveCount(2);
    await page.keyboard.press('p');
    await page.getByLabel('Everything by this poster').check();
    await expect(button(dialog(page), 'Purge')).toBeDisabled();
    await page.getByLabel('Yes, erase posts by regulars or staff').check();
    await confirm(page, 'Purge', 'This purges 1 thread and 2 replies, 1 of them by a regular.');
    await expect(rows(page, 'Purged')).toHaveCount(3);
    await expect.poll(async () => (await api.call('board.get', on(board))).threads).toMatchObject([{ replyCount: 2 }]);
  });

  await test.step('the ban is lifted although its posts are gone', async () => {
    await tab(page, 'Bans').click();
    await expect(rows(page)).toContainText(/Until.*by owner.*for No\.4.*No shops/);
    await button(page, 'Lift').click();
    await expect(rows(page)).toContainText('Lifted');
    await button(page, 'Reload').click();
    await expect(page.getByRole('heading', { name: 'Nobody is banned' })).toBeVisible();
    await accept('comment', { content: 'Sorry', ...under(thread) }, spammer);
  });
});

test('the queue is worked through by keys, and keeps still', async ({ hosted, open }) => {
  const { host, board, api, accept } = await hosted();
  const page = await open(host, `my-boards/${board}/spam`);
  const write = (content: string) => accept('comment', { content });

  await test.step('the owner sets the brakes', async () => {
    await page.getByRole('switch', { name: 'Limit new threads' }).check();
    await field(page, 'Threads an hour').fill('1');
    await page.getByRole('switch', { name: 'Refuse repeated text' }).check();
    await field(page, 'Minutes').fill('2000');
    await field(page, 'Blocked words').fill('kettles\n');
    await field(page, 'Blocked link hosts').fill('https://Shop.example/x\n\nnot a host');
    await expect(page.getByRole('alert')).toContainText([
      'at most 1,440 minutes',
      'Line 3: “not a host” is not a host',
    ]);
    await expect(button(page, 'Save')).toBeDisabled();
    await field(page, 'Minutes').fill('5');
    await field(page, 'Blocked link hosts').fill('https://Shop.example/x');
    await button(page, 'Save').click();
    await expect(field(page, 'Blocked link hosts')).toHaveValue('shop.example');
    expect(await api.call('hosting.brakes', on(board))).toMatchObject({ repeatMinutes: 5, words: ['kettles'] });
  });

  await link(page, 'Open board').click();
  await write('Within the rate');
  await write('First');
  await page.getByRole('log').getByRole('link', { name: 'Review' }).click();
  await expect(rows(page)).toHaveCount(1);
  await write('Second');
  await write('Third');
  await expect(button(page, '2 new posts, show')).toBeVisible();
  await page.keyboard.press('n');
  await expect(rows(page)).toContainText(['First', 'Second', 'Third']);
  const before = await places(page);
  for (const key of 'jar') await page.keyboard.press(key);
  await expect(rows(page)).toContainText(['Approved', 'Rejected', 'Third']);
  await expect(rows(page, 'Third')).toBeFocused();
  await expect(tab(page, 'Queue 1')).toBeVisible();
  expect(await places(page)).toEqual(before);

  await link(page, 'Spam').click();
  await expect(page.getByText('The brakes on spam have held 3 posts')).toBeVisible();
  await button(page, 'Stop').click();
  await page.getByRole('link', { name: 'Moderate' }).click();
  await expect(page.getByRole('heading', { name: 'The board is stopped' })).toBeVisible();
  await button(page, 'Start').click();
  await expect(rows(page)).toContainText(['Third']);
});

test('three keys cannot purge a whole board', async ({ hosted, open }) => {
  const { host, board, accept } = await hosted();
  for (const content of ['One', 'Two']) await accept('comment', { content });
  const page = await open(host, `moderate/${board}/recent`);
  await expect(rows(page)).toHaveCount(2);
  // The view's own key comes before the app's, where `h` opens the history.
  await (await host.api()).call('settings.setPreferences', { keys: { modPurge: ['h'] } });
  await expect(page.getByRole('group', { name: 'Selection' }).locator('kbd')).toHaveText(['r', 'h', 'b']);
  for (const key of ['*', 'h']) await page.keyboard.press(key);
  await expect(dialog(page).getByRole('status')).toHaveText('This purges 2 threads.');
  await page.keyboard.press('Enter');
  await expect(button(dialog(page), 'Purge')).toBeDisabled();
  await page.getByLabel('Yes, erase the whole board').check();
  await confirm(page, 'Purge', 'This purges 2 threads.');
  expect((await host.json('catalog', board)).threads).toEqual([]);
});

test('a burst is purged, but for the one post that is left out', async ({ hosted, open }) => {
  const { host, board, api, accept } = await hosted();
  await Promise.all(Array.from({ length: 52 }, (_, index) => accept('comment', { content: `Junk ${index}` })));
  await accept('comment', { content: 'An honest newcomer' });
  const page = await open(host, `moderate/${board}`);
  await button(page, 'Show more').click();
  await expect(rows(page)).toHaveCount(53);
  await expect(page.getByText('53 posts by 53 new posters')).toBeVisible();
  await button(page, 'Select these posts').click();
  await page.getByLabel('Select No.53').uncheck();
  await button(selection(page), 'Purge').click();
  await confirm(page, 'Purge', 'This purges 52 threads.');
  await expect(rows(page, 'Purged')).toHaveCount(49);
  await expect(button(page, 'Select these posts')).toBeHidden();
  await expect.poll(async () => (await api.call('board.get', on(board))).threads).toHaveLength(1);
});

test('a reader reports, and staff act from the catalog and from a removed thread', async ({ newNode, open }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const first = await seedThread(host, board, { text: 'Rules' });
  const junk = await seedThread(reader, board, { text: 'Cheap kettles' });
  await seedPost(reader, first, { text: 'Buy them' });
  const [page, guest] = [await open(host, `${board}/catalog`), await open(reader, first)];
  const choose = (name: string, on = page) => on.getByRole('menuitem', { name, exact: true }).click();

  await test.step('a report', async () => {
    await button(post(guest, 3), 'Post menu').click();
    await expect(guest.getByRole('menuitem', { name: /Delete|Report/ })).toHaveText(['Delete']);
    await guest.keyboard.press('Escape');
    await button(post(guest, 1), 'Post menu').click();
    await choose('Report', guest);
    await field(guest, 'Reason').fill('Too <b>strict</b>');
    await button(guest, 'Report').click();
    await expect(guest.getByText('The board’s staff have your report.')).toBeVisible();
    await guest.goto(`${reader.url}#/moderate/${board}`);
    await expect(guest.getByRole('heading', { name: 'You are not on this board’s staff' })).toBeVisible();

    await link(page, 'Moderate 1').click();
    await expect(rows(page, 'Rules')).toContainText('Too <b>strict</b>');
    await page.keyboard.press('*');
    await page.keyboard.press('d');
    await confirm(page, 'Dismiss reports', 'This dismisses the reports on 1 thread.');
    await expect(tab(page, 'Reports')).toHaveText('Reports');
  });

  await test.step('everything by a poster is removed from a catalog card', async () => {
    await page.keyboard.press('c');
    await button(page.getByRole('listitem').filter({ hasText: 'Cheap kettles' }), 'Moderate thread').click();
    await choose('Remove');
    await page.getByLabel('Everything by this poster').check();
    await confirm(page, 'Remove', 'This removes 1 thread and 1 reply.');
    await expect(page.getByText('Cheap kettles')).toBeHidden();
  });

  await test.step('the removed thread is restored from its menu', async () => {
    await page.goto(`${host.url}#/${junk}`);
    await expect(post(page, 2)).toContainText('Removed by a moderator');
    await button(post(page, 2), 'Post menu').click();
    await expect(page.getByRole('menuitem', { name: /Pin|Restore|Purge|Ban author/ })).toHaveCount(3);
    await choose('Restore');
    await button(dialog(page), 'Restore').click();
    await expect(post(page, 2)).toContainText('Cheap kettles');
  });

  await test.step('a moderator on another node sees the log, with nicknames', async () => {
    await link(page, 'Manage').click();
    await link(page, 'Staff').click();
    await button(page.getByRole('listitem').filter({ hasText: 'You' }), 'Nickname…').click();
    await field(page, 'Nickname').fill('Fern');
    await button(page, 'Save').click();
    await expect(dialog(page)).toBeHidden();
    await field(page, 'Their address').fill((await (await reader.api()).call('node.status', {})).identity);
    await button(page, 'Add').click();
    await tab(guest, 'Log').click();
    await expect(rows(guest)).toContainText([/Restored.*by Fern/, /Removed.*by Fern/]);
    await tab(guest, 'Recent').click();
    await button(rows(guest, 'Rules'), 'Ban').click();
    await button(dialog(guest), 'Ban author').click();
    await expect(guest.getByRole('list', { name: 'Failures' })).toContainText('No.1');
  });
});

test('a long action shows its progress, and Cancel stops it', async ({ newNode, context, open }) => {
  const node = await newNode().serve();
  const board = await node.createBoard();
  const ids = [await seedPost(node, board, { text: 'One' }), await seedPost(node, board, { text: 'Two' })];
  // A small board is done at once, so the action is held halfway until it is cancelled.
  await context.routeWebSocket(/./, (socket) => {
    const core = socket.connectToServer();
    const held = new Map<string, number>();
    socket.onMessage((text) => {
      const { id, method, params } = JSON.parse(String(text));
      if (method === 'mod.cancel')
        socket.send(JSON.stringify({ id: held.get(params.job), result: { done: [ids[0]], failures: [] } }));
      if (method !== 'mod.apply') return core.send(text);
      held.set(params.job, id);
      socket.send(JSON.stringify({ event: { type: 'mod-progress', job: params.job, done: 1, total: 2 } }));
    });
  });
  const page = await open(node, `moderate/${board}/recent`);
  await page.getByLabel('Select all shown').check();
  await button(selection(page), 'Purge').click();
  await page.getByLabel('Yes, erase').check();
  await button(dialog(page), 'Purge').click();
  await expect(dialog(page)).toContainText('1 of 2.');
  await button(page, 'Cancel').click();
  await expect(page.getByText('Purged: only 1 of 2 posts.')).toBeVisible();
  await expect(rows(page, 'Purged')).toContainText('One');
  await expect(selection(page)).toContainText('1 selected');
});
