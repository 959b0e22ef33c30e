import { mergeTests } from '@playwright/test';
import { serveOn } from '../support/stand-in-user';
import { test as withToday } from '../support/today';
import {
  button,
  composer,
  expect,
  field,
  goTo,
  link,
  pickFile,
  picture,
  post,
  test as withPage,
  write,
} from '../support/ui';

const test = mergeTests(withPage, withToday);

test('the form is free while a post is on its way, and the name follows its author', async ({
  today,
  newNode,
  open,
}) => {
  const [board, other] = [await today.board({ plain: true }), await today.board({ plain: true })];
  const node = await serveOn(today, newNode(), { fileHost: 'catbox' });
  const page = await open(node, board.key);
  const [text, name] = [field(page, 'Text'), field(page, 'Name')];

  await test.step('a reply in one’s own thread has the name and the tripcode', async () => {
    await write(page, 'Opening');
    await name.fill('Cook#secret');
    await button(page, 'Post thread').click();
    await expect(page).toHaveURL(/thread/);
    await write(page, 'Bump');
    await expect(name).toHaveValue('Cook#secret');
    await button(page, 'Post reply').click();
    await expect(post(page, 2)).toContainText(/Cook\s*![\w./]{10}/);
  });

  await test.step('the next post is written while the last is sent, and a failure loses neither', async () => {
    await write(page, 'Slow');
    await pickFile(page, await picture('IMG_0001.png'));
    await button(page, 'Rename IMG_0001.png').click();
    await field(page, 'File name').fill('kettle');
    today.files.stall();
    await page.keyboard.press('Control+Enter');
    await expect(text).toHaveValue('');
    await button(page, 'No.1').click();
    await page.keyboard.type('Newer');
    await expect(composer(page)).toContainText('Uploading your reply’s file');
    await button(page, 'Cancel').click();
    today.files.release();
    await expect(composer(page).getByRole('alert')).toContainText(/not sent.*“Slow”/);
    await expect(text).toHaveValue('>>1\nNewer');
    await button(page, 'Post reply').click();
    await expect(post(page, 3)).toContainText('Newer');
    await page.reload();
    await expect(composer(page).getByRole('alert')).toContainText('“Slow”');
  });

  await test.step('a failed post is edited in exchange for the draft, and its correction replaces it', async () => {
    await write(page, 'Newest');
    await button(composer(page), 'Edit').click();
    await expect(text).toHaveValue('Slow');
    await text.fill('Slow, corrected');
    await button(page, 'Post reply').click();
    await expect(post(page, 4)).toContainText('Slow, corrected');
    expect(today.files.uploads.at(-1)).toMatchObject({ name: 'kettle.png' });
    await expect(composer(page).getByRole('alert')).toContainText('“Newest”');
  });

  await test.step('another identity has its own name, and a waiting post keeps its author', async () => {
    await (await node.api()).call('identities.create', { name: 'Second' });
    await write(page, 'Somebody else');
    await page.getByRole('combobox', { name: 'Identity' }).selectOption('Second');
    await expect(name).toHaveValue('');
    await button(page, 'Post reply').click();
    await expect(post(page, 5)).toContainText('Anonymous');
    await button(page, 'Send again').click();
    await expect(post(page, 6)).toContainText(/Cook.*Newest/s);
    const signers = board.posts.all.map(({ comment }) => comment.signature.publicKey);
    expect(signers.map((key) => key === signers[0])).toEqual([true, true, true, true, false, true]);
    await write(page, '');
    await page.getByRole('combobox', { name: 'Identity' }).selectOption('First identity');
    await expect(name).toHaveValue('Cook#secret');
  });

  await test.step('the name stays on its board, and emptying the field forgets it', async () => {
    await link(page, 'Index').click();
    await write(page, '');
    await name.fill('');
    await page.reload();
    await write(page, '');
    await expect(page.getByRole('combobox', { name: 'Identity' })).toBeVisible();
    await expect(name).toHaveValue('');
    await name.fill('Only here');
    await goTo(page, other.key);
    await write(page, '');
    await expect(name).toHaveValue('');
  });
});
