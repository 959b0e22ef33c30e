import { mergeTests } from '@playwright/test';
import { MODERATION_TABS, PANE_TABS, VIEW_NAMES } from '../../src/renderer/navigation/route';
import { draftOf, inThread, on } from '../support/api';
import { TestImageboard } from '../support/imageboard';
import type { FiveleafNode } from '../support/node';
import { Tour } from '../support/tour';
import { button, expect, field, link, pickFile, picture, seedPost, test as withPage } from '../support/ui';
import { test as withVisitor } from '../support/visitor';

const test = mergeTests(withPage, withVisitor);

type Visitor = {
  accept(kind: 'comment', fields: Record<string, unknown>): Promise<string>;
  whenListening(): Promise<void>;
};

const PROSE = 'Tried it again this morning with colder water, and the second steeping came out far better. '.repeat(3);
const SUBJECT = 'Which kettle do you use, and would you buy the same one again?';

/** The sample board, with something in every list that a view can show. */
async function furnishBoard(node: FiveleafNode, visit: (node: FiveleafNode, board: string) => Promise<Visitor>) {
  const api = await node.api();
  const { board } = await api.call('board.createSample', {});
  const threads = async () => (await api.call('board.get', on(board))).threads;
  await expect
    .poll(async () => (await threads()).reduce((sum, { replyCount }) => sum + 1 + replyCount, 0), { timeout: 180_000 })
    .toBe(32);
  const ids = (await threads()).toSorted((a, b) => b.replyCount - a.replyCount).map(({ op }) => op.id);
  const thread = ids[0]!;
  const { accept, whenListening } = await visit(node, board);
  const apply = (moderation: 'remove' | 'ban' | 'archive', post: string) =>
    api.call('mod.apply', { ...on(board), moderation, posts: [post], reason: 'Advertising, again', job: moderation });
  const junk = await accept('comment', { content: PROSE, parentCid: ids[1], postCid: ids[1] });
  await apply('ban', junk);
  await apply('remove', junk);
  await apply('archive', ids.at(-1)!);
  await api.call('mod.report', { ...on(board), postId: thread, reason: 'This belongs on another board, I think' });
  await seedPost(node, `${board}/thread/${thread}`, { text: PROSE });
  const settings = { ...(await api.call('hosting.settings', on(board))), holdForApproval: true, allowEdits: true };
  await api.call('hosting.edit', { ...on(board), settings });
  await whenListening();
  await accept('comment', { title: SUBJECT, content: PROSE });
  await api.call('watch.set', { ...inThread(board, thread), watched: true });
  await api.call('archive.save', inThread(board, ids[1]!));
  await api.call('subscriptions.set', { address: board, subscribed: true });
  await api.call('draft.save', { target: on(board), draft: draftOf(PROSE, { subject: SUBJECT }) });
  const rule = { kind: 'word', value: 'moon', action: 'highlight', withReplies: false, enabled: true } as const;
  await api.call('filters.save', { rule });
  return { board, thread: `${board}/thread/${thread}`, saved: `${board}/thread/${ids[1]}` };
}

/** An archive site with a full board. Its last thread has long text beside pictures, and a chain of answers. */
async function furnishSite(node: FiveleafNode) {
  const server = await new TestImageboard('foolfuuka').listen();
  for (let no = 1; no < 150; no++) server.set(no, [{ no, com: PROSE, files: 1 }]);
  server.set(200, [
    { no: 200, sub: SUBJECT, com: PROSE, files: 1 },
    { no: 201, com: PROSE, files: 1 },
    { no: 202, com: 'A copper kettle', files: 1 },
    ...Array.from({ length: 8 }, (_, at) => ({ no: 203 + at, com: `&gt;&gt;${202 + at}<br>${PROSE}`, files: at % 2 })),
  ]);
  const { site } = await node.json('site', 'add', server.url, '--pace', '0.1', '--archive-of', 'https://kettles.test');
  return { server, site: `${site}/g` };
}

test(
  'every view fits each width, is legible in each theme, and has icons of its own',
  { tag: '@long' },
  async ({ newNode, open, visit }) => {
    test.slow();
    const node = await newNode().serve();
    const [{ board, thread, saved }, { server, site }] = await Promise.all([
      furnishBoard(node, visit),
      furnishSite(node),
    ]);
    const page = await open(node);
    const tour = new Tour(page);
    await link(page, 'History').click({ modifiers: ['Control'] });

    await test.step('a site', async () => {
      await tour.visit(`${site}/thread/200`, '.post-reply img');
      await page.keyboard.press('v');
      await tour.check('the reply tree', '.tree-post');
      await page.keyboard.press('p');
      await tour.check('pictures only', '.picture-tile img');
      await tour.openMenu(page.locator('.toolbar').getByRole('button', { name: /^(View:|More tools)/ }));
      await page.keyboard.press('p');
      await expect(button(page, 'View: Reply tree')).toBeVisible();
      await page.keyboard.press('v');
      await tour.visit(`${site}/search/text/copper`, '.post');
      await tour.visit(`${site}/catalog`, '.catalog-card img');
      for (const size of ['small', 'large', 'list', 'medium']) {
        await page.getByLabel('Show as').selectOption(size);
        await tour.check(`the catalog, ${size}`);
      }
      await tour.open(button(page, 'Options'));
    });

    await test.step('a board', async () => {
      await tour.visit(`${board}/archive`, 'table');
      await tour.visit(`${board}/catalog`, '.catalog-card img');
      await tour.visit(board, '.post-reply');
      await tour.open(button(page, 'Share'), 'dialog input');
      await tour.open(button(page, 'Save board'));
      await page.keyboard.press('r');
      await tour.check('the form', '.composer-subject');
      await pickFile(page, await picture('A copper kettle on the stove, seen from above.png'));
      await button(page, 'Preview').click();
      await tour.check('the form with a file', '.attached img');
      await button(page, 'Float the form over the page').click();
      await tour.check('the floating form', '.composer-floating');
      await button(page, 'Dock the form under the page').click();
    });

    await test.step('a thread', async () => {
      await tour.visit(saved, '.post-reply');
      await tour.open(page.locator('.board-bar').getByRole('button', { name: /^Saved/ }));
      await tour.visit(thread, '.katex');
      await tour.open('g', '.gallery-stage img');
      await tour.open('Control+k', '[role=option]');
      await tour.open('?', 'kbd');
      await tour.open('/', '.find-bar');
      await tour.openMenu(button(page, 'Post menu'));
      await button(page.locator('.post-own'), 'Post menu').click();
      await tour.open(page.getByRole('menuitem', { name: 'Edit', exact: true }));
      await page.keyboard.press('r');
      await field(page, 'Text').fill(PROSE);
      await tour.check('the reply form');
      const choosing = page.waitForEvent('filechooser');
      await button(page, 'Attach a file').click();
      await (
        await choosing
      ).setFiles(await Promise.all(Array.from({ length: 8 }, (_, at) => picture(`${at}.png`, 80, 60))));
      await expect(page.getByRole('listbox', { name: 'Posts of the dump' }).getByRole('option')).toHaveCount(8);
      await tour.check('a dump');
      await field(page, 'Text').focus();
      await page.keyboard.press('Escape');
      await tour.check('the drawer', undefined, async () => {
        if (page.viewportSize()!.width === 420) await button(page, 'Show the sidebar').press('Enter');
      });
    });

    await test.step('moderation', async () => {
      await tour.visit(`moderate/${board}/queue`, '.mod-row');
      await tour.visit(`moderate/${board}/reported`, '.mod-reports');
      await tour.visit(`moderate/${board}/bans`, '.mod-entry');
      await tour.visit(`moderate/${board}/removed`, '.mod-row');
      await tour.visit(`moderate/${board}/log`, '.mod-entry');
      await tour.visit(`moderate/${board}/recent`, '.mod-picture img');
      for (const key of ['J', 'J']) await page.keyboard.press(key);
      await tour.check('a selection', '.mod-row.is-selected');
      await tour.open('b', '.plan strong');
      await tour.open(button(page, 'Keys'));
    });

    await test.step('Fiveleaf’s own pages', async () => {
      for (const [address, ready] of [
        [`my-boards/${board}/glance`, '.card'],
        [`my-boards/${board}/lifecycle`, '[role=switch]'],
        [`my-boards/${board}/settings`, 'textarea'],
        [`my-boards/${board}/spam`, '.brake'],
        [`my-boards/${board}/staff`, '.card input'],
        [`my-boards/${board}/backup`, '.notice-warning'],
        ['my-boards', '[role=switch]'],
        ['', '.sheet .card'],
        ['subs', '.catalog-card'],
        ['history', '.saved-row'],
        ['new-board', 'input'],
        ['my-posts', '.saved-row'],
        ['markup', '.katex'],
        ['drafts', '.saved-row'],
        ['settings', '.peers li'],
        ['not/an/address/at/all', '.placeholder'],
        ['network', '.card input'],
        ['filters', '.filter-row'],
        ['saved', '.saved-row'],
      ] as const)
        await tour.visit(address, ready);
      await tour.open(page.getByRole('button', { name: /^Import/ }));
      await tour.go('settings', '.peers li');
      await tour.open(button(page, 'Change keys'), '.key-row');
    });

    server.close();
    expect.soft(tour.faults).toEqual([]);
    expect.soft(tour.sharedIcons).toEqual([]);
    const routes = [
      ...Object.keys(VIEW_NAMES),
      ...PANE_TABS.map((tab) => `pane/${tab}`),
      ...MODERATION_TABS.map((tab) => `moderation/${tab}`),
    ];
    expect(routes.filter((route) => !tour.visited.has(route))).toEqual([]);
  },
);
