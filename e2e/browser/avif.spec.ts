import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { formatIpfsLink } from '../../src/shared/links/file-link';
import { TestImageboard } from '../support/imageboard';
import { LACKS_FILE_TOOLS, makeFile, NO_FILE_TOOLS } from '../support/media/tools';
import type { FiveleafNode } from '../support/node';
import { startStockNode } from '../support/stock-node';
import { button, expect, expectPicture, post, seedThread, test } from '../support/ui';

test.skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS);

async function makeAvif(): Promise<Buffer> {
  const png = await makeFile('convert', ['-size', '800x400', 'gradient:red-blue', '-depth', '8', 'a.png']);
  return makeFile('avifenc', ['-s', '10', 'a.png', 'a.avif'], { 'a.png': png });
}

async function expectShownAndSaved(page: Page, node: FiveleafNode, thread: string, number: number, avif: Buffer) {
  const shown = post(page, number);
  await expect(shown).toContainText('800×400');
  await button(shown, 'Picture leaf.avif').click();
  await expectPicture(shown.locator('.file-expanded img'), 800);
  expect(await node.json('save', thread, '--media', 'full')).toEqual({ posts: 1, files: 1, missing: 0, state: 'live' });
  expect(readFileSync((await node.json('thread', thread, '--offline')).posts[0].files[0].path)).toEqual(avif);
}

test('an AVIF on a 5chan post is shown, and saved as it is', async ({ newNode, open }) => {
  const avif = await makeAvif();
  const node = await newNode().serve();
  const board = await node.createBoard();
  const poster = await startStockNode([await node.address()]);
  const link = formatIpfsLink('gateway.test', await poster.engine.shareFile('post', 'leaf.avif', avif), 'leaf.avif');
  const thread = await seedThread(node, board, { text: 'A leaf', link });
  const page = await open(node, thread);
  await expectPicture(post(page, 1).locator('img'), 500).finally(() => poster.stop());
  await expectShownAndSaved(page, node, thread, 1, avif);
});

test('an AVIF on another imageboard is shown, and saved as it is', async ({ newNode, open }) => {
  const avif = await makeAvif();
  const server = await new TestImageboard('4chan').listen();
  server.set(10, [{ no: 10, attached: { name: 'leaf.avif', posted: avif } }]);
  const node = await newNode().serve();
  await node.json('site', 'add', server.url, '--kind', '4chan');
  const thread = `${new URL(server.url).host}/g/thread/10`;
  await node.json('save', thread, '--media', 'full');
  await expectShownAndSaved(await open(node, thread), node, thread, 10, avif).finally(() => server.close());
});
