import { readFileSync } from 'node:fs';
import path from 'node:path';
import { on, textsOf } from '../support/api';
import type { FiveleafNode } from '../support/node';
import { throughGateway } from '../support/through-gateway';
import { ACTIVE_SORT, expect, Key, now, test, type Board } from '../support/today';

const DAY = 86_400;
const routeOf = (board: Board, thread: string) => `${board.key}/thread/${thread}`;
const catalogOf = async (node: FiveleafNode, board: Board) =>
  textsOf({ posts: (await node.json('catalog', board.key)).threads });
const threadOf = async (node: FiveleafNode, board: Board, thread: string) =>
  (await node.json('thread', routeOf(board, thread))).posts;
const image = (name: string, more = {}) => ({ url: `https://files.test/${name}.png`, htmlTagName: 'img', ...more });

/** Exports a thread, and imports it on a node that has never seen its board. */
async function carry(from: FiveleafNode, to: FiveleafNode, route: string) {
  const out = path.join(from.home, `export-${route.slice(-8)}`);
  await from.json('save', route, '--media', 'none');
  await from.json('archive', 'export', route, '--out', out);
  expect(await to.run(['archive', 'import', out])).toMatchObject({ code: 0, stderr: '' });
  return { out, posts: (await to.json('thread', route, '--offline')).posts };
}

test('a record with no statsCid is read, and a thread past the bump limit keeps its published place', async ({
  today,
  newNode,
}) => {
  const posts = [
    { name: ACTIVE_SORT, sortName: 'bump', preloaded: true, options: { noBumpKeywords: 'sage', bumpLimit: '10' } },
  ];
  const board = await today.board({ pages: { posts }, pageBytes: 20_000 });
  const [full, saged] = ['Full', 'Saged', 'Quiet'].map((content, age) =>
    board.seed({ content, timestamp: now() - 900 + age * 100 }),
  );
  for (let count = 0; count < 12; count++)
    board.seed({ content: `Reply ${count}`, timestamp: count < 10 ? now() - 890 : now() }, { parent: full });
  board.seed({ content: 'No bump\nsage' }, { parent: saged });
  board.seed({ content: 'Pinned', timestamp: now() - DAY }, { marks: { pinned: true } });
  await board.publish();
  expect(board.record).not.toHaveProperty('statsCid');

  const node = await throughGateway(newNode(), today);
  expect(await catalogOf(node, board)).toEqual(['Pinned', 'Quiet', 'Saged', 'Full']);
  expect(await threadOf(node, board, full!)).toHaveLength(13);
});

test('a board with statsCid whose preloaded sort is a window still has its older threads, in bump order', async ({
  today,
  newNode,
}) => {
  const posts = [
    { name: 'topDay', preloaded: true },
    { name: ACTIVE_SORT, sortName: 'active', options: { bumpLimit: '1' } },
  ];
  const board = await today.board({ hasStats: true, pages: { posts }, allSorts: true });
  const old = board.seed({ content: 'Old', timestamp: now() - 9 * DAY });
  board.seed({ content: 'New', timestamp: now() - 60 });
  for (const timestamp of [now() - 8 * DAY, now()]) board.seed({ content: 'Reply', timestamp }, { parent: old });
  await board.publish();
  expect(await catalogOf(await throughGateway(newNode(), today), board)).toEqual(['New', 'Old']);
});

test('a preloaded flat sort gives every reply, and a saved copy of it can be proved', async ({ today, newNode }) => {
  const replies = [{ name: 'oldFlat', preloaded: true }, { name: 'new' }];
  const board = await today.board({ hasStats: true, pages: { replies } });
  const thread = board.seed({ content: 'Opening' });
  ['One', 'Two', 'Three'].reduce((parent, content) => board.seed({ content }, { parent }), thread);
  await board.publish();
  const node = await throughGateway(newNode(), today);
  const texts = ['Opening', 'One', 'Two', 'Three'];
  expect(textsOf({ posts: await threadOf(node, board, thread) })).toEqual(texts);
  expect(textsOf(await carry(node, newNode(), routeOf(board, thread)))).toEqual(texts);
});

test('pages over 256 KiB come through the gateway, and one that it refuses costs only that page', async ({
  today,
  newNode,
}) => {
  const board = await today.board({ hasStats: true });
  const fill = (title: string, count: number) => {
    const thread = board.seed({ content: title });
    for (let index = 0; index < count; index++)
      board.seed({ content: `${index} ${'x'.repeat(30_000)}`, timestamp: now() - 999 + index }, { parent: thread });
    return thread;
  };
  const [large, huge] = [fill('Large', 25), fill('Huge', 90)];
  await board.publish();
  const node = await throughGateway(newNode(), today);
  const read = await node.run(['thread', routeOf(board, large), '--json']);
  expect([read.stderr, JSON.parse(read.stdout).posts.length]).toEqual(['', 26]);

  const { stdout, stderr } = await node.run(['thread', routeOf(board, huge), '--json']);
  expect(stderr).toContain('Some replies could not be read. The gateways serve only');
  expect(JSON.parse(stdout).posts.length).toBeGreaterThan(30);
  expect(await catalogOf(node, board)).toHaveLength(2);
});

test('a thread that is removed is told from a purged one, by one path through the gateway', async ({
  today,
  newNode,
}) => {
  const board = await today.board({ hasStats: true });
  const thread = board.seed({ content: 'Rude' });
  await board.moderate(thread, { removed: true, reason: 'Rule 1' });
  const node = await throughGateway(newNode(), today);
  expect(await node.json('thread', routeOf(board, thread))).toMatchObject({
    state: 'gone',
    posts: [{ deletedBy: 'moderator', text: '' }],
  });
});

test('a delegated board is read and posted to by either key, and its export is proved elsewhere', async ({
  today,
  newNode,
}) => {
  const board = await today.board({ delegated: true, plain: true, name: null, hasStats: true });
  const thread = board.seed({ content: 'Opening' });
  await board.publish();
  const node = await throughGateway(newNode(), today);
  await node.json('post', routeOf(board, thread), 'By its anchor', '--name', 'A#pw');
  await node.json('post', `${board.signer.address}/thread/${thread}`, 'By its minter', '--name', 'A#pw');
  expect(board.received.map(({ publication }) => publication.communityPublicKey)).toEqual([board.key, board.key]);
  await board.publish();
  await expect.poll(async () => (await threadOf(node, board, thread)).length).toBe(3);
  const { posts } = await carry(node, newNode(), routeOf(board, thread));
  expect(textsOf({ posts })).toEqual(['Opening', 'By its anchor', 'By its minter']);
  expect([posts[1].trip, posts[2].trip]).toEqual([expect.stringMatching(/^!/), posts[1].trip]);
});

test('a record is refused if its anchor does not name it, or it takes posts under another key', async ({
  today,
  newNode,
}) => {
  const honest = await today.board({ delegated: true });
  const faults = [
    [{ delegated: true }, (record) => delete record.anchor, 'names another board'],
    [{ delegated: true }, (record) => (record.anchor = { publicKey: honest.key }), 'names another board'],
    [{}, (record) => (record.anchor = { publicKey: honest.key }), 'claims to be that of another board'],
    [
      {},
      (record) => (record.encryption = { ...record.encryption, publicKey: new Key().publicKey.toString('base64') }),
      'under another key',
    ],
  ] satisfies [object, (record: ReturnType<typeof JSON.parse>) => unknown, string][];
  const node = await throughGateway(newNode(), today);
  for (const [options, record, reason] of faults) {
    const board = await today.board({ ...options, tamper: { record } });
    expect(await node.run(['catalog', board.key])).toMatchObject({ code: 1, stderr: expect.stringContaining(reason) });
  }
});

test('galleries and crossposts are shown, saved, searched, exported and served', async ({ today, newNode }) => {
  const [origin, board] = [await today.board({ name: 'sci.bso' }), await today.board({ hasStats: true })];
  const first = origin.seed({
    title: 'Origin',
    content: 'Axolotls <b>regrow</b> >>1',
    link: 'https://files.test/inner.png',
  });
  const second = origin.seed({ content: 'Seen this?', crosspost: origin.crosspostOf(first) });
  const thread = board.seed({
    link: 'https://files.test/link.png',
    gallery: [image('a', { alt: 'A newt', width: 3, height: 2 }), image('b')],
  });
  board.seed({ crosspost: origin.crosspostOf(second) }, { parent: thread });
  await board.publish();
  const node = newNode();
  await node.serve('--api-port', '0');
  await node.set({ gatewayOnly: true, gateways: [today.gateway.url] });

  const expected = [
    { files: [{ name: 'link.png' }, { name: 'a.png', alt: 'A newt' }, { name: 'b.png' }] },
    {
      text: '',
      crossposts: [
        { id: second, boardName: 'sci.bso', text: 'Seen this?' },
        { id: first, subject: 'Origin' },
      ],
      files: [{ name: 'inner.png', crosspost: 1 }],
    },
  ];
  expect(await threadOf(node, board, thread)).toMatchObject(expected);
  const { out, posts } = await carry(node, newNode(), routeOf(board, thread));
  expect(posts).toMatchObject(expected);
  expect(readFileSync(path.join(out, 'index.html'), 'utf8')).toContain('Axolotls &lt;b&gt;regrow&lt;/b&gt; &gt;&gt;1');
  expect((await node.run(['thread', routeOf(board, thread)])).stdout).toContain('| | Axolotls');
  expect((await node.run(['archive', 'search', 'axolotls'])).stdout).toContain('Axolotls');

  const get = async (route: string) => JSON.parse(await (await fetch(node.apiUrl + route)).text());
  const [{ board: name }] = (await get('/boards.json')).boards;
  expect((await get(`/${name}/thread/1.json`)).posts).toMatchObject([
    { filename: 'link', extra_files: [{ filename: 'a', alt: 'A newt' }, { filename: 'b' }] },
    {
      crosspost: second,
      filename: 'inner',
      com: expect.stringMatching(/^\[Crosspost from sci\.bso\]<br>Seen this\?.*regrow&lt;\/b&gt; &gt;&gt;1$/),
    },
  ]);
});

test('what its author did not sign is never shown, and a bad record costs only itself', async ({ today, newNode }) => {
  const [origin, board] = [await today.board(), await today.board({ hasStats: true })];
  const genuine = origin.crosspostOf(origin.seed({ content: 'Genuine' }));
  const altered = { ...genuine, comment: { ...genuine.comment, content: 'FORGED' } };
  let deep = genuine;
  for (let depth = 0; depth < 10; depth++)
    deep = origin.crosspostOf(origin.seed({ content: 'FORGED', crosspost: deep }));
  const thread = board.seed({ content: 'Opening' });
  const cases: [object, object, string, RegExp][] = [
    [{}, { unsigned: { title: 'FORGED' } }, 'Signed', /a subject that the post’s author did not sign/],
    [{}, { unsigned: { gallery: [image('FORGED')] } }, 'Signed', /a gallery that the post’s author did not sign/],
    [{}, { unsigned: { crosspost: genuine } }, 'Signed', /a crosspost that the post’s author did not sign/],
    [{}, { unsigned: { author: { displayName: 'FORGED' } } }, 'Signed', /a name that/],
    [{ crosspost: altered }, {}, 'Signed', /crosspost that cannot be verified, since its author’s signature/],
    [{ crosspost: { ...genuine, cid: thread } }, {}, 'Signed', /not the post that its id names/],
    [{ crosspost: deep }, {}, 'Signed', /more than 10 deep/],
    [
      { gallery: [{ url: 'http://files.test/FORGED.png', htmlTagName: 'img' }] },
      {},
      'Signed',
      /1 gallery item with no https/,
    ],
    [
      {},
      { tamper: (comment: { content: string }) => (comment.content = 'FORGED') },
      '',
      /author’s signature does not match/,
    ],
    [{ communityName: 'other.bso' }, {}, '', /written to another board/],
    [{ toString: 'FORGED' }, {}, '', /field that no post may have \(toString\)/],
    [{ content: 7 }, {}, '', /malformed \(content/],
  ];
  for (const [fields, how] of cases) board.seed({ content: 'Signed', ...fields }, { parent: thread, ...how });
  const last = board.seed({ content: 'Last' }, { parent: thread });
  const bad = board.seed({ content: 'Bad opener' }, { tamper: (comment) => (comment.content = 'FORGED') });
  board.seed({ content: 'Good reply' }, { parent: bad });
  await board.publish();

  const node = await throughGateway(newNode(), today);
  const posts = await threadOf(node, board, thread);
  expect(posts.slice(1, -1)).toMatchObject(
    cases.map(([, , text, reason]) => ({ text, notShown: [expect.stringMatching(reason)] })),
  );
  const others = await threadOf(node, board, bad);
  expect(textsOf({ posts: others })).toEqual(['', 'Good reply']);
  expect(JSON.stringify([posts, others])).not.toMatch(/FORGED|Genuine/);

  await test.step('a stored post outlasts a later record that spoils it', async () => {
    type Entry = { comment: Record<string, unknown>; commentUpdate: Record<string, unknown> };
    const spoilers: ((entry: Entry) => unknown)[] = [
      ({ comment }) => (comment.content = 'FORGED'),
      ({ commentUpdate }) => (commentUpdate.cid = genuine.cid),
      (entry) => Object.assign(entry, { comment: null, commentUpdate: 7 }),
    ];
    const api = await node.api();
    for (const [round, spoil] of spoilers.entries()) {
      board.tamper.entry = (entry, cid) => cid === last && spoil(entry);
      board.seed({ content: `Round ${round}` }, { parent: thread });
      await board.publish();
      await expect
        .poll(async () => textsOf({ posts: await threadOf(node, board, thread) }))
        .toContain(`Round ${round}`);
      expect(textsOf(await api.call('thread.get', { ...on(board.key), thread }))).toContain('Last');
    }
  });
});

test('a spoiled thread entry costs nothing stored, and nor does a sort that drops replies', async ({
  today,
  newNode,
}) => {
  const board = await today.board({
    pages: { replies: [{ name: 'old', preloaded: true, options: { excludeRemovedComments: 'true' } }] },
  });
  const timestamp = now() - 9;
  const [nested, locked] = [
    board.seed({ content: 'Nested', timestamp }),
    board.seed({ content: 'Locked' }, { marks: { locked: true } }),
  ];
  const parent = board.seed({ content: 'Parent', timestamp }, { parent: nested });
  board.seed({ content: 'Child', timestamp }, { parent });
  await board.publish();
  const node = await throughGateway(newNode(), today);
  const api = await node.api();
  const standing = async () =>
    (await api.call('board.get', on(board.key))).threads.flatMap(({ op, locked, bumpedAt }) =>
      op.text ? [[op.text, locked, bumpedAt]] : [],
    );
  expect(await threadOf(node, board, nested)).toHaveLength(3);
  const before = await standing();

  board.tamper.entry = (entry, cid) => cid === locked && Object.assign(entry, { comment: null });
  await board.moderate(parent, { removed: true });
  await expect
    .poll(async () => (await node.run(['thread', routeOf(board, nested)])).stderr)
    .toContain('no list that has them all');
  expect(textsOf({ posts: await threadOf(node, board, nested) })).toContain('Child');
  expect(await standing()).toEqual(before);
});

test('a record of 30,000 sorts and 5,000 bad entries is read', async ({ today, newNode }) => {
  const board = await today.board({
    tamper: {
      record(record) {
        for (let index = 0; index < 30_000; index++) record.pageSorts.posts[`s${index}`] = {};
        record.posts = {
          pages: { active: { comments: Array.from({ length: 5_000 }, (_, comment) => ({ comment })) } },
        };
      },
    },
  });
  const { stdout, stderr } = await (await throughGateway(newNode(), today)).run(['catalog', board.key]);
  expect(stderr).toBe('');
  expect(stdout.trim().split('\n')).toHaveLength(5_000);
  expect(stdout).toContain(
    'No.?  0 replies  This post is not shown, since it is malformed (Invalid input: expected object',
  );
});
