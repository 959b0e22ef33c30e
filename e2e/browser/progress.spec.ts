import path from 'node:path';
import { TestImageboard } from '../support/imageboard';
import { noise } from '../support/slow-peers';
import { SlowLink } from '../support/slow-link';
import { expect, expectPicture, goTo, post, test } from '../support/ui';

const AMOUNT = /\d+ KB of \d+ KB/;
const FAST = 10_000_000;

test('a thumbnail shows how far its slow file has got, until it is there', async ({ newNode, open }) => {
  const host = await newNode().serve();
  const board = await host.createBoard();
  const picture = path.join(host.home, 'noise.png');
  await noise(500).toFile(picture);
  const { thread } = await host.json('post', board, 'Slow', '--file', picture);
  const link = new SlowLink(20_000);
  const page = await open(await newNode().serve('--peer', await link.toPeer(await host.address())), thread);
  const thumbnail = post(page, 1).locator('.thumbnail');
  await expect(thumbnail).toContainText(AMOUNT);
  await expect(thumbnail.getByRole('progressbar')).toBeVisible();
  link.bytesPerSecond = FAST;
  await expectPicture(thumbnail.locator('img'), 500);
  await expect(page.getByRole('progressbar')).toHaveCount(0);
  link.close();
});

test('the file line shows how far a slow full file has got', async ({ newNode, open }) => {
  const server = await new TestImageboard('4chan').listen();
  const picture = await noise(500).toBuffer();
  server.set(10, [{ no: 10, com: 'Slow', files: 1 }]);
  server.intercept = (asked, response) => server.manner.file.test(asked) && Boolean(response.end(picture));
  const link = await new SlowLink(20_000).to(Number(new URL(server.url).port));
  const url = `http://127.0.0.1:${link.port}`;
  const node = await newNode().serve();
  await (await node.api()).call('sites.add', { url, kind: '4chan' });
  const page = await open(node);
  await goTo(page, `${url}/g/thread/10`);
  await post(page, 10).locator('.thumbnail img').click();
  await expect(post(page, 10).locator('.file-line')).toContainText(AMOUNT);
  link.bytesPerSecond = FAST;
  await expectPicture(post(page, 10).locator('.file-expanded img'), 500);
  await expect(page.getByRole('progressbar')).toHaveCount(0);
  link.close();
  server.close();
});
