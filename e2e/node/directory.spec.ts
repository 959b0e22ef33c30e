import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { generateKeyPair } from '@libp2p/crypto/keys';
import { draftOf, hostAndReader, on, photo, textsOf, watchOutbox } from '../support/api';
import { startRpcServer } from '../support/rpc-server';
import { publish } from '../support/stock-node';
import { expect, test } from '../support/stock-pkc';
import { seedPost } from '../support/ui';

test('a code leads to its best online board, and a name to its key, also offline', async ({ newNode, services }) => {
  const { host, board, reader } = await hostAndReader(newNode);
  const stopped = (await generateKeyPair('Ed25519')).publicKey.toString();
  const op = await seedPost(host, board, { text: 'Opening' });
  const reply = await seedPost(host, `${board}/thread/${op}`, { text: 'Reply' });
  const listed = (address: string, publicKey: string, addedAt: number) => ({
    address,
    publicKey,
    addedAt,
    owner: 'owner.bso',
  });
  const directory = await services.directory({
    t: [listed('listed.bso', board, 2), listed('older.bso', stopped, 1), { address: 7 }],
    x: [listed('listed.bso', board, 1)],
  });
  expect(await reader.run(['catalog', 't'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('once you have joined'),
  });
  await reader.json('settings', 'directory', directory);
  expect((await reader.json('directory')).boards).toEqual([
    { code: 't', title: '/t/ - Topic t', rules: ['Keep to t.'], adult: false },
  ]);

  const opening = { threads: [{ text: 'Opening' }] };
  for (const address of ['/t/', 'https://5chan.app/#/x/catalog', 'LISTED.eth'])
    expect(await reader.json('catalog', address)).toMatchObject(opening);
  expect((await (await reader.api()).call('boards.list', {})).map((each) => each.board)).not.toContain(stopped);
  expect(textsOf(await reader.json('thread', `https://s.5chan.app/t/thread/${reply}`))).toEqual(['Opening', 'Reply']);

  await reader.json(
    'settings',
    'nameResolvers',
    await services.silent(),
    await services.nameResolver({ tea: `${board};network=x` }),
  );
  expect(await reader.json('catalog', 'tea.bso')).toMatchObject(opening);
  expect(await reader.run(['catalog', 'unknown.bso'])).toMatchObject({
    code: 1,
    stderr: 'fiveleaf: The name unknown.bso leads to no board.\n',
  });

  services.stop();
  await reader.stop();
  for (const address of ['t', 'tea.eth'])
    expect(await reader.json('catalog', address, '--offline')).toMatchObject(opening);
});

test('a board with a name is read and posted to by its key, and named staff are known only by theirs', async ({
  newNode,
  stock,
  services,
}) => {
  const { board, peer, community, pkc, names } = await stock.host();
  const [staff, impostor] = [await pkc.createSigner(), await pkc.createSigner()];
  names.set('tea.bso', board).set('keeper.bso', staff.address).set('other.bso', impostor.address);
  await community.edit({
    address: 'tea.bso',
    roles: { 'keeper.bso': { role: 'moderator' }, 'other.bso': { role: 'admin' } },
  });
  await expect.poll(() => community.raw.communityIpfs?.name).toBe('tea.bso');
  const postAs = async (signer: typeof staff, name: string) =>
    publish(await pkc.createComment({ communityAddress: 'tea.bso', signer, author: { name }, content: name }));
  await postAs(staff, 'keeper.bso');
  await postAs(impostor, 'other.bso');
  // The reader's resolver says that `other.bso` has since passed to another key.
  const reader = await (
    await newNode().serve()
  ).set({ nameResolvers: [await services.nameResolver({ keeper: staff.address, other: board })] });
  await (await reader.api()).call('peers.add', { address: peer });
  await reader.json('post', board, 'From Fiveleaf');
  const roles = async () =>
    Object.fromEntries(
      (await reader.json('catalog', board)).threads.map(({ text, role }: Record<string, string>) => [
        text,
        role ?? 'none',
      ]),
    );
  await expect.poll(roles).toEqual({ 'keeper.bso': 'moderator', 'other.bso': 'none', 'From Fiveleaf': 'none' });
});

test('an identity moves to another node with its subscriptions and its posts', async ({ newNode }) => {
  const { host, board, peer, reader } = await hostAndReader(newNode);
  await reader.json('identity', 'create', 'Second');
  const { address } = await reader.json('identity', 'use', 'Second');
  const { thread } = await host.json('post', board, 'Opening');
  const { id } = await reader.json('post', thread, 'Mine');
  await (await reader.api()).call('subscriptions.set', { address: board, subscribed: true });
  const file = path.join(reader.home, 'account.json');
  await reader.json('identity', 'export', '--out', file);
  expect((await reader.run(['identity', 'export', '--out', file])).code).toBe(1);

  const other = await newNode().serve('--peer', peer);
  const backup = JSON.parse(readFileSync(file, 'utf8'));
  const save = (account: object) =>
    writeFileSync(
      file,
      `\uFEFF${JSON.stringify({ ...backup, account: { ...backup.account, ...account } })}\r\n`,
      'utf16le',
    );
  save({ signer: { ...backup.account.signer, address: board } });
  expect(await other.run(['identity', 'import', file])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('does not belong to its address'),
  });
  save({ subscriptions: [board, 'tea.eth', 7], pkcOptions: { ipfsGatewayUrls: ['https://gateway.test'] } });
  expect(await other.json('identity', 'import', file)).toMatchObject({
    name: 'Second',
    address,
    subscriptions: 2,
    ownPosts: 1,
  });
  expect((await other.json('thread', thread)).posts).toMatchObject([{ own: false }, { own: true }]);

  // Only the key that wrote a post can delete it, whichever identity is current.
  await other.json('identity', 'use', 'First identity');
  await other.json('delete', board, id);
  await host.json('identity', 'create', 'Not the owner');
  await host.json('identity', 'use', 'Not the owner');
  await host.json('mod', board, thread.split('/').at(-1), 'pin');
});

test('boards are read and posted to through a PKC RPC node', async ({ newNode }) => {
  const node = await newNode().serve();
  const server = await startRpcServer(path.join(node.home, 'server'));
  try {
    const board = await server.createBoard({
      settings: { challenges: [{ name: 'question', options: { question: 'Say yes', answer: 'yes' } }] },
    });
    await node.set({ engine: 'pkc-rpc', pkcRpcUrl: server.url });
    const { thread } = await node.json('post', board, 'Opening', '--answer', 'yes');
    await node.json('post', thread, 'Reply', '--answer', 'yes');
    const api = await node.api();
    await api.call('view.follow', on(board));
    await expect
      .poll(async () => (await api.call('board.get', on(board))).threads)
      .toMatchObject([{ complete: true, replyCount: 1 }]);
    expect((await api.call('node.status', {})).connectedCount).toBe(0);
  } finally {
    await server.stop();
  }
});

test('settings are checked and masked, and another directory is fetched at once', async ({ newNode, services }) => {
  const node = await newNode().serve();
  expect((await node.run(['settings', 'engine', 'steam'])).stderr).toContain('one of: embedded, kubo');
  expect((await node.run(['settings', 'directory', 'http://a:b@127.0.0.1:1'])).stderr).toContain('password');
  expect(await node.json('settings', 'kuboRpcUrl', 'http://me:secret@127.0.0.1:1')).toEqual({
    kuboRpcUrl: 'http://***@127.0.0.1:1',
  });

  await node.set({ directory: await services.directory({ t: [] }) });
  expect((await node.json('directory')).boards).toMatchObject([{ code: 't' }]);
  const directories = { b: { title: 'Two\nlines', features: { safeForWork: false, pseudonymityMode: null } } };
  await node.set({ directory: await services.serve((_, response) => response.end(JSON.stringify({ directories }))) });
  expect((await node.json('directory', '--adult')).boards).toMatchObject([{ title: 'Two lines', adult: true }]);

  await node.set({ engine: 'kubo-rpc', kuboRpcUrl: await services.serve((_, response) => response.end('<html>')) });
  expect((await node.run(['status'])).stderr).toContain('does not answer as Kubo');
});

test('a refused post is tried again as the current identity, and its file is uploaded once', async ({
  newNode,
  services,
}) => {
  const { board, reader } = await hostAndReader(newNode, 'math');
  let uploads = 0;
  const catbox = await services.serve((request, response) =>
    request.resume().on('end', () => response.end(`https://files.test/${++uploads}.jpg`)),
  );
  await reader.set({ fileHost: 'catbox', catbox });
  const file = await photo(reader, 'a.jpg', '#369');
  for (const answer of ['no', 'never'])
    expect((await reader.run(['post', board, 'x', '--file', file, '--answer', answer])).code).toBe(1);
  expect(uploads).toBe(1);

  const api = await reader.api();
  const until = watchOutbox(api);
  const entry = await api.call('outbox.post', { target: on(board), draft: draftOf('Again') });
  await until(entry, 'challenge');
  await api.call('outbox.answer', { key: entry.key, answers: ['no'] });
  await until(entry, 'refused');
  await reader.json('identity', 'create', 'Second');
  const { id } = await reader.json('identity', 'use', 'Second');
  expect(await api.call('outbox.retry', entry)).toMatchObject({ identity: id });
});
