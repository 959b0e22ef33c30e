import { existsSync } from 'node:fs';
import { TestImageboard, type ServedPost } from '../support/imageboard';
import type { FiveleafNode } from '../support/node';
import { button, expect, expectPicture, goTo, link, post, test } from '../support/ui';

const deadLink = (text: string) => `<span class="deadlink">${text.replaceAll('>', '&gt;')}</span>`;
const OPENER: ServedPost = { no: 10, sub: 'Kettle thread', com: 'Which one whistles?', files: 1 };
const DELETED: ServedPost = { no: 11, com: 'The copper one', files: 1, fuuka: { deleted: '1' } };
const ANSWER: ServedPost = { no: 12, com: `${deadLink('>>11')}<br>Thanks` };

/** Adds a site of 4chan's kind, and an archive of it. */
async function addSites(node: FiveleafNode) {
  const [site, archive] = await Promise.all([
    new TestImageboard('4chan').listen(),
    new TestImageboard('foolfuuka').listen(),
  ]);
  await node.json('site', 'add', site.url, '--kind', '4chan', '--pace', '0.1');
  const added = await node.json('site', 'add', archive.url, '--pace', '0.1', '--archive-of', site.url);
  expect(added).toMatchObject({ kind: 'foolfuuka', archiveOf: new URL(site.url).host });
  return { site, archive, host: added.site as string };
}

test('an archive is searched, page by page, and a hit opens in its thread', async ({ newNode, open }) => {
  const node = await newNode().serve();
  const { site, archive, host } = await addSites(node);
  const replies = Array.from({ length: 30 }, (_, index) => ({ no: 20 + index, com: `Copper kettle, cup ${index}` }));
  archive.set(10, [OPENER, DELETED, ...replies]);
  const page = await open(node);
  await goTo(page, `${archive.url}/g/`);
  await link(page, 'Search').click();
  await page.getByRole('searchbox').fill('copper');
  await button(page, 'Search').click();
  await expect(page.getByText('31 matches')).toBeVisible();
  await expect(page.getByRole('article')).toHaveCount(25);
  await link(page, 'Older').click();
  await expect(post(page, 11)).toContainText(/Deleted from its board.*pot & cup.png.*The copper one/);
  await link(post(page, 11), 'Open in its thread').click();
  await expect(post(page, 11)).toHaveAttribute('aria-current', 'true');
  await page.goBack();
  await expect(page.getByRole('article')).toHaveCount(6);
  expect(archive.asked(/search/)).toHaveLength(2);

  const found = await node.json('site', 'search', `${host}/g`, 'copper', '--page', '2');
  expect(found).toMatchObject({
    total: 31,
    hasMore: false,
    hits: { 5: { number: 11, thread: `${host}/g/thread/10` } },
  });
  expect((await node.json('site', 'search', archive.url, 'kettle', '--in', 'subject')).hits).toHaveLength(1);
  expect((await node.run(['site', 'search', site.url, 'tea'])).stderr).toContain('is not an archive');

  archive.intercept = (path, response) => path.includes('search') && (response.end('{"error":"Search is off."}'), true);
  await goTo(page, `${archive.url}/_/search/text/tea/`);
  await expect(page.getByText(`${host} says: “Search is off.”`)).toBeVisible();
  for (const server of [site, archive]) server.close();
});

test('a dead quote and a missing thread are offered from the archive, which is asked only then', async ({
  newNode,
  open,
}) => {
  const node = await newNode().serve();
  const { site, archive, host } = await addSites(node);
  site.set(10, [OPENER, ANSWER]);
  archive.set(10, [OPENER, DELETED, ANSWER]);
  archive.set(5, [
    { no: 5, archived: 1 },
    { no: 6, com: 'Long ago' },
  ]);
  const page = await open(node);
  await goTo(page, `${site.url}/g/thread/10`);
  await button(post(page, 12), '>>11').click();
  await expect(button(page, `Look on ${host}`)).toBeVisible();
  expect(archive.asked(/num=/)).toEqual([]);
  await button(page, `Look on ${host}`).click();
  const quoted = page.getByRole('article', { name: 'Quoted post 11' });
  await expect(quoted).toContainText(new RegExp(`Copy from ${host}.*The copper one`));
  await expectPicture(quoted.locator('img'), 120);

  // A dead link to another board names a reply as if it were a thread.
  await goTo(page, `${site.url}/g/thread/6#p6`);
  await expect(link(page, `Open the copy on ${host}`)).toBeVisible();
  expect(archive.asked(/num=[56]/)).toEqual([]);
  await link(page, `Open the copy on ${host}`).click();
  await expect(post(page, 6)).toHaveAttribute('aria-current', 'true');
  await expect(page.getByText(`Archive of ${new URL(site.url).host}`)).toBeVisible();
  const { code, stderr } = await node.run(['thread', `${site.url}/g/thread/7`]);
  expect([code, stderr]).toEqual([1, expect.stringContaining(`may have a copy: ${host}/g/thread/7`)]);
  for (const server of [site, archive]) server.close();
});

test('a saved thread is completed from the archive', { tag: '@long' }, async ({ newNode, open }) => {
  const node = await newNode().serve();
  const { site, archive, host } = await addSites(node);
  const address = `${site.url}/g/thread/10`;
  site.set(10, [OPENER, ANSWER]);
  site.intercept = (path, response) => !path.endsWith('.json') && (response.writeHead(404).end(), true);
  await node.run(['save', address]);
  site.set(10, []);
  // A thread is not asked for again within ten seconds.
  await expect.poll(async () => (await node.json('thread', address)).state).toBe('gone');
  archive.set(10, [OPENER, DELETED, ANSWER]);
  const page = await open(node);
  await goTo(page, address);
  await button(page, `Complete from ${host}`).click();
  await expect(page.getByText(`Added 1 post and 2 files from ${host}.`)).toBeVisible();
  await expect(post(page, 11)).toContainText(`Copy from ${host}`);
  for (const number of [10, 11]) await expect(post(page, number).locator('img')).toBeVisible();
  await expect(link(post(page, 12), '>>11')).toBeVisible();
  // The line above the first new post starts beside the first post's picture, as that post does.
  const leftOf = async (selector: string) => (await page.locator(selector).boundingBox())?.x;
  expect(await leftOf('.unread-line')).toBe(await leftOf('.unread-line + article'));
  expect(await leftOf('.unread-line')).toBeGreaterThan((await post(page, 10).locator('img').boundingBox())!.x);

  archive.set(10, [OPENER, DELETED, ANSWER, { no: 13, com: 'Last word' }]);
  expect(await node.json('site', 'complete', address)).toMatchObject({ archive: host, posts: [13], missing: 0 });
  for (const server of [site, archive]) server.close();
  const { state, posts } = await node.json('thread', address, '--offline');
  expect(posts.map(({ archiveCopy }: { archiveCopy?: string }) => archiveCopy)).toEqual([
    undefined,
    host,
    undefined,
    host,
  ]);
  expect([state, existsSync(posts[1].files[0].path)]).toEqual(['gone', true]);
});
