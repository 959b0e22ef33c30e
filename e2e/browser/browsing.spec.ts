import { button, composer, expect, expectPicture, field, link, post, seedPost, seedThread, test } from '../support/ui';

test('the sample board can be read as an index, a catalog and threads', async ({ newNode, open }) => {
  const page = await open(await newNode().serve());
  const subjects = page.getByRole('list', { name: 'Threads' }).locator('strong');

  await button(page, 'Try a sample board').click();
  await expect(page.getByRole('heading', { name: 'Hobbies & Pastimes' })).toBeVisible();
  await expect(page.getByRole('article')).toHaveCount(32, { timeout: 90_000 });
  await expect(page.getByRole('article').first().getByRole('img', { name: 'Pinned' })).toBeVisible();

  await test.step('the catalog sorts and filters', async () => {
    await link(page, 'Catalog').click();
    await expect(subjects).toHaveCount(8);
    await page.getByLabel('Sort by').selectOption('Reply count');
    await expect(subjects.first()).toHaveText('Welcome to your sample board');
    await expect(subjects.nth(1)).toHaveText('Saw the rings last night');
    await expect(subjects.last()).toHaveText('Does anyone still make mixtapes?');
    await page.getByLabel('Filter threads').fill('zeppelin');
    await expect(page.getByRole('heading', { name: 'No thread matches' })).toBeVisible();
    await page.getByLabel('Filter threads').fill('PEST alive');
    await expect(subjects).toHaveText(['Windowsill general']);
  });

  await test.step('a spoiler is covered until it is clicked, and a quote leads to its post', async () => {
    await subjects.click();
    const spoiled = page.getByRole('article').filter({ hasText: 'Found the pest.' });
    await expect(button(spoiled, 'Reveal spoiler')).toBeVisible();
    await expect(spoiled.locator('img')).toHaveCount(0);
    await expect(spoiled).not.toContainText('the-pest.jpg');
    await button(spoiled, 'Reveal spoiler').click();
    await expectPicture(spoiled.locator('img'), 500);
    await page
      .getByRole('article')
      .last()
      .locator('blockquote')
      .getByRole('link')
      .click({ modifiers: ['Shift'] });
    await expect(spoiled).toHaveAttribute('aria-current', 'true');
  });

  await test.step('back and forward retrace the way', async () => {
    await expect(button(page, 'Forward')).toBeDisabled();
    await button(page, 'Back').click();
    await expect(page.locator('article[aria-current]')).toHaveCount(0);
    await button(page, 'Back').click();
    await expect(field(page, 'Address')).toHaveValue(/\/catalog$/);
    await button(page, 'Forward').click();
    await expect(page).toHaveTitle(/^(\(\d+\) )?Windowsill general – Fiveleaf$/);
  });
});

test(
  'the index has pages, quotes cross threads, and archived threads are listed apart',
  { tag: '@long' },
  async ({ newNode, open }) => {
    const node = await newNode().serve();
    const board = await node.createBoard();
    const oldest = await seedThread(node, board, { subject: 'Oldest', text: 'First line\nSecond line' });
    for (let count = 2; count <= 15; count++) await seedPost(node, board, { text: `Thread ${count}` });
    const busy = await seedThread(node, board, { subject: 'Busy', text: 'See >>1 and >>999' });
    for (let count = 1; count <= 7; count++) await seedPost(node, busy, { text: `Reply ${count}` });
    const page = await open(node, board);

    await expect(page.getByText('2 replies omitted.')).toBeVisible();
    await expect(page.getByRole('article')).toHaveCount(15 + 5);
    await link(page, 'Next').click();
    await expect(page.getByRole('article')).toHaveText([/Oldest/]);

    await test.step('the catalog orders by creation', async () => {
      await seedPost(node, oldest, { text: 'Bump' });
      await link(page, 'Catalog').click();
      const cards = page.getByRole('list', { name: 'Threads' }).getByRole('link');
      await expect(cards.first()).toContainText('Oldest');
      await page.getByLabel('Sort by').selectOption('Creation date');
      await expect(cards.last()).toContainText('Oldest');
      await cards.first().click();
    });

    await test.step('a quote opens another thread, or says that there is no such post', async () => {
      await button(page, '>>999').click();
      await expect(page.getByRole('log')).toContainText('No.999 cannot be found');
      await link(page, '>>1 (You) (other thread)').click();
      await expect(field(page, 'Address')).toHaveValue(oldest);
      await expect(post(page, 1)).toHaveAttribute('aria-current', 'true');
    });

    await test.step('selected text is quoted as greentext', async () => {
      await post(page, 1).locator('blockquote').selectText();
      await button(page, 'No.1').click();
      await expect(field(page, 'Text')).toHaveValue('>>1\n>First line\n>Second line\n');
    });

    await test.step('an archived thread takes no replies, but keeps the draft', async () => {
      const api = await node.api();
      await api.call('outbox.moderate', { site: '5chan', board, postId: oldest.split('/')[2]!, moderation: 'archive' });
      await expect(post(page, 1).getByRole('img', { name: 'Archived' })).toBeVisible();
      await expect(composer(page)).toContainText('This thread is archived');
      await expect(button(page, 'Post reply')).toBeDisabled();
      await expect(field(page, 'Text')).toHaveValue(/Second line/);
      await link(page, 'Archive').click();
      await expect(page.getByRole('table').getByRole('link')).toHaveText(['Oldest']);
      await link(page, 'Catalog').click();
      await expect(page.getByText('15 threads')).toBeVisible();
    });
  },
);
