import { existsSync } from 'node:fs';
import { TestImageboard, type ServedPost } from '../support/imageboard';
import { SITE_KINDS } from '../../src/shared/model/site';
import { button, expect, expectPicture, field, goTo, link, post, test } from '../support/ui';

for (const kind of SITE_KINDS) {
  test(
    `a thread on a ${kind} site is read, watched and saved, at the real pace`,
    { tag: kind === '4chan' ? [] : ['@long'] },
    async ({ newNode, open }) => {
      const server = await new TestImageboard(kind).listen();
      const posts: ServedPost[] = [
        { no: 10, sub: 'Kettle thread', com: '[math]a^2[/ma<wbr>th] https://example.test/lo<wbr>ng', files: 2 },
        { no: 11, com: `${server.manner.quote(10, 10)}<br><pre class="prettyprint">let boiling = true;</pre>` },
        { no: 12, files: 'deleted' },
      ];
      server.set(10, posts);
      const node = await newNode().serve();
      const page = await open(node);
      const host = new URL(server.url).host;
      const address = server.url + server.manner.page(10, 11);
      const pictures = server.manner.has.severalFiles ? 2 : 1;

      await test.step('it is not contacted until it is added', async () => {
        await goTo(page, address);
        await expect(page.getByRole('heading', { name: `${host} has not been added` })).toBeVisible();
        await expect(field(page, 'Link to the site, a board or a thread')).toHaveValue(`${server.url}/g/thread/10`);
        expect(server.requests).toEqual([]);
        await button(page, 'Add site').click();
      });

      await test.step('it reads like any other', async () => {
        await expect(post(page, 11)).toHaveAttribute('aria-current', 'true');
        await expect(post(page, 10).locator('.katex')).toHaveCount(1);
        await expect(link(page, 'https://example.test/long')).toBeVisible();
        await expect(post(page, 11).locator('.code-block')).toContainText('let boiling');
        await expect(post(page, 12)).toContainText(/Anonymous.*File deleted/);
        await expect(post(page, 10).locator('img')).toHaveCount(pictures);
        await expectPicture(post(page, 10).locator('img').last(), 120);
        await expect(link(page, host)).toHaveAttribute('href', address.split('#')[0]!);
        if (kind === 'foolfuuka') await expect(page.getByText('Archive of 4chan.org')).toBeVisible();
        else await expect(link(page, `Reply on ${host}, in your browser`)).toHaveAttribute('target', '_blank');
        await page.keyboard.press('g');
        await expectPicture(page.locator('.gallery-stage img'), 640);
        await page.keyboard.press('Escape');
      });

      await test.step('it is watched and saved', async () => {
        await button(page, 'Watch').click();
        await button(page, 'Save thread').click();
        await link(page, 'Catalog').click();
        await expect(page.getByRole('list', { name: 'Threads' })).toContainText('Kettle thread');
        await link(page, 'Saved').click();
        server.set(10, [...posts, { no: 13, com: 'It whistles' }]);
        await expect(page.getByRole('img', { name: '1 unread post' })).toHaveText(['1', '+1'], { timeout: 60_000 });
        await expect(page.getByRole('list', { name: 'Saved threads' })).toContainText(`4 posts · ${pictures} file`);
      });

      await test.step('with the site gone, commands still have all of it', async () => {
        server.close();
        const { saved, posts: read } = await node.json('thread', '/g/thread/10', '--offline');
        expect([saved, read.length, read[0].files.map(({ path }: { path: string }) => existsSync(path))]).toEqual([
          true,
          4,
          Array(pictures).fill(true),
        ]);
        expect((await node.json('archive', 'search', 'whistles')).hits).toMatchObject([
          { number: 13, thread: `${host}/g/thread/10` },
        ]);
        expect((await node.json('site', 'list')).sites).toMatchObject([{ site: host, kind }]);
        expect(node.peerPid()).toBeUndefined();
      });
    },
  );
}

test('a link to a page of a board’s index opens in the app, and another page outside it', async ({ newNode, open }) => {
  const server = await new TestImageboard('vichan').listen();
  const [inside, outside] = [
    ['/g/', '/g/index.html', '/g/2.html', '/g/2', '/g/#bottom', '/g/wakaba.html'],
    ['/rules', '/index.html', '/g/rules.html', '/news/2024'],
  ];
  const links = [...inside, ...outside].map((path) => `${server.url}${path}`);
  server.set(10, [{ no: 10, com: ['<a href="/g/index.html">&gt;&gt;&gt;/g/</a>', ...links].join('<br>') }]);
  const node = await newNode().serve();
  await node.json('site', 'add', server.url, '--kind', 'vichan');
  const page = await open(node);
  await goTo(page, `${server.url}/g/res/10.html`);
  await expect(post(page, 10).locator('.markup a[target]')).toHaveText(links.slice(inside.length));
  await link(page, '>>>/g/').click();
  await expect(field(page, 'Address')).toHaveValue(`${new URL(server.url).host}/g`);
  server.close();
});
