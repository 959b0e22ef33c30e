import { hash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { formatIpfsLink } from '../../src/shared/links/file-link';
import { smallPdf } from '../support/media/documents';
import { startStockNode } from '../support/stock-node';
import { expect, test } from '../support/today';
import { seedPost, seedThread } from '../support/ui';

test('a 5chan post’s PDF is saved, counted and carried, and a link to a page is left alone', async ({
  today,
  newNode,
}) => {
  const pdf = smallPdf('On tea');
  const node = await newNode().serve();
  const board = await node.createBoard();
  const poster = await startStockNode([await node.address()]);
  const link = formatIpfsLink('gateway.test', await poster.engine.shareFile('post', 'tea.pdf', pdf), 'tea.pdf');
  const thread = await seedThread(node, board, { text: 'Read this', link });
  const refused = today.files.put(pdf, '.pdf');
  await seedPost(node, thread, { text: 'On the web', link: refused });
  await seedPost(node, thread, { text: 'A page', link: today.files.put(pdf, '.html') });

  expect(await node.json('save', thread, '--media', 'full').finally(() => poster.stop())).toMatchObject({
    files: 1,
    notShown: 1,
    missing: 1,
    failures: [{ url: refused, cause: expect.stringContaining('local mode') }],
  });
  expect(await node.run(['save', thread])).toMatchObject({
    stdout: expect.stringContaining('Saved 3 posts and 1 file (1 for download only).'),
    stderr: expect.stringContaining(`${refused}: This file is on`),
  });
  expect(today.files.downloads).toEqual([]);

  const [out, forged] = [path.join(node.home, 'out'), path.join(node.home, 'forged')];
  for (const folder of [out, forged]) await node.json('archive', 'export', thread, '--out', folder);
  const [forgery, manifest] = [smallPdf('On coffee'), path.join(forged, 'manifest.json')];
  writeFileSync(path.join(forged, 'files', 'tea.pdf'), forgery);
  writeFileSync(manifest, readFileSync(manifest, 'utf8').replace(hash('sha256', pdf), hash('sha256', forgery)));
  const other = await newNode().serve();
  expect((await other.run(['archive', 'import', forged])).stderr).toContain('not the one that its post’s link names');
  expect(await other.json('archive', 'import', out)).toMatchObject({ notShownFiles: 1, rejected: [] });
  expect(readFileSync((await other.json('thread', thread, '--offline')).posts[0].files[0].path)).toEqual(pdf);
});
