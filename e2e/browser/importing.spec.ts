import { chanFile, chanPost, writeTree } from '../support/unit/chan-json';
import { button, expect, expectPicture, field, link, picture, post, test } from '../support/ui';

test('an archiver’s folder and bare JSON are imported as unsigned', async ({ newNode, open }, testInfo) => {
  const { buffer } = await picture('leaf.png', 200, 100);
  const archive = testInfo.outputPath('archive');
  writeTree(archive, {
    '4chan/g/100/100.json': {
      posts: [
        chanPost(100, 0, 'An old thread', chanFile(1, buffer)),
        chanPost(101, 100, 'A reply', chanFile(2, buffer)),
      ],
    },
    '4chan/g/100/images/1.png': buffer,
    '4chan/g/100/images/2.png': '<html>503</html>',
  });
  const node = await newNode().serve();
  const page = await open(node, 'saved');
  const dialog = page.getByRole('dialog');
  await button(page, 'Import…').click();

  await field(dialog, 'Board, for JSON that names none (optional)').fill('4chan.org/ck');
  const choosing = page.waitForEvent('filechooser');
  await button(dialog, 'Choose a zip or JSON file…').click();
  const json = Buffer.from(JSON.stringify({ posts: [chanPost(7, 0, 'Soup')] }));
  await (await choosing).setFiles({ name: 'soup.json', mimeType: 'application/json', buffer: json });
  await expect(dialog).toContainText('Imported 1 thread with 1 unsigned post.');

  await field(dialog, 'Or a folder').fill(archive);
  await button(dialog, 'Import').click();
  await expect(dialog).toContainText('Imported 1 thread with 2 unsigned posts.');
  await expect(dialog).toContainText('images/2.png is left out');
  await link(dialog, 'Open it').click();
  await expect(post(page, 101)).toContainText('A reply');
  await expectPicture(post(page, 100).locator('img'), 200);
  await expect(page.getByText('Unsigned', { exact: true })).toBeVisible();

  expect(await node.json('thread', '4chan.org/ck/thread/7', '--offline')).toMatchObject({
    unsigned: true,
    posts: [{ text: 'Soup' }],
  });
  expect(await node.json('archive', 'list')).toMatchObject({ threads: [{ unsigned: true }, { unsigned: true }] });
});
