import { mergeTests } from '@playwright/test';
import { noise, serveOn } from '../support/stand-in-user';
import { test as withToday } from '../support/today';
import { button, composer, expect, field, link, pickFile, post, test as withPage, write } from '../support/ui';

const test = mergeTests(withPage, withToday);

test('the first file asks where files go; its upload shows, stops on Cancel, and falls back', async ({
  today,
  newNode,
  open,
}) => {
  const board = await today.board({ challenges: 'none' });
  const [catbox, x0] = [today.files, await today.fileHost()];
  const page = await open(await serveOn(today, newNode(), { network: 'public', x0: x0.x0UploadUrl }), board.key);
  const dialog = page.getByRole('dialog', { name: 'Where should your files go?' });
  await write(page, 'Static');
  await pickFile(page, { name: 'noise.png', mimeType: 'image/png', buffer: await noise() });
  await expect(composer(page)).toContainText('once you have agreed');

  await button(page, 'Post thread').click();
  await expect(dialog).toContainText('your IP address');
  await expect(dialog.getByRole('radio', { name: /^Catbox/ })).toBeChecked();
  await expect(dialog.getByRole('checkbox')).not.toBeChecked();
  await page.keyboard.press('Escape');
  await expect(field(page, 'Text')).toHaveValue('Static');
  expect(catbox.uploads).toEqual([]);

  catbox.stall();
  await button(page, 'Post thread').click();
  await button(dialog, 'Agree and post').click();
  await expect(composer(page)).toContainText('Uploading your thread’s file to Catbox…');
  const progress = page.getByRole('progressbar', { name: 'Uploaded' });
  await expect(progress).toHaveAttribute('value', /^[1-9]\d?$/);
  await button(page, 'Cancel').click();
  await expect.poll(() => catbox.uploads[0]!.state).toBe('aborted');
  await expect(field(page, 'Text')).toHaveValue('Static');

  catbox.release();
  catbox.failWith = 503;
  await button(page, 'Post thread').click();
  await expect(composer(page).getByRole('alert')).toContainText('did not take the file');
  expect([x0.uploads, board.received]).toEqual([[], []]);

  await button(page, 'Change where files go').click();
  await page.keyboard.press('Escape');
  await button(page, 'Change where files go').click();
  await dialog.getByRole('checkbox', { name: /upload to x0\.at/ }).check();
  await button(dialog, 'Agree').click();
  await button(page, 'Send again').click();
  await expect(post(page, 1)).toContainText('Static');
  expect(board.posts.all[0]!.comment.link).toBe(x0.uploads[0]!.link);

  await link(page, 'Settings').click();
  await expect(page.getByText(/uploaded to Catbox .*, or to x0\.at .* if that fails/)).toBeVisible();
});

test('the form offers only what the board takes', async ({ today, newNode, open }) => {
  const [closed, board] = [
    await today.board({ readOnly: true }),
    await today.board({ plain: true, features: { noReplyLinks: true, noMarkdownImages: true } }),
  ];
  const thread = board.seed({ title: 'Thread' });
  await board.publish();
  const node = await serveOn(today, newNode());

  const reading = await open(node, closed.key);
  await expect(composer(reading)).toHaveText('This board can only be read.');

  const page = await open(node, `${board.key}/thread/${thread}`);
  await write(page, 'Look: ![kettle](https://files.test/a.png)');
  await expect(composer(page)).toContainText('cannot have a file or a link');
  await expect(button(page, 'Attach a file')).toBeHidden();
  await button(page, 'Post reply').click();
  await expect(composer(page).getByRole('alert')).toContainText('Take out “![kettle](https://files.test/a.png)”');
  expect(board.received).toEqual([]);

  await board.moderate(thread, { locked: true });
  await expect(composer(page)).toContainText('This thread is locked');
  await expect(button(page, 'Post reply')).toBeDisabled();
  await board.edit({ roles: { [(await node.json('status')).identity]: { role: 'moderator' } } });
  await field(page, 'Text').fill('Locked for a reason');
  await button(page, 'Post reply').click();
  await expect(composer(page).getByRole('alert')).toContainText('only with your staff label');
  await page.getByLabel('Post as Mod').check();
  await button(page, 'Post reply').click();
  await expect(post(page, 2)).toContainText('Locked for a reason');
});
