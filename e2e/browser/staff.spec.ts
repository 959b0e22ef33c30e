import { readFileSync } from 'node:fs';
import path from 'node:path';
import { hostAndReader, on } from '../support/api';
import { button, composer, expect, link, post, test, write, field } from '../support/ui';

test('staff post as anon unless they tick their label', async ({ newNode, open }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const { thread } = await reader.json('post', board, 'Opening');
  const page = await open(host, thread);
  const tick = page.getByRole('checkbox', { name: 'Post as Owner' });
  const reply = async (number: number, text: string) => {
    await field(page, 'Text').fill(text);
    await button(page, 'Post reply').click();
    await expect(post(page, number)).toContainText(text);
    await page.reload();
    await write(page, '');
  };

  await write(page, '');
  await expect(tick).not.toBeChecked();
  await reply(2, 'Just a reader');
  await tick.check();
  await expect(composer(page)).toContainText('under your own key');
  await reply(3, 'The rules');
  await expect(tick).not.toBeChecked();
  await expect(post(page, 2)).not.toContainText('Owner');
  await expect(post(page, 3)).toContainText('Owner');

  const api = await host.api();
  const settings = await api.call('hosting.settings', on(board));
  await api.call('hosting.edit', { ...on(board), settings: { ...settings, pseudonymity: 'none' } });
  await expect(composer(page)).toContainText('meets the board’s challenges');
  await reply(4, 'A reader again');
  await expect(post(page, 4)).toContainText('Anonymous (You)');

  const guest = await open(reader, thread);
  await write(guest, 'No role');
  await expect(guest.getByRole('checkbox', { name: /^Post as/ })).toHaveCount(0);
});

test('readers see the reason that staff gave, as plain text', async ({ newNode, open }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const [pinned, archived] = [await host.json('post', board, 'Rules'), await host.json('post', board, 'Old')];
  const hostile = `<b>Done</b>\n[spoiler]x[/spoiler] ${'W'.repeat(900)}`;
  await host.json('mod', board, pinned.id, 'pin', '--reason', 'Read this first');
  await host.json('mod', board, archived.id, 'archive', '--reason', hostile);
  const note = hostile.replace('\n', ' ');

  expect((await reader.json('catalog', board)).threads).toMatchObject([
    { staffNote: 'Read this first' },
    { staffNote: note },
  ]);
  for (const args of [
    ['catalog', board],
    ['thread', pinned.thread],
  ])
    expect((await reader.run(args)).stdout).toContain('[Staff note: Read this first]');
  const folder = path.join(reader.home, 'export');
  await reader.json('save', archived.thread);
  await reader.json('archive', 'export', archived.thread, '--out', folder);
  expect(readFileSync(path.join(folder, 'index.html'), 'utf8')).toContain('Staff note: <bdi>&lt;b&gt;Done');

  const page = await open(reader, board);
  const fitsWindow = () =>
    page.evaluate(() =>
      [...document.querySelectorAll('.staff-note')].every((each) => each.getBoundingClientRect().right <= innerWidth),
    );
  await link(page, 'Index').click();
  await expect(post(page, 1)).toContainText('Staff note: Read this first');
  await page.getByRole('link', { name: /^Archive/ }).click();
  await expect(page.getByRole('table', { name: 'Archived threads' })).toContainText('Staff note: <b>Done</b>');
  expect(await fitsWindow()).toBe(true);
  await link(page, 'Old').click();
  await expect(post(page, 2)).toContainText(`Staff note: ${note}`);
  expect(await fitsWindow()).toBe(true);
});
