import { randomBytes } from 'node:crypto';
import { request } from 'node:https';
import PKC from '@pkcprotocol/pkc-js';
import { importBytes } from 'ipfs-unixfs-importer';
import { mergeTests } from '@playwright/test';
import { publish } from '../support/stock-node';
import { test as withStock } from '../support/stock-pkc';
import {
  ACTIVE_SORT,
  cidOf,
  expect,
  HOLD_REASON,
  Key,
  now,
  PRESET,
  REFUSALS,
  RpcCaller,
  sign,
  signAsIs,
  test as withToday,
} from '../support/today';
import type { Board, BoardOptions, Fields } from '../support/today';
import { CERTIFICATE } from '../today/web/https-site';
import { signedBytes } from '../today/wire/signature';

// This file tests the stand-in for today's network, not Fiveleaf.

const test = mergeTests(withToday, withStock);
const media = (extension: string) => `https://files.test/a.${extension}`;
const link = media('png');
const item = { url: link, htmlTagName: 'img' };
const UNKNOWN = cidOf('never stored');

test('signing gives the published vector, and cids are those of IPFS’s own importer', async () => {
  const vote = sign(
    {
      vote: -1,
      author: { name: 'bob.bso', wallets: {}, displayName: null },
      timestamp: 1767225720,
      commentCid: 'QmQwin4X1VAmELE5KsDHBfz3ZhaLiN8NcH663nvBJNMqUm',
      communityName: 'example.bso',
      protocolVersion: '1.0.0',
      communityPublicKey: '12D3KooWJWoaqZhDaoEFshF7Rh1bpY9ohihFhzcW6d69Lr2NASuq',
    },
    new Key(Buffer.alloc(32, 4)),
  );
  expect(signedBytes(vote, vote.signature.signedPropertyNames)).toHaveLength(223);
  expect(vote.signature.signature).toBe(
    'lbbxWjrffBM9oN4hkHa7d6a/e/rV9XiIZ+irs8Lu9fmHP4109zxGYO90WywBKpUTkxsrZC0NTC4O+hzB9xBPCA',
  );
  for (const bytes of [12, 262_144, 600_000].map((size) => randomBytes(size))) {
    const { cid } = await importBytes(bytes, { put: (cid) => cid }, { profile: 'unixfs-v0-2015' });
    expect(cidOf(bytes)).toBe(String(cid));
  }
});

test('a board makes its checks in order, and answers a replay once', async ({ today }) => {
  const board = await today.board({ name: 'g.bso', challenges: 'none' });
  const client = today.client({ direct: true });
  const [banned, named] = [new Key(), new Key()];
  const thread = board.seed({ link }, { author: banned, marks: { locked: true, archived: true } });
  await board.moderate(thread, { author: { banExpiresAt: now() + 60 } });
  today.names.set('bob.bso', new Key().address);

  // The post starts out wrong in every way. Each step meets one refusal, and mends its cause.
  const fields: Fields = {
    communityAddress: 'g.bso',
    title: 'ok 😀'.slice(0, 4),
    _hidden: 1,
    communityPublicKey: named.address,
    communityName: undefined,
    timestamp: now() - 301,
    author: {},
    parentCid: UNKNOWN,
    postCid: thread,
    content: 'x'.repeat(40_000),
    link: 'https://files.test/page',
  };
  const forged = { ...(await client.sign(board, fields)), content: 'forged' };
  expect((await client.send(board, { comment: { ...forged, nsfw: true } })).reason).toBe(REFUSALS.unsigned.comment);
  expect((await client.send(board, { comment: forged })).reason).toBe(REFUSALS.signature);
  let author = banned;
  const steps: [string, Fields | (() => unknown)][] = [
    [REFUSALS.communityAddress, { communityAddress: undefined }],
    [REFUSALS.surrogate, { title: undefined }],
    [REFUSALS.forbiddenKey, { _hidden: undefined }],
    [
      "The communityPublicKey field of publication does not match the community's IPNS key",
      { communityPublicKey: board.key },
    ],
    [REFUSALS.noName, { communityName: 'g.eth' }],
    ["The communityName field of publication does not match the community's address", { communityName: 'g.bso' }],
    [REFUSALS.timestamp, { timestamp: now() }],
    ['Author is banned', () => (author = named)],
    [REFUSALS.emptyAuthor, { author: { address: 'x', name: 'Bob.bso' } }],
    [REFUSALS.reservedInAuthor, { author: { name: 'Bob.bso' } }],
    [REFUSALS.authorCapital, { author: { name: 'bob.bso' } }],
    [REFUSALS.authorMismatch, () => today.names.set('bob.bso', named.address)],
    ["The parent of this publication does not exist within the community's records", { parentCid: thread }],
    ['The post of this publication has been locked', () => board.edit({ roles: { 'bob.bso': { role: 'moderator' } } })],
    ['The post of this publication has been archived', () => board.moderate(thread, { archived: false })],
    ['request.publication size is over 40kb', { content: 'Short' }],
    [REFUSALS.requireReplyLinkIsMedia, { link }],
  ];
  for (const [reason, mend] of steps) {
    expect(await client.post(board, fields, { author })).toMatchObject({ success: false, reason });
    await (typeof mend === 'function' ? mend() : Object.assign(fields, mend));
  }

  const comment = await client.sign(board, fields, author);
  const send = () => client.send(board, { comment });
  const [first, again] = await Promise.all([send(), send()]);
  expect(first).toMatchObject({ success: true, comment: { ...comment, depth: 1 }, update: { number: 2 } });
  expect(again.cid).toBe(first.cid);
  expect((await send()).reason).toBe('Comment is duplicated');
  expect(board.posts.all).toHaveLength(2);
  expect((await client.edit(board, first.cid!, { author: fields.author }, { author })).reason).toBe(REFUSALS.emptyEdit);
  expect((await client.moderate(board, thread, { reason: 'x' }, { author })).reason).toBe(REFUSALS.emptyModeration);
  expect((await client.moderate(board, thread, { pinned: true })).reason).toBe(REFUSALS.notModerator);
});

test('each feature refuses what it names, and only while it is on', async ({ today }) => {
  const flair = { text: 'listed' };
  const board = await today.board({ plain: true, flairs: { post: [flair], author: [flair] } });
  const client = today.client({ direct: true });
  const thread = board.seed({ title: 'Thread' });
  const reply = board.seed({ content: 'Reply' }, { parent: thread });
  const chain = board.crosspostOf(board.seed({ crosspost: board.crosspostOf(thread) }));
  let count = 0;
  const post = (fields: Fields) => () => client.post(board, { title: `${count++}`, ...fields });
  const answer = (fields: Fields) => post({ parentCid: thread, postCid: thread, ...fields });
  const vote = (cid: string, value: number) => () => client.vote(board, cid, value, { author: new Key() });
  const open = { maxPostGalleryItems: 9, maxReplyGalleryItems: 9, postFlairs: true, authorFlairs: true };
  const rows: [keyof typeof REFUSALS, ReturnType<typeof post>, Fields?][] = [
    ['noImages', post({ gallery: [item] })],
    ['noVideos', post({ link: media('gif') })],
    ['noAudio', post({ link: media('mp3') })],
    ['noImageReplies', answer({ link })],
    ['noVideoReplies', answer({ link: media('webm') })],
    ['noAudioReplies', answer({ link: media('ogg') })],
    ['noReplyLinks', answer({ link })],
    ['noPostGallery', post({ gallery: [item] }), { maxPostGalleryItems: 0 }],
    ['maxReplyGalleryItems', answer({ gallery: [item, item] }), { maxReplyGalleryItems: 1 }],
    ['requirePostLink', post({ gallery: [item] })],
    ['requirePostLinkIsMedia', post({ link: media('html') })],
    ['requireReplyLink', answer({ link: 'http://files.test/a.png' })],
    ['noMarkdownImages', post({ content: `![](${link})` })],
    ['noMarkdownVideos', post({ content: '<video src=x>' })],
    ['noMarkdownAudio', post({ content: '<audio src=x>' })],
    ['noSpoilers', post({ spoiler: true })],
    ['noSpoilerReplies', answer({ spoiler: true })],
    ['noNestedReplies', answer({ parentCid: reply })],
    ['noUpvotes', vote(thread, 1)],
    ['noDownvotes', vote(reply, -1)],
    ['noPostUpvotes', vote(thread, 1)],
    ['noPostDownvotes', vote(thread, -1)],
    ['noReplyUpvotes', vote(reply, 1)],
    ['noReplyDownvotes', vote(reply, -1)],
    ['postFlairs', post({ flairs: [flair] }), { postFlairs: false }],
    ['authorFlairs', post({ author: { flairs: [flair] } }), { authorFlairs: false }],
    ['requirePostFlairs', post({})],
    ['requireAuthorFlairs', post({})],
    ['noCrossposts', post({ crosspost: chain })],
    ['maxCrosspostDepth', post({ crosspost: chain }), { maxCrosspostDepth: 1 }],
    ['noArchive', () => client.moderate(board, thread, { archived: true }, { author: board.owner })],
  ];
  for (const [feature, attempt, features = { [feature]: true }] of rows) {
    board.config.features = { ...open, ...features };
    expect(await attempt(), feature).toMatchObject({ success: false, reason: REFUSALS[feature] });
    board.config.features = open;
    expect(await attempt(), feature).toMatchObject({ success: true });
  }
});

test('the preset’s challenges are keyed, and its posts aliased, held or turned away', async ({ today }) => {
  const board = await today.board({ delegated: true });
  const client = today.client();
  const picture = await today.files.picture();
  const thread = await client.post(board, {
    link: picture,
    author: { displayName: 'Ann', previousCommentCid: UNKNOWN },
  });
  expect(Object.keys(thread.challenges!)).toEqual(['2']);
  expect(thread.comment!.author).toEqual({ displayName: 'Ann' });
  expect(await client.picture(thread.comment!.link)).toMatchObject({ width: 64, format: 'png' });

  today.blocker.risk = 'sign-in';
  const reply = await client.reply(board, thread.cid!, { content: 'Signed in' });
  expect(Object.keys(reply.challenges!)).toEqual(['3']);
  expect(today.blocker.sessions.at(-1)!.signedInWith).toBe('google');
  expect(reply.comment!.signature.publicKey).toBe(thread.comment!.signature.publicKey);
  expect(Buffer.from(reply.comment!.signature.publicKey, 'base64')).not.toEqual(client.author.publicKey);
  expect((await client.edit(board, reply.cid!, { deleted: true })).challengeErrors).toEqual({
    1: 'Comment edits are disabled on this board.',
  });

  today.blocker.risk = 'hold';
  const held = await client.reply(board, thread.cid!, { content: 'Held' });
  await board.publish();
  expect((await client.read(board)).queue).toMatchObject([{ cid: held.cid, update: { reason: HOLD_REASON } }]);
  const approval = await client.moderate(board, held.cid!, { approved: true }, { author: board.owner });
  expect(approval).toMatchObject({ success: true, challenges: undefined });
  await board.publish();
  expect((await client.thread(board.signer.address, thread.cid!)).replies).toMatchObject([
    { cid: reply.cid },
    { cid: held.cid },
  ]);

  const listed = await client.post(board, { link }, { preAnswers: [''] });
  expect(listed.reason).toBe('request.encrypted has an invalid schema after decrypting');
  const asList = await client.post(board, { link }, { answers: async () => [''] });
  expect(asList.reason).toBe('challengeanswer.challengeAnswers is an invalid schema');
  const skipFrame = async (title: number) =>
    (await client.post(board, { link, title: `${title}` }, { answer: '' })).challengeErrors;
  for (let attempt = 0; attempt < 5; attempt++) expect(await skipFrame(attempt)).toHaveProperty('2');
  expect(await skipFrame(5)).toEqual({ 0: 'Too many failed attempts. Try again later.' });
});

test('pages follow sage, the bump limit, windows and their sizes, and counts are today’s', async ({ today }) => {
  const start = now() - 100_000;
  const board = await today.board();
  const client = today.client();
  const threads = Array.from({ length: 150 }, (_, index) => board.seed({ link, timestamp: start + index }));
  const [full, saged, bumped] = threads as [string, string, string];
  const replies = Array.from({ length: 301 }, (_, index) =>
    board.seed({ content: `${index}`, timestamp: start + 200 + (index < 300 ? index : 9000) }, { parent: full }),
  );
  board.seed({ content: 'No\nsage\r\nbump', timestamp: start + 900 }, { parent: saged });
  const removed = board.seed(
    { content: 'Removed', timestamp: start + 700 },
    { parent: bumped, marks: { removed: true } },
  );
  const nested = board.seed({ content: 'sage?', timestamp: start + 600 }, { parent: removed });
  await board.publish();
  const whole = await client.read(board);
  expect(whole.sorts).toEqual({ active: [bumped, full, ...threads.slice(3).reverse(), saged] });
  expect(whole.posts.get(full)!.sorts).toEqual({ old: replies, new: replies.toReversed() });
  expect(whole.posts.get(full)!.update.replies.pages.old.nextCid).toBeDefined();
  expect(whole.posts.get(bumped)!.update).toMatchObject({ replyCount: 1, lastReplyTimestamp: start + 600 });
  expect(whole.record).not.toHaveProperty('statsCid');
  expect(whole.record.pageSorts.posts.active).toMatchObject({ name: ACTIVE_SORT, publicOptions: { bumpLimit: '300' } });

  const fresh = board.seed({ link });
  board.pageBytes = 20_000;
  const posts = [
    { name: 'new', sortName: 'today', preloaded: true, options: { maxAge: '1d' } },
    { ...PRESET.pages.posts[0], preloaded: false },
  ];
  await board.edit({ settings: { pages: { posts, replies: [{ name: 'oldFlat', preloaded: true }] } } });
  const windowed = await client.read(board);
  expect(windowed.sorts).toEqual({ today: [fresh], active: [fresh, ...whole.sorts.active!] });
  expect(Object.keys(windowed.record.posts.pageCids)).toEqual(['active']);
  expect(windowed.posts.get(bumped)!.sorts).toEqual({ oldFlat: [nested, removed] });
});

test('the strict client refuses each kind of bad record', async ({ today }) => {
  const [stranger, author] = [new Key(), new Key()];
  const source = await today.board({ plain: true });
  const good = source.crosspostOf(source.seed({ title: 'Source' }));
  const forgedSource = source.crosspostOf(source.seed({ title: 'A' }, { tamper: (comment) => (comment.title = 'B') }));
  const seed =
    (fields: Fields, how = {}) =>
    (board: Board) =>
      board.seed({ title: 'Bad', ...fields }, how);
  const hook = (tamper: Board['tamper']) => (board: Board) => (board.tamper = tamper);
  const edit = (fields: Fields, signer: Key) => (board: Board, cid: string) =>
    board.seedEdit(cid, { content: 'x', ...fields }, signer);
  const resign = (record: Fields) => Object.assign(record, signAsIs(record, stranger));
  const rows: [RegExp, (board: Board, thread: string) => unknown, BoardOptions?][] = [
    [/record .* invalid signature/, hook({ signedRecord: (record) => (record.title = 'Forged') })],
    [/record .* unsigned field “rules”/, hook({ signedRecord: (record) => (record.rules = []) })],
    [/record .* not signed by the key/, hook({ signedRecord: resign })],
    [/invalid schema at “challenges”/, hook({ record: (record) => delete record.challenges })],
    [/encryption key/, hook({ record: (record) => (record.encryption.publicKey = 'AAAA') })],
    [/does not bear the name/, hook({ record: (record) => (record.name = 'other.bso') })],
    [/does not name the anchor/, hook({ record: (record) => delete record.anchor }), { delegated: true }],
    [/anchor that does not delegate/, hook({ record: (record) => (record.anchor = { publicKey: source.key }) })],
    [/belongs to 12D3/, seed({ communityPublicKey: source.key }), { delegated: true }],
    [/belongs to 12D3/, seed({ communityPublicKey: source.key }), { name: null }],
    [/belongs to other.bso/, seed({ communityName: 'other.bso' })],
    [/comment .* invalid signature/, seed({}, { tamper: (comment: Fields) => (comment.title = 'Forged') })],
    [/unsigned field “gallery”/, seed({}, { unsigned: { gallery: [item] } })],
    [/reserved field “pinned”/, seed({}, { unsigned: { pinned: true } })],
    [/forbidden key “toString”/, seed({ author: { toString: 'x' } })],
    [/lone surrogate/, seed({ content: '\ud83d' })],
    [/no content/, seed({ title: undefined })],
    [/wrong depth/, seed({}, { unsigned: { depth: 1 } })],
    [/htmlTagName does not match/, seed({ gallery: [{ url: link, htmlTagName: 'video' }] })],
    [/crosspost.cid is not/, seed({ crosspost: { ...good, cid: UNKNOWN } })],
    [/crosspost.comment has an invalid author signature/, seed({ crosspost: forgedSource })],
    [/update .* invalid signature/, hook({ signedUpdate: (update) => update.replyCount++ })],
    [/update .* not signed by the board/, hook({ signedUpdate: resign })],
    [/update .* is for Qm/, hook({ update: (update) => (update.cid = UNKNOWN) })],
    [/edit .* not signed by the author/, edit({}, stranger)],
    [/edit .* is for Qm/, edit({ commentCid: UNKNOWN }, author)],
    [
      /over its limit/,
      hook({ page: (page) => (page.padding = 'x'.repeat(2 ** 20)) }),
      { pages: { posts: [{ name: 'new' }] } },
    ],
  ];
  for (const [fault, spoil, options] of rows) {
    const board = await today.board({ plain: true, ...options });
    const client = today.client({ direct: true });
    const thread = board.seed(
      { gallery: [item], crosspost: good },
      { author, unsigned: { flag: 'unknown fields may be unsigned' } },
    );
    await board.publish();
    expect((await client.read(board)).threads).toMatchObject([{ cid: thread }]);
    spoil(board, thread);
    await board.publish();
    await expect(client.read(board)).rejects.toThrow(fault);
  }

  const delegated = await today.board({ delegated: true });
  await today.backend.point(stranger, `/ipns/${delegated.key}`);
  await expect(today.client().open(stranger.address)).rejects.toThrow('delegated more than once');
  await expect(today.client().post(await today.board({ readOnly: true }), { link })).rejects.toThrow('read-only');
});

for (const erased of ['record', 'page'])
  test(`the strict client goes on to the newer record if a purge erases the ${erased} that it is fetching`, async ({
    today,
  }) => {
    const board = await today.board({ plain: true, pageBytes: 8000 });
    for (let count = 0; count < 12; count++) board.seed({ title: `Thread ${count}` });
    await board.publish();
    const client = today.client({ direct: true });
    const { cid, record } = await client.open(board);
    const missing = erased === 'record' ? cid : Object.values<Fields>(record.posts.pages)[0]!.nextCid;
    const asked = Promise.withResolvers<void>();
    const cat = today.backend.cat.bind(today.backend);
    // Bitswap does not refuse a block that no peer has: it goes on waiting.
    today.backend.cat = (path, length) => (path === missing ? new Promise(() => asked.resolve()) : cat(path, length));

    const reading = client.read(board);
    await asked.promise;
    board.seed({ title: 'Newer' });
    await board.publish();
    expect((await reading).threads).toHaveLength(13);
  });

test('the gateway serves only a board’s JSON, and the provider only pub and sub', async ({ today }) => {
  const { backend, gateway, provider } = today;
  const board = await today.board({ plain: true, challenges: 'question' });
  const thread = board.seed({ title: 'Thread' });
  await board.publish();
  const folder = board.record!.postUpdates[86400];
  const page = (bytes: number) => JSON.stringify({ comments: [], padding: 'x'.repeat(bytes) });
  const ask = async (path: string, init?: RequestInit) => {
    const response = await fetch(gateway.url + path, { redirect: 'manual', ...init });
    return `${response.status} ${(await response.text()).slice(0, 49)}`;
  };
  const refusal = 'this ipfs gateway only serves Bitsocial content';
  const rows: [string, string, RequestInit?][] = [
    [`/ipfs/${await backend.add(page(600_000))}`, '200 {"comments"'],
    [`/ipfs/${cidOf(page(600_000).slice(0, 262_144))}?format=raw`, `403 ${refusal}`],
    [`/ipfs/${await backend.add(page(2 ** 20))}`, `403 ${refusal}`],
    [`/ipfs/${await backend.add(randomBytes(100))}`, `403 ${refusal}`],
    [`/ipfs/${await backend.add('{"title":"x"}')}`, `403 ${refusal}`],
    [`/ipfs/${folder}/${thread}/update`, '200 {'],
    [`/ipfs/${folder}?format=raw`, `500 ${refusal}: `],
    [`/ipfs/${folder}/${UNKNOWN}/update`, `500 ${refusal}: `],
    [`/ipns/${new Key().address}`, '502'],
    [`/ipns/${board.key}`, '403', { method: 'HEAD' }],
    [`/ipns/${board.key}`, '304', { headers: { 'if-none-match': `"${board.recordCid}"` } }],
  ];
  for (const [path, answer, init] of rows) expect((await ask(path, init)).slice(0, answer.length), path).toBe(answer);
  gateway.redirects = true;
  expect(await ask(`/ipfs/${thread}`)).toBe('301 ');
  expect((await fetch(`${provider.url}/pubsub/ls`, { method: 'POST' })).status).toBe(403);

  const client = today.client();
  const post = (title: string, timeoutMs?: number) => client.post(board, { title }, { answer: '4', timeoutMs });
  expect(await post('Arrives')).toMatchObject({ success: true, challenges: { 1: { challenge: 'What is 2 + 2?' } } });
  provider.closeAfter('CHALLENGE');
  await expect(post('Stored unheard', 2000)).rejects.toThrow('did not answer the CHALLENGEANSWER');
  provider.drop = ({ direction }) => direction === 'up';
  await expect(post('Lost', 100)).rejects.toThrow('did not answer the CHALLENGEREQUEST');
  expect(board.posts.all.map(({ comment }) => comment.title)).toEqual(['Thread', 'Arrives', 'Stored unheard']);
});

test('the file host stores, refuses and stalls uploads, and notices one that is given up', async ({ today }) => {
  const { files } = today;
  const { bytes } = await today.client().picture(await files.picture());
  const body = new FormData();
  body.set('reqtype', 'fileupload');
  body.set('fileToUpload', new File([bytes], 'leaf.png'));
  const upload = () => fetch(files.plainUploadUrl, { method: 'POST', body });
  expect((await today.client().picture(await (await upload()).text())).bytes).toEqual(bytes);
  files.failWith = 503;
  expect((await upload()).status).toBe(503);

  files.stall();
  const stalled = request(files.uploadUrl, { method: 'POST', ca: CERTIFICATE.cert }).on('error', () => undefined);
  stalled.end(Buffer.alloc(20_000_000));
  await expect.poll(() => files.uploads[2]?.receivedBytes).toBeGreaterThan(0);
  stalled.destroy();
  await expect.poll(() => files.uploads.map(({ state }) => state)).toEqual(['stored', 'refused', 'aborted']);
});

test('the RPC node hosts and edits boards as today’s does', async ({ today }) => {
  const node = await today.rpc();
  await expect(RpcCaller.connect(`${node.url}x`)).rejects.toThrow('403');
  const rpc = await RpcCaller.connect(node.url);
  const codeOf = (method: string, params?: Fields) => rpc.call(method, params).catch(({ code }) => code);
  const list = await rpc.call('communitiesSubscribe');
  expect(rpc.heard).toMatchObject([{ params: { event: 'communitieschange' } }, { result: list }]);
  expect((await rpc.event(await rpc.call('settingsSubscribe'), 'settingschange')).pageSorts[ACTIVE_SORT]).toBeDefined();
  expect(await codeOf('toString')).toBe(-32601);

  const settings = { challenges: PRESET.challenges, pages: PRESET.pages };
  const { localCommunity } = await rpc.call('createCommunity', { title: 'Ours', description: 'Gone soon', settings });
  const publicKey = localCommunity.address;
  const started = await rpc.call('startCommunity', { publicKey });
  expect((await rpc.event(started, 'update', ({ community }) => community)).community.pageSorts.posts).toHaveProperty(
    'active',
  );
  const edit = (editOptions: Fields) => codeOf('editCommunity', { publicKey, editOptions });
  const excluding = (rule: Fields) => edit({ settings: { challenges: [{ name: 'fail', exclude: [rule] }] } });
  expect(await excluding({ role: ['owner'] })).toBe('ERR_CHALLENGE_EXCLUDE_ROLE_FIELD_RENAMED');
  expect(await excluding({ address: [publicKey] })).toBe('ERR_CHALLENGE_EXCLUDE_ADDRESS_FIELD_REMOVED');
  expect(await edit({ settings: { challenges: [{ name: 'captcha' }] } })).toBe('ERR_CHALLENGE_NOT_REGISTERED');
  expect(await edit({ lastPostCid: UNKNOWN })).toBe('ERR_COMMUNITY_EDIT_OPTIONS_SCHEMA');
  const { community } = await edit({ name: 'ours.bso', description: null, settings: { challenges: [] } });
  expect([community.title, community.description, community.pageSorts]).toEqual(['Ours', undefined, undefined]);
  expect(await rpc.event(list, 'communitieschange', ({ communities }) => communities[0]?.name)).toEqual({
    communities: [{ name: 'ours.bso', publicKey, started: true }],
  });

  const client = today.client();
  const { cid } = await client.post(publicKey, { title: 'From outside' });
  expect((await rpc.event(started, 'challengerequest')).comment.author.address).toBe(client.author.address);
  expect((await rpc.event(started, 'challengeverification')).challengeVerification.commentUpdate.cid).toBe(cid);
  await rpc.call('stopCommunity', { name: 'ours.bso' });
  await rpc.event(started, 'startedstatechange', ({ state }) => state === 'stopped');
  expect(await codeOf('startedCommunitySubscribe', { publicKey })).toBe('ERR_RPC_COMMUNITY_NOT_RUNNING');
  node.dropAt = ({ method }) => method === 'deleteCommunity';
  await expect(rpc.call('deleteCommunity', { publicKey })).rejects.toThrow('closed');
  expect(node.boards).toEqual([]);
});

test('the RPC node reads and posts to another’s board, with keyed answers', async ({ today }) => {
  const board = await today.board({ challenges: 'question', pageBytes: 8000 });
  const start = now();
  const threads = Array.from({ length: 8 }, (_, age) => board.seed({ link, timestamp: start - age }));
  await board.publish();
  const rpc = await RpcCaller.connect((await today.rpc()).url);
  const { community } = await rpc.event(await rpc.call('communityUpdateSubscribe', { name: board.name }), 'update');
  expect(community).toEqual(board.record);
  const where = { communityPublicKey: board.key, pageMaxSize: 2 ** 20 };
  const { page } = await rpc.call('getCommunityPage', {
    ...where,
    type: 'posts',
    cid: community.posts.pages.active.nextCid,
  });
  expect(page.comments.at(-1).commentUpdate.cid).toBe(threads.at(-1));

  const watched = await rpc.call('commentUpdateSubscribe', { cid: threads[0] });
  const comment = await today
    .client()
    .sign(board, { content: 'x'.repeat(3000), parentCid: threads[0], postCid: threads[0] });
  const publishing = await rpc.call('publishComment', { comment });
  expect(Object.keys((await rpc.event(publishing, 'challenge')).challenges)).toEqual(['1']);
  const answer = (challengeAnswers: unknown) =>
    rpc.call('publishChallengeAnswers', { ...publishing, challengeAnswers });
  await expect(answer(['4'])).rejects.toMatchObject({ code: 'ERR_INVALID_CHALLENGE_ANSWERS' });
  await answer({ 1: '4' });
  const { challengeVerification: verdict } = await rpc.event(publishing, 'challengeverification');
  const { commentUpdate } = await rpc.event(watched, 'update', (result) => result.commentUpdate.replyCount === 1);
  expect(commentUpdate).toHaveProperty('pseudonymityAuthorTag');
  const replies = await rpc.call('getCommentPage', {
    ...where,
    commentCid: threads[0],
    cid: commentUpdate.replies.pageCids.old,
  });
  expect(replies.page.comments).toMatchObject([{ comment: await rpc.call('getComment', verdict.commentUpdate) }]);
});

test('the strict client reads and posts to a board of stock pkc-js', async ({ today, stock }) => {
  const host = await stock.host({ features: { pseudonymityMode: 'per-post' } });
  const thread = await host.post({ title: 'From stock' });
  const client = (await today.on(host.engine.rpc)).client();
  const reply = await client.reply(host.board, thread, { content: 'From the stand-in 🍃' });
  const nested = await client.reply(host.board, thread, { content: 'Nested', parentCid: reply.cid });
  expect(await client.edit(host.board, reply.cid!, { content: 'Edited' })).toMatchObject({ success: true });
  await host.community.edit({
    settings: { challenges: [{ name: 'question', options: { question: '?', answer: '4' } }] },
  });
  await expect(client.post(host.board, { title: 'A' }, { answer: '4' })).rejects.toThrow(
    'invalid schema at “challenges”',
  );
  const asked = await client.post(host.board, { title: 'B' }, { answer: '4', acceptsLists: true });

  await expect.poll(async () => (await client.open(host.board)).record.lastCommentCid).toBe(asked.cid);
  await expect.poll(async () => (await client.read(host.board)).posts.size).toBe(4);
  expect((await client.thread(host.board, thread)).replies).toMatchObject([
    { cid: reply.cid, update: { edit: { content: 'Edited' } } },
    { cid: nested.cid },
  ]);
});

test('stock pkc-js reads and posts to a stand-in board that has a statsCid', async ({ today }) => {
  const board = await today.board({ name: null, hasStats: true, challenges: 'none', pageBytes: 8000 });
  const threads = Array.from({ length: 12 }, (_, index) => board.seed({ link, timestamp: now() - 20 + index }));
  const reply = board.seed({ content: 'Reply' }, { parent: threads[0] });
  await board.publish();
  const pkc = await PKC({
    ipfsGatewayUrls: [today.gateway.url],
    pubsubKuboRpcClientsOptions: [today.provider.url],
    httpRoutersOptions: [],
    noData: true,
  });
  pkc.on('error', () => undefined);
  try {
    const { posts } = await pkc.getCommunity({ address: board.key });
    const pages = [posts.pages.active!];
    while (pages.at(-1)!.nextCid) pages.push(await posts.getPage({ cid: pages.at(-1)!.nextCid! }));
    expect(pages.length).toBeGreaterThan(1);
    expect(pages.flatMap(({ comments }) => comments.map(({ cid }) => cid))).toEqual([
      threads[0],
      ...threads.slice(1).reverse(),
    ]);

    const thread = await pkc.createComment({ cid: threads[0]! });
    await thread.update();
    await expect.poll(() => thread.replies.pages.old?.comments[0]?.cid).toBe(reply);
    const cid = await publish(
      await pkc.createComment({ communityAddress: board.key, signer: await pkc.createSigner(), link }),
    );
    expect(board.received).toMatchObject([{ userAgent: '/pkc-js:0.0.23/', verdict: { success: true, cid } }]);
  } finally {
    await pkc.destroy();
  }
});
