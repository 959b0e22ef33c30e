import { hostAndReader, on, watchOutbox } from '../support/api';
import { configure, writeConfig } from '../support/manager';
import { button, expect, field, link, seedPost, test } from '../support/ui';

test('each rule works from the pane, and not while it is switched off', async ({ newNode, open }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const [api, readerApi] = [await host.api(), await reader.api()];
  await readerApi.call('view.follow', on(board));
  const seen = async () =>
    (await readerApi.call('board.get', on(board))).threads
      .map(({ op, archived }) => (archived ? `(${op.text})` : op.text))
      .join(' ');
  const page = await open(host, `my-boards/${board}/lifecycle`);
  const rule = (name: string) => page.getByRole('switch', { name, exact: true });
  const bar = page.getByRole('region', { name: 'Unsaved changes' });
  async function save(preview: string, confirm = false) {
    await expect(bar).toContainText(preview);
    await button(bar, 'Save').click();
    if (confirm) await button(page, 'Save and purge').click();
    await expect(bar).toBeHidden();
  }

  await test.step('bad numbers are refused, and edits outlive a change of tab and of the file', async () => {
    await field(page, 'Pages').fill('0');
    await expect(page.getByRole('alert')).toHaveText('Enter a whole number of at least 1.');
    await expect(button(bar, 'Save')).toBeDisabled();
    await field(page, 'Pages').fill('1');
    await link(page, 'At a glance').click();
    await link(page, 'Lifecycle has unsaved changes').click();
    configure(host, board, { pages: 7, perPage: 2 });
    await expect(field(page, 'Threads per page')).toHaveValue('2');
    await expect(field(page, 'Pages')).toHaveValue('1');
  });

  await field(page, 'Replies').fill('2');
  await field(page, 'Purge after').fill('1');
  await page.getByLabel('Unit').selectOption('seconds');
  for (const name of ['Capacity', 'Bump limit', 'Retention', 'Purge deleted posts']) await rule(name).uncheck();
  await save('This archives and purges nothing now.');

  await seedPost(host, board, { text: 'A' });
  const b = await seedPost(host, board, { text: 'B' });
  const c = await seedPost(host, board, { text: 'C' });
  for (const text of ['one', 'two']) await seedPost(host, `${board}/thread/${c}`, { text });
  const regret = await seedPost(host, `${board}/thread/${b}`, { text: 'regret' });
  await api.call('outbox.delete', { ...on(board), postId: regret });
  await readerApi.call('view.follow', { ...on(board), thread: b });
  const regretted = () => readerApi.call('post.get', { ...on(board), postId: regret });
  await expect.poll(regretted).toMatchObject({ removal: { by: 'author' } });

  // Each preview also shows that its rule had left the work undone while it was off.
  await test.step('capacity', async () => {
    await expect.poll(seen).toMatch(/^(B C|C B) A$/);
    await rule('Capacity').check();
    await save('This archives 1 thread now.');
    await expect.poll(seen).toMatch(/^(B C|C B) \(A\)$/);
  });

  await test.step('bump limit', async () => {
    await rule('Bump limit').check();
    await page.getByLabel('At the limit', { exact: true }).selectOption('sink');
    await save('This archives and purges nothing now. It leaves 1 thread at the bump limit to sink.');
    await seedPost(host, `${board}/thread/${b}`, { text: 'bumps' });
    await seedPost(host, `${board}/thread/${c}`, { text: 'sinks' });
    await expect
      .poll(async () => (await readerApi.call('board.get', on(board))).threads[1])
      .toMatchObject({ op: { id: c }, replyCount: 3 });
    await button(page, 'Reset At the limit').click();
    await save('This archives 1 thread now.');
    await expect.poll(seen).toMatch(/^(B \(C\)|\(C\) B) \(A\)$/);
  });

  await test.step('deleted posts', async () => {
    expect(await regretted()).not.toBeNull();
    await rule('Purge deleted posts').check();
    await save('This purges 1 reply now.', true);
    await expect.poll(regretted).toBeNull();
  });

  await test.step('retention', async () => {
    expect(await seen()).toContain('(A)');
    // C's time runs out about now. If it did so while the dialog is open, the dialog would ask again.
    const preview = () => api.call('manager.preview', { board, settings: { archivePurgeSeconds: 1 } });
    await expect.poll(preview).toMatchObject([{ actions: [{ title: 'A' }, { title: 'C' }] }]);
    await rule('Retention').check();
    await expect(bar).toContainText('This purges 2 threads and 3 replies now.');
    await button(bar, 'Save').click();
    await expect(page.getByRole('dialog')).toContainText('No.1 A');
    await button(page, 'Save and purge').click();
    await expect.poll(seen).toBe('B');
  });

  await test.step('a reset inherits the defaults', async () => {
    await button(page, 'Reset Pages').click();
    await save('nothing now');
    await link(page, 'My boards').click();
    await field(page, 'Pages').fill('4');
    await save('nothing now');
    await link(page.getByRole('region', { name: 'Boards that you run' }), 'Test board').click();
    await expect(page.getByRole('heading', { name: '1 of 8 slots used' })).toBeVisible();
    await expect(page.getByRole('region', { name: 'Log' }).getByRole('listitem')).toHaveCount(5);
  });

  await test.step('a broken config is named', async () => {
    writeConfig(host, `boards/${board}/config.json`, { address: board, pages: 0 });
    await expect(page.getByRole('alert')).toContainText(/config\.json.*pages/);
  });
});

test('a purge that falls due while the dialog is open has to be confirmed too', async ({ newNode, open }) => {
  const host = await newNode().serve();
  const [api, board] = [await host.api(), await host.createBoard()];
  await api.call('manager.save', { board, settings: { enabled: { purgeDeleted: false } } });
  const thread = `${board}/thread/${await seedPost(host, board, { text: 'A' })}`;
  const until = watchOutbox(api);
  async function postAndDelete(text: string) {
    const postId = await seedPost(host, thread, { text });
    await until(await api.call('outbox.delete', { ...on(board), postId }), 'accepted');
  }
  const due = async () => (await api.call('manager.preview', { board, settings: {} }))[0]!.actions;

  await postAndDelete('one');
  const page = await open(host, `my-boards/${board}/lifecycle`);
  const dialog = page.getByRole('dialog');
  await page.getByRole('switch', { name: 'Purge deleted posts', exact: true }).check();
  await button(page, 'Save').click();
  await expect(dialog).toContainText('This purges 1 reply now.');
  await postAndDelete('two');
  await button(dialog, 'Save and purge').click();
  await expect(dialog).toContainText('The list has grown meanwhile.');
  await expect(dialog).toContainText('This purges 2 replies now.');
  expect(await due()).toHaveLength(2);

  await button(dialog, 'Save and purge').click();
  await expect.poll(due).toEqual([]);
});
