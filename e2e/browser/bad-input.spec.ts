import { fileURLToPath } from 'node:url';
import { LIMITS } from '../../src/shared/model/limits';
import {
  button,
  composer,
  expect,
  expectPicture,
  field,
  goTo,
  link,
  pickFile,
  post,
  seedPost,
  seedThread,
  test,
  write,
} from '../support/ui';

const ICON = fileURLToPath(new URL('../../resources/icon.png', import.meta.url));

test('mistyped addresses and settings are explained where they were typed', async ({ newNode, open }) => {
  const page = await open(await newNode().serve(), 'non-sense');
  await expect(page.getByRole('main')).toContainText('“non-sense” is not a board address');

  await goTo(page, '12D3KooWtooShort');
  await expect(page.getByRole('alert')).toContainText('it has 16 characters instead of 52');
  await expect(field(page, 'Address')).toHaveValue('12D3KooWtooShort');

  await link(page, 'New board').click();
  await button(page, 'Create board').click();
  await expect(page.getByRole('alert')).toHaveText('A board needs a title.');

  await link(page, 'Network').click();
  await expect(field(page, 'Node address')).toHaveValue(/^\/ip4\/127\.0\.0\.1\/.*\/p2p\/12D3KooW/);
  await field(page, 'Another node’s address').fill('next door');
  await button(page, 'Add peer').click();
  await expect(field(page, 'Another node’s address')).toHaveAccessibleDescription(/address/);
  await expect(page.getByText('No peers yet.')).toBeVisible();

  await link(page, 'Settings').click();
  await field(page, 'Link gateway').fill('files.example');
  await button(page, 'Save').click();
  await expect(page.getByRole('log')).toContainText('Link gateway saved.');
  await page.reload();
  await expect(field(page, 'Link gateway')).toHaveValue('files.example');
});

test(
  'an offline board says so, keeps what was read, and takes the post when it is back',
  { tag: '@long' },
  async ({ newNode, open }) => {
    const [host, guest] = await Promise.all([newNode().serve(), newNode().serve()]);
    const [board, unread] = [await host.createBoard('Here'), await host.createBoard('Never read')];
    const thread = await seedThread(host, board, { text: 'Read me while you can' });
    // A spoiler's file is not fetched until it is revealed, and by then the host will have stopped.
    await host.json('post', thread, 'Covered', '--spoiler', '--file', ICON);
    const page = await open(guest);
    await goTo(page, `fiveleaf://${thread}?peer=${await host.address()}`);
    await expect(post(page, 2)).toBeVisible();

    await host.stop();
    await button(page, 'Reveal spoiler').click();
    const stranger = await open(guest, unread);
    await expect(link(stranger, 'add a peer')).toBeVisible();
    await write(page, 'Anyone there?');
    await button(page, 'Post reply').click();

    await expect(stranger.getByRole('heading', { name: 'This board is offline' })).toBeVisible();
    await expect(page.getByText('This board is offline.')).toBeVisible();
    await expect(post(page, 1)).toContainText('Read me while you can');
    await expect(composer(page)).toContainText('Your reply was not sent.');
    await expect(field(page, 'Text')).toHaveValue('Anyone there?');
    await expect(button(post(page, 2), 'Try again')).toBeVisible();

    await host.serve();
    await expect(page.getByText('This board is offline.')).toBeHidden({ timeout: 60_000 });
    await button(page, 'Send again').click();
    await expect(post(page, 3)).toContainText('Anyone there?');
    await expectPicture(post(page, 2).locator('img'), 500);
  },
);

test(
  'what is too large is refused before it is sent, and hostile text stays text',
  { tag: '@long' },
  async ({ newNode, open }) => {
    const node = await newNode().serve();
    const board = await node.createBoard('<b>Bold</b> claims');
    const markup = '<img src=x onerror="document.title=1"><script>document.title=1</script>&lt;';
    const thread = await seedThread(node, board, { subject: '<h1>Big</h1>', name: '\u2069\u202Eevil', text: markup });
    await seedPost(node, thread, { name: 'W'.repeat(100), text: `${'W'.repeat(5000)}${'\nx'.repeat(2000)}` });
    const page = await open(node, thread);

    await test.step('markup is shown as typed', async () => {
      await expect(post(page, 1).locator('blockquote')).toHaveText(markup);
      await expect(post(page, 1).locator('img, script, h1')).toHaveCount(0);
      await expect(page.getByRole('heading', { level: 1 })).toHaveText('<b>Bold</b> claims');
    });

    await test.step('a name cannot turn the header round, nor a wall of text take over the page', async () => {
      const time = await post(page, 1).locator('time').boundingBox();
      const number = await button(page, 'No.1').boundingBox();
      expect(number!.x).toBeGreaterThan(time!.x);
      const wall = await post(page, 2).boundingBox();
      expect(wall!.x + wall!.width).toBeLessThanOrEqual(page.viewportSize()!.width);
      expect(wall!.height).toBeLessThan(1000);
      await button(page, 'Show the whole post').click();
      await expect.poll(async () => (await post(page, 2).boundingBox())!.height).toBeGreaterThan(10_000);
    });

    await test.step('an oversized post keeps its text', async () => {
      const text = 'long '.repeat(LIMITS.publicationBytes / 5);
      await write(page, text);
      await expect(composer(page)).toContainText('bytes too many');
      await button(page, 'Post reply').click();
      await expect(composer(page).getByRole('alert')).toContainText('The post is too large');
      await expect(field(page, 'Text')).toHaveValue(text);
    });

    await test.step('an oversized file is never uploaded, and a false picture is refused', async () => {
      const uploads: string[] = [];
      page.on('request', (request) => request.method() === 'POST' && uploads.push(request.url()));
      await pickFile(page, {
        name: 'huge.mp4',
        mimeType: 'video/mp4',
        buffer: Buffer.alloc(LIMITS.fileBytes + 2 ** 20),
      });
      await expect(composer(page).getByRole('alert')).toContainText('17 MB, over the limit of 16 MB');
      await pickFile(page, { name: 'false.png', mimeType: 'image/png', buffer: Buffer.from('only words') });
      await expect(composer(page).getByRole('alert')).toContainText(/picture|JPEG/);
      expect(uploads).toEqual([expect.stringContaining('false.png')]);
    });

    await test.step('a thread that does not exist is not waited for', async () => {
      await goTo(page, `${board}/thread/QmbWqxBEKC3P8tqsKc98xmWNzrzDtRLMiMPL8wBuTGsMnR`);
      await expect(page.getByRole('heading', { name: 'There is no such thread' })).toBeVisible();
    });
  },
);
