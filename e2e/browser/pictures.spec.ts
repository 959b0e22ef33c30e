import { MadeUpFolder, ordinaryPost } from '../support/made-up-threads';
import { button, expect, expectPicture, field, link, post, test } from '../support/ui';

const nth = (number: number, fields = {}) => ({ ...ordinaryPost(number, 1), text: `Cup ${number}`, ...fields });

test('the gallery, hovering, expanding, work mode, hosts and embeds', async ({ newNode, open, context }) => {
  const node = newNode();
  const folder = new MadeUpFolder(node.home);
  const ref = folder.addThread([
    await folder.withPicture(nth(1), 1_600, 1_200),
    await folder.withPicture(nth(2), 700, 500, true),
    await folder.withPicture(nth(3), 600, 400),
    nth(4, { files: [{ url: 'https://cdn.stranger.test/a.png', name: 'a.png', kind: 'image', spoiler: false }] }),
    nth(5, { text: 'https://youtu.be/abcdefghijk' }),
  ]);
  folder.close();
  const requests: string[] = [];
  context.on('request', (request) => requests.push(request.url()));
  const outside = () => requests.filter((url) => !url.startsWith('http://127.0.0.1'));
  await context.route(/^https:/, (route) => route.fulfill({ contentType: 'text/html', body: 'Stand-in' }));
  const page = await open(await node.serve(), `${ref.board}/thread/${ref.thread}`);

  await test.step('hovering shows the full picture', async () => {
    await button(page, 'Picture cup-1.png').hover();
    await expectPicture(page.locator('.hover-picture img'), 1_600);
    await button(page, 'Reveal spoiler').hover();
    await expect(page.locator('.hover-picture')).toHaveCount(0);
  });

  await test.step('expanding all leaves a spoiler covered', async () => {
    await page.keyboard.press('e');
    await expectPicture(post(page, 1).locator('img'), 1_600);
    await expectPicture(post(page, 3).locator('img'), 600);
    await expect(post(page, 2).locator('img')).toHaveCount(0);
    await page.keyboard.press('e');
    await expectPicture(post(page, 1).locator('img'), 500);
  });

  await test.step('the gallery zooms, saves and keeps spoilers covered', async () => {
    await page.keyboard.press('g');
    const gallery = page.getByRole('dialog', { name: 'Gallery' });
    const shown = gallery.getByRole('img', { name: 'cup-1.png' });
    await expectPicture(shown, 1_600);
    const fitted = (await shown.boundingBox())!.width;
    await page.keyboard.press('+');
    await expect.poll(async () => (await shown.boundingBox())!.width / fitted).toBeCloseTo(1.5);
    const saving = page.waitForEvent('download');
    await page.keyboard.press('s');
    expect((await saving).suggestedFilename()).toBe('cup-1.png');
    await page.keyboard.press('ArrowRight');
    await expect(gallery.getByRole('status')).toHaveText('2 of 4Spoiler');
    await expect(gallery.locator('.gallery-stage img')).toHaveCount(0);
    await page.keyboard.press('Space');
    await expectPicture(gallery.getByRole('img', { name: 'cup-2.png' }), 700);
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('p');
    await expect(post(page, 3)).toBeFocused();
  });

  await test.step('a stranger’s host is asked about first', async () => {
    await expect(button(page, 'Load from cdn.stranger.test')).toBeVisible();
    await button(page, 'Always load from cdn.stranger.test').click();
    await expect(post(page, 4)).toContainText('in local mode Fiveleaf contacts no web sites');
    expect((await node.json('settings', 'mediaHosts')).mediaHosts).toContain('cdn.stranger.test');
  });

  await test.step('work mode requests no media, also after a reload, until one file is asked for', async () => {
    await page.keyboard.press('m');
    await expect(page.getByRole('main').locator('img')).toHaveCount(0);
    await expect.poll(async () => (await node.json('settings', 'workMode')).workMode).toBe(true);
    requests.length = 0;
    await page.reload();
    await button(post(page, 3), 'Show this file').click();
    await expectPicture(post(page, 3).locator('img'), 500);
    expect(requests.filter((url) => url.includes('/media/'))).toHaveLength(1);
  });

  await test.step('players and image searches wait for a click', async () => {
    await button(page, 'Play here').click();
    await expect(page.getByRole('log')).toContainText('In local mode');
    expect(outside()).toEqual([]);
    // The page is told that the network is public, and Playwright answers its requests to other hosts.
    await page.routeWebSocket(/socket/, (socket) =>
      socket
        .connectToServer()
        .onMessage((text) => socket.send(String(text).replace('"network":"local"', '"network":"public"'))),
    );
    await page.reload();
    await expect(page.getByText('Public network')).toBeVisible();
    expect(outside()).toEqual([]);
    await button(page, 'Play here').click();
    await expect.poll(outside).toEqual(['https://www.youtube-nocookie.com/embed/abcdefghijk']);
    await button(post(page, 3), 'Post menu').click();
    await page.getByRole('menuitem', { name: 'Search image on SauceNAO' }).click();
    await expect.poll(outside).toContain('https://saucenao.com/search.php?url=https%3A%2F%2Fpictures.test%2Fcup-3.png');
  });
});

test(
  'filters hide and highlight, and a bad expression is refused or switched off',
  { tag: '@long' },
  async ({ newNode, open }) => {
    const node = newNode();
    const folder = new MadeUpFolder(node.home);
    const ref = folder.addThread(
      [
        nth(1, { subject: 'Cups' }),
        await folder.withPicture(nth(2), 300, 200),
        await folder.withPicture(nth(3), 300, 200),
        nth(4, { text: 'Coffee is better', name: 'Bean' }),
        nth(5, { text: '>>4\nNo' }),
        nth(6, { text: '>>5\nAgreed' }),
        nth(7, { text: `Coffeepot ${'xy'.repeat(40)}!`, trip: '!Leaf' }),
      ],
      true,
    );
    folder.addThread([nth(8, { subject: 'Saucers' })], true);
    folder.close();
    const page = await open(await node.serve(), `${ref.board}/thread/${ref.thread}`);
    const editor = await open(node, 'filters');
    const stubs = page.locator('.post-stub');
    const choose = async (number: number, name: string) => {
      await button(post(page, number), 'Post menu').click();
      await page.getByRole('menuitem', { name }).click();
    };
    const add = async (kind: string, value: string, action = 'Hide') => {
      await editor.getByLabel('Match by').selectOption(kind);
      await field(editor, 'What to look for').fill(value);
      await editor.getByLabel('Action').selectOption(action);
      await button(editor, 'Add filter').click();
    };

    await test.step('one click hides the same picture under any link, and another undoes it', async () => {
      await choose(2, 'Filter this image');
      await expect(stubs).toHaveText([/No\.2 is hidden/, /No\.3 is hidden/]);
      await button(page, 'Undo').click();
      await expect(stubs).toHaveCount(0);
    });

    await test.step('a post takes its replies, and theirs, with it', async () => {
      await choose(4, 'Hide with its replies');
      await expect(stubs).toHaveText([
        /No\.4 is hidden by you/,
        /No\.5 is hidden as a reply/,
        /No\.6 is hidden as a reply/,
      ]);
      await button(post(page, 5), 'Show it').click();
      await expect(post(page, 5).locator('blockquote')).toContainText('No');
      await button(editor, 'Delete').click();
      await expect(stubs).toHaveCount(0);
    });

    await test.step('a word is a whole word, and a tripcode can be highlighted', async () => {
      await add('By word', 'COFFEE');
      await expect(stubs).toHaveText([/No\.4/]);
      await add('By tripcode', 'Leaf', 'Highlight');
      await expect(post(page, 7)).toHaveClass(/post-highlighted/);
    });

    await test.step('expressions', async () => {
      await add('By regular expression', '(unclosed');
      await expect(editor.getByRole('alert')).toHaveText('This is not a regular expression: unterminated group.');
      await add('By regular expression', '(a+)+$');
      await expect(editor.getByRole('alert')).toContainText('would take too long');
      await add('By regular expression', '(xy|xy)+$');
      await expect(editor.getByRole('list', { name: 'Filters' })).toContainText(
        'took too long on a post, and was switched off',
      );
      await expect(page.getByRole('log')).toContainText('was switched off');
      await add('By regular expression', '^cup [23]$');
      await expect(stubs).toHaveCount(3);
    });

    await test.step('a hidden thread leaves the catalog until it is asked for', async () => {
      await choose(1, 'Hide thread');
      await link(page, 'Catalog').click();
      const subjects = page.getByRole('list', { name: 'Threads' }).locator('strong');
      await expect(subjects).toHaveText(['Saucers']);
      await page.getByRole('switch', { name: 'Show 1 hidden' }).check();
      await expect(subjects).toHaveText(['Cups', 'Saucers']);
    });
  },
);
