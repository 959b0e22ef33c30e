import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { TestImageboard } from '../support/imageboard';
import { SCRIPTED_SVG, smallPdf } from '../support/media/documents';
import { LACKS_FILE_TOOLS, makeFile, NO_FILE_TOOLS } from '../support/media/tools';
import { button, expect, expectPicture, link, post, test } from '../support/ui';
import { writeTree } from '../support/unit/chan-json';

test.skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS);

const plasma = (name: string) => makeFile('convert', ['-size', '200x100', 'plasma:', name]);

test('files that are not shown are saved, and download with the site gone', async ({ newNode, open }, testInfo) => {
  const pdf = smallPdf('On tea');
  const server = await new TestImageboard('4chan').listen();
  server.set(10, [
    { no: 10, com: 'A paper', attached: { name: 'On tea.pdf', posted: pdf } },
    { no: 11, com: 'A drawing', attached: { name: 'leaf.svg', posted: SCRIPTED_SVG } },
    { no: 12, com: 'A lost one', attached: { name: 'lost.zip', posted: pdf, sent: '<html>Gone</html>' } },
  ]);
  server.intercept = (path, response) => path.endsWith('s.jpg') && Boolean(response.writeHead(404).end());
  const node = await newNode().serve();
  await node.json('site', 'add', server.url, '--kind', '4chan');
  const thread = `${new URL(server.url).host}/g/thread/10`;
  const page = await open(node, thread);

  await expect(link(post(page, 11), 'Save a copy of leaf.svg')).toBeVisible();
  await expect(post(page, 11)).not.toContainText('saved');
  expect(server.asked(/\.pdf$/)).toEqual([]);
  await button(page, 'Save thread').click();
  for (const number of [10, 11]) await expect(post(page, number)).toContainText(', saved) Save a copy');
  await expect(page.getByText('1 file missing')).toBeVisible();
  server.close();
  await page.reload();
  await expect(page.getByText('1 file missing')).toBeVisible();

  for (const [name, bytes] of Object.entries({ 'On tea.pdf': pdf, 'leaf.svg': SCRIPTED_SVG })) {
    const copy = link(page, `Save a copy of ${name}`);
    const [download] = await Promise.all([page.waitForEvent('download'), copy.click()]);
    expect([download.suggestedFilename(), readFileSync(await download.path())]).toEqual([name, bytes]);
    const address = new URL((await copy.getAttribute('href'))!, page.url()).href;
    await expect((await page.context().newPage()).goto(address)).rejects.toThrow('Download is starting');
  }

  await link(page, 'Saved').first().click();
  await button(page, 'Files, note, export and delete').click();
  await expect(page.getByRole('dialog')).toContainText('2 files (2 for download only)');
  await expect(page.getByRole('list', { name: 'Missing files' })).toContainText(/lost\.zip: .*error page/);

  const out = await node.json('archive', 'export', thread, '--out', testInfo.outputPath('out'));
  await page.goto(pathToFileURL(`${out.path}/index.html`).href);
  const [download] = await Promise.all([page.waitForEvent('download'), link(page, 'leaf.svg').click()]);
  expect(download.suggestedFilename()).toBe('leaf.svg.bin');
});

test('an imported picture that differs from its post is marked, until the original is fetched', async ({
  newNode,
  open,
}, testInfo) => {
  const posted = await plasma('a.jpg');
  const posts = [10, 11].map((no) => ({ no, com: 'Leaves', attached: { name: 'leaf.jpg', posted } }));
  const server = await new TestImageboard('4chan').listen();
  server.set(10, posts);
  const json = server.threadJson(posts);
  writeTree(testInfo.outputPath('in'), {
    '10.json': { posts: json },
    [`images/${String(json[0]!.tim)}.jpg`]: await makeFile('convert', ['a', '-quality', '50', 'b.jpg'], { a: posted }),
    [`images/${String(json[1]!.tim)}.jpg`]: posted,
  });
  const node = await newNode().serve();
  await node.json('site', 'add', server.url, '--kind', '4chan');
  const board = `${new URL(server.url).host}/g`;
  expect(await node.json('archive', 'import', testInfo.outputPath('in'), '--board', board)).toMatchObject({
    differingFiles: 1,
  });
  const page = await open(node, `${board}/thread/10`);
  await expectPicture(post(page, 10).locator('img'), 200);
  await expect(post(page, 10).locator('.file-unproven')).toHaveText('Unverified: differs from its post');
  await expect(post(page, 11).locator('.file-unproven')).toHaveText('Unverified');
  await button(page, 'Fetch the original').click();
  await expect(post(page, 10).locator('.file-unproven')).toBeHidden();
  server.close();
});
