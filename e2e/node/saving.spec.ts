import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { draftOf, hostAndReader, inThread, on, photo, textsOf } from '../support/api';
import { configure } from '../support/manager';
import { expect, test } from '../support/node';
import { mediaOnDisk, seedRichThread } from '../support/saving';
import { seedPost, seedThread } from '../support/ui';

test('a thread is saved at each level, followed, searched, checked and deleted', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const { thread, op, second, code } = await seedRichThread(host, board);
  const stored = () => reader.json('thread', thread, '--offline');
  const check = (...flags: string[]) => reader.run(['archive', 'check', ...flags]);

  expect(await reader.json('save', thread, '--media', 'none')).toMatchObject({ posts: 4, files: 0, missing: 0 });
  expect(await reader.json('save', thread, '--media', 'thumbnails')).toMatchObject({ files: 2, missing: 0 });
  expect(mediaOnDisk(reader)).toEqual([expect.stringContaining('thumbnail'), expect.stringContaining('thumbnail')]);
  expect(await reader.json('save', thread, '--media', 'full')).toMatchObject({ files: 2, missing: 0 });
  expect((await reader.json('archive', 'list')).threads).toMatchObject([{ thread, subject: '>why? a/b: c', posts: 4 }]);
  expect((await reader.json('archive', 'search', 'c++', '--board', board)).hits).toMatchObject([{ id: code, thread }]);

  await test.step('it takes new replies unasked, and keeps a deleted one', async () => {
    await seedPost(host, thread, { text: 'later' });
    await host.json('delete', board, code);
    const api = await reader.api();
    await expect
      .poll(async () => (await api.call('thread.get', inThread(board, op))).posts)
      .toMatchObject([{}, {}, { removal: { kept: true } }, {}, { text: 'later' }]);
    expect(await stored()).toMatchObject({
      saved: true,
      state: 'live',
      posts: [{}, {}, { deleted: true, text: expect.stringContaining('c++') }, {}, {}],
    });
  });

  await test.step('damage is found, and repaired once the file can be had', async () => {
    const [first, other] = (await stored()).posts.map(({ files }: { files: object[] }) => files[0]);
    const whole = readFileSync(first.path);
    await reader.stop();
    writeFileSync(first.path, whole.subarray(0, 100));
    rmSync(other.thumbnail);
    expect(await check('--offline')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('2 faults, 1 repaired'),
    });
    expect(await check()).toMatchObject({ code: 1, stdout: expect.stringContaining('1 fault, 1 repaired') });
    expect((await check()).code).toBe(0);
    expect(readFileSync(first.path)).toEqual(whole);
  });

  await reader.json('archive', 'hide', board, second, '--part', 'text');
  await reader.json('archive', 'block', board, second);
  expect((await stored()).posts[1]).toMatchObject({ text: '', files: [{ blocked: true }] });
  expect(mediaOnDisk(reader)).toHaveLength(2);
  await reader.json('archive', 'delete', thread);
  expect([mediaOnDisk(reader), (await reader.json('archive', 'list')).threads]).toEqual([[], []]);
  expect(await reader.run(['archive', 'delete', thread])).toMatchObject({
    code: 1,
    stderr: 'fiveleaf: This thread is not saved.\n',
  });
});

test('an export is verified with no network, and whatever was altered is reported', async ({ newNode }) => {
  const host = await newNode().serve();
  const board = await host.createBoard();
  const { thread } = await seedRichThread(host, board);
  const foreign = await seedThread(host, await host.createBoard('Other'), { text: 'Signed by another key' });
  const [folder, zip, other] = ['out', 'out.chan.zip', 'other'].map((name) => path.join(host.home, name)) as [
    string,
    string,
    string,
  ];
  for (const [saved, out] of [
    [thread, folder],
    [thread, zip],
    [foreign, other],
  ] as const) {
    await host.json('save', saved);
    await host.json('archive', 'export', saved, '--out', out);
  }
  const { posts } = await host.json('thread', thread);
  await host.stop();

  const collector = await newNode().serve();
  const manifest = readFileSync(path.join(folder, 'manifest.json'), 'utf8');
  const importAs = (text: string) => {
    writeFileSync(path.join(folder, 'manifest.json'), text);
    return collector.run(['archive', 'import', folder]);
  };
  const stored = () => collector.json('thread', thread, '--offline');

  const foreignManifest = JSON.parse(readFileSync(path.join(other, 'manifest.json'), 'utf8'));
  expect(await importAs(JSON.stringify({ ...foreignManifest, board }))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('not signed by this board’s key'),
  });
  expect(await importAs(manifest.replaceAll('Opening words', 'Forged words'))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('opening post has been altered'),
  });
  expect((await collector.json('archive', 'list')).threads).toEqual([]);

  const swapped = JSON.parse(manifest.replaceAll('genuine', 'forged!'));
  swapped.files[1].original = swapped.files[0].original;
  expect((await importAs(JSON.stringify(swapped))).stderr).toContain('not the one that its post’s link names');
  expect(await importAs(manifest.replaceAll('genuine', 'forged!'))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Post No\.4 .* altered/),
  });
  expect(textsOf(await stored())).toEqual(textsOf({ posts }).slice(0, 3));

  expect(await collector.json('archive', 'import', zip)).toMatchObject({ threads: 1, posts: 4 });
  const imported = await stored();
  expect(imported).toMatchObject({
    saved: true,
    posts: posts.map(({ id, number, text }: Record<string, unknown>) => ({ id, number, text })),
  });
  expect(imported.posts[1].files[0].unverified).toBeUndefined();
  expect(readFileSync(imported.posts[1].files[0].path)).toEqual(readFileSync(posts[1].files[0].path));

  await test.step('a forgery does not pass because the real post has', async () => {
    expect((await importAs(manifest.replaceAll('genuine', 'forged!'))).code).toBe(1);
    const renumbered = JSON.parse(manifest);
    renumbered.posts[2].record.commentUpdate.number = 99;
    expect((await importAs(JSON.stringify(renumbered))).stderr).toMatch(/Post No\.3 .* a signature does not match/);
    expect(await stored()).toEqual(imported);
  });
});

test('boards are saved whole, own threads by a switch, and a hosted thread before its purge', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const [hostApi, api] = [await host.api(), await reader.api()];
  const savedOn = async (client: typeof api) =>
    (await client.call('archive.list', {})).threads.map(({ op, media }) => `${op.text} ${media}`).toSorted();
  const first = await seedPost(host, board, { text: 'first' });
  expect(await reader.json('archive', 'add', board)).toMatchObject({ threads: 1, media: 'none' });
  const { id: second, thread } = await host.json('post', board, 'second', '--file', await photo(host, 'a.jpg', '#123'));
  await expect.poll(() => savedOn(api)).toEqual(['first none', 'second none']);

  await reader.json('archive', 'remove', board);
  await api.call('settings.setSaving', { saveOwnThreads: true });
  const unique = 'Only-in-this-thread';
  const { id: third } = await host.json('post', board, unique, '--file', await photo(host, 'b.jpg', '#456'));
  await api.call('outbox.post', { target: on(board), draft: draftOf('mine') });
  await expect.poll(() => savedOn(api)).toEqual(['first none', 'mine full', 'second none']);

  const purge = async (postId: string, saveBeforePurge: boolean) => {
    configure(host, board, { archivePurgeSeconds: 1, saveBeforePurge });
    await expect
      .poll(async () => (await hostApi.call('manager.get', { board })).overrides)
      .toMatchObject({ saveBeforePurge });
    await host.json('mod', board, postId, 'archive');
    await expect.poll(async () => (await hostApi.call('thread.get', inThread(board, postId))).thread?.gone).toBe(true);
  };
  await seedPost(host, thread, { text: 'a reply' });
  await purge(second, true);
  expect(await host.json('thread', thread, '--offline')).toMatchObject({
    saved: true,
    state: 'gone',
    posts: [{ files: [{ path: expect.any(String) }] }, { text: 'a reply' }],
  });

  await purge(third, false);
  expect(await savedOn(hostApi)).toEqual(['second full']);
  await expect.poll(() => mediaOnDisk(host)).toHaveLength(2);
  const databases = ['fiveleaf.sqlite', 'fiveleaf.sqlite-wal'].map((name) => path.join(host.home, name));
  await expect
    .poll(() => databases.filter((file) => existsSync(file) && readFileSync(file).includes(unique)))
    .toEqual([]);

  await reader.json('archive', 'drop', board, 'everything');
  expect(await savedOn(api)).toEqual([]);
  expect((await reader.json('thread', `${board}/thread/${first}`)).saved).toBe(false);
});

test('kill -9 during a save leaves a library that passes its check, and the save goes on', async ({ newNode }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const op = await seedPost(host, board, { text: 'Pictures' });
  const ref = inThread(board, op);
  const upload = async (index: number) =>
    host.json(
      'post',
      `${board}/thread/${op}`,
      `${index}`,
      '--file',
      await photo(host, `${index}.jpg`, `#${index}0${index}`),
    );
  await Promise.all([1, 2, 3, 4].map(upload));

  const api = await reader.api();
  // A very busy host answers with its previous record, so refresh until the new posts are there.
  await expect
    .poll(async () => (await api.call('thread.refresh', ref).then(() => api.call('thread.get', ref))).posts)
    .toHaveLength(5);
  // With the host frozen, the save cannot end before the kill.
  await api.call('media.load', { id: (await api.call('thread.get', ref)).posts[1]!.files[0]!.id });
  const hostPeer = host.peerPid()!;
  process.kill(hostPeer, 'SIGSTOP');
  try {
    await api.call('archive.save', { ...ref, media: 'full' });
    expect(await api.call('archive.get', ref)).toMatchObject({ posts: 5, files: 1, missing: 3 });
    await reader.stop('SIGKILL');
  } finally {
    process.kill(hostPeer, 'SIGCONT');
  }
  expect(await reader.json('archive', 'check', '--offline')).toEqual({ threads: 1, files: 1, missing: 3, damage: [] });

  const restarted = await (await reader.serve()).api();
  await expect.poll(() => restarted.call('archive.get', ref)).toMatchObject({ files: 4, missing: 0 });
});
