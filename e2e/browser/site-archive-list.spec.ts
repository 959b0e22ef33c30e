import { TestImageboard, type ServedPost } from '../support/imageboard';
import { button, expect, expectPicture, goTo, link, post, test } from '../support/ui';

test(
  'a site’s archive is listed, and a saved file that the site deletes is marked',
  { tag: '@long' },
  async ({ newNode, open }) => {
    const server = await new TestImageboard('4chan').listen();
    const posts: ServedPost[] = [
      { no: 500, sub: 'Live' },
      { no: 501, files: 1 },
    ];
    server.set(500, posts);
    for (let no = 100; no < 125; no++) server.set(no, [{ no, archived: 1, sub: `Kettle ${no}` }]);
    const node = await newNode().serve();
    await node.json('site', 'add', server.url, '--kind', '4chan', '--pace', '0.1');
    await node.json('save', `${server.url}/g/thread/500`, '--media', 'full');
    server.set(500, [posts[0], { no: 501, files: 'deleted' }]);
    const { threads, unread } = await node.json('catalog', `${server.url}/g/`, '--archive');
    expect([threads, unread.length, unread[0]]).toEqual([[], 25, '124']);

    const page = await open(node);
    await goTo(page, `${server.url}/g/archive`);
    await expect(link(page, 'Kettle 105')).toBeVisible();
    await expect(page.getByText('The site lists 5 older threads.')).toBeVisible();
    await expect(page.getByRole('heading', { name: '/g/ – Green tea' })).toBeVisible();
    expect(server.asked(/thread\/10[0-4]/)).toEqual([]);
    await button(page, 'Show more').click();
    await link(page, 'Kettle 100').click();
    await expect(post(page, 100)).toContainText('Kettle 100');

    await goTo(page, `${server.url}/g/thread/500`);
    await expect(post(page, 501)).toContainText('Deleted from the site', { timeout: 60_000 });
    await expectPicture(post(page, 501).locator('img'), 500);
    const saved = await node.json('thread', `${server.url}/g/thread/500`, '--offline');
    expect(saved.posts[1].files).toMatchObject([{ takenDown: true, path: expect.any(String) }]);
    server.close();
  },
);
