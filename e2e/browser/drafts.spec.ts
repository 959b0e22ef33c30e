import {
  button,
  expect,
  expectPicture,
  field,
  goTo,
  link,
  pickFile,
  picture,
  post,
  seedThread,
  test,
  write,
} from '../support/ui';

test('a draft survives navigation, a reload and a crash, and what is typed meanwhile is kept', async ({
  newNode,
  open,
}) => {
  const node = await newNode().serve();
  const board = await node.createBoard();
  const thread = await seedThread(node, board, { text: 'Say something' });
  const target = { site: '5chan', board, thread: thread.split('/')[2]! };
  const storedText = async (): Promise<string> => (await (await node.api()).call('draft.get', target)).text;
  const page = await open(node, thread);
  const text = field(page, 'Text');
  const preview = page.getByRole('img', { name: 'Attached picture' });
  const gap = page.getByText('Fiveleaf’s core is not answering.');

  await write(page, 'One');
  await field(page, 'Name').fill('Gardener');
  await pickFile(page, await picture('kept.png'));
  await expect(preview).toBeVisible();

  await test.step('each target has its own draft, and a quote joins it', async () => {
    await link(page, 'Index').click();
    await write(page, 'A different draft');
    await page.reload();
    await expect(text).toHaveValue('A different draft');
    await button(page, 'No.1').click();
    await expect(text).toHaveValue('One\n>>1\n');
    await page.keyboard.type('Two');
    await expect.poll(storedText).toBe('One\n>>1\nTwo');
  });

  await test.step('the page outlasts kill -9', async () => {
    await node.stop('SIGKILL');
    await expect(gap).toBeVisible();
    await expect(post(page, 1)).toBeVisible();
    await page.keyboard.type(' Three');
    await node.serve();
    await expect(gap).toBeHidden();
    await expect.poll(storedText).toBe('One\n>>1\nTwo Three');
    await seedThread(node, board, { text: 'After the crash' });
    await link(page, 'Index').click();
    await expect(post(page, 2)).toContainText('After the crash');
    await goTo(page, thread);
  });

  await test.step('so does text typed into a tab that is closed before the core is back', async () => {
    await expect(text).toHaveValue(/Three$/);
    await node.stop('SIGKILL');
    await expect(gap).toBeVisible();
    await text.fill('Four');
    await page.close();
    await node.serve();
    const next = await open(node, thread);
    await expect(field(next, 'Text')).toHaveValue('Four');
    await expectPicture(next.getByRole('img', { name: 'Attached picture' }), 500);
    await button(next, 'Post reply').click();
    await expect(post(next, 3)).toContainText('Gardener');
    await expectPicture(post(next, 3).locator('img'), 500);
    await button(next, 'Write a reply').click();
    await expect(field(next, 'Text')).toHaveValue('');
    await expect(field(next, 'Name')).toHaveValue('Gardener');
  });
});
