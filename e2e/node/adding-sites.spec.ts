import { writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { TestImageboard } from '../support/imageboard';
import { test } from '../support/node';

test('a site is added by a link, subscribed to, and restored from a backup', async ({ newNode }, testInfo) => {
  const server = await new TestImageboard('vichan').listen();
  server.set(10, [{ no: 10, sub: 'Kettles' }]);
  const site = new URL(server.url).host;
  const [node, fresh] = await Promise.all([newNode().serve(), newNode().serve()]);
  const added = { site, kind: 'vichan', url: server.url, mediaUrl: server.url, pace: 0.2 };

  expect(await node.run(['site', 'add', `https://${site}/g/`])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^fiveleaf: .* does not speak HTTPS on that port\. .*\n$/),
  });
  expect(await node.run(['site', 'add', '4chan.org', '--pace', '0.5'])).toMatchObject({ code: 2 });
  expect(await node.run(['site', 'add', site, '--pace', 'fast'])).toMatchObject({ code: 2 });
  expect(await node.json('site', 'list')).toEqual({ sites: [] });

  const board = `${site}/g`;
  expect(await node.json('site', 'add', ` ${board}/res/10.html#10 `, '--pace', '0.2')).toEqual({ ...added, board });
  expect(await node.json('site', 'add', server.url, '--kind', 'vichan')).toEqual(added);
  expect(await node.json('subscription', 'add', `${server.url}/g/`)).toEqual({ board, subscribed: true });

  const [file, secret] = [testInfo.outputPath('backup'), testInfo.outputPath('secret')];
  writeFileSync(secret, 'a long enough passphrase');
  await node.json('backup', 'create', file, '--passphrase-file', secret);
  const restored = await fresh.run(['backup', 'restore', file, '--passphrase-file', secret]);
  expect(restored.stdout).toContain('1 site and 1 subscription');
  expect(await fresh.json('site', 'list')).toEqual({ sites: [added] });
  expect(await fresh.json('subscription', 'list')).toEqual({ subscriptions: [{ board }] });
  expect(server.requests.map(({ path }) => path)).toEqual(['/g/res/10.json']);
  expect((await fresh.json('catalog', board)).threads).toMatchObject([{ subject: 'Kettles' }]);

  await fresh.json('subscription', 'remove', board);
  expect(await fresh.json('subscription', 'list')).toEqual({ subscriptions: [] });
  server.close();
});
